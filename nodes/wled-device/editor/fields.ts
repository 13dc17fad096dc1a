export { WLED_FIELDS as FIELDS } from '../../../lib/wled/settings';
