export { EFFECT_FIELDS as FIELDS } from '../../../lib/effects/fields';
