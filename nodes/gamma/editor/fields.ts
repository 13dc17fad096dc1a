export { GAMMA_FIELDS as FIELDS } from '../../../lib/gamma/settings';
