import * as field from '../../../lib/base/field-kinds';
import type { FieldSet } from '../../../lib/base/fields';

/** Every dialog begins with the node's name. */
export function withName(fields: FieldSet): FieldSet {
  return { name: field.text('Name', { icon: 'tag', placeholder: 'Name' }), ...fields };
}
