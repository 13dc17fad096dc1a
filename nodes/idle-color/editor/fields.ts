export { LAMP_FIELDS as FIELDS } from '../../../lib/idle/fields';
