export { LAYOUT_FIELDS as FIELDS } from '../../../lib/layout/read-layout';
