export { INPUT_FIELDS as FIELDS } from '../../../lib/wled/input/settings';
