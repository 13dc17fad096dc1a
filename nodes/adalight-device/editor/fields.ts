export { ADALIGHT_FIELDS as FIELDS } from '../../../lib/adalight/settings';
