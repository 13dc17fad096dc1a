export { PREVIEW_FIELDS as FIELDS } from '../../../lib/preview/fields';
