import { messageOf } from '../../../lib/base/errors';
import { Fields, isBlank, isEnvReference, type NumberRange } from '../../../lib/base/fields';

/** Node-RED also takes a text, which it shows as the reason; its type definitions do not say so. */
export type Validator = (value: string) => boolean;

/** Valid when empty, an environment variable, or accepted by the parser that the runtime uses. */
export function parses(parse: (value: string) => unknown): Validator {
  // Node-RED shows the reason only if a validator declares two parameters.
  const validate = (value: string, options?: { label?: string }): true | string => {
    if (isBlank(value) || isEnvReference(value)) return true;
    try {
      parse(value);
      return true;
    } catch (error) {
      return (options?.label ? `${options.label}: ` : '') + messageOf(error);
    }
  };
  return validate as Validator;
}

/** An entry for `defaults`: a number that may be left empty. */
export function numberField(
  name: string,
  range: NumberRange,
  value: number | '' = '',
): { value: number | string; validate: Validator } {
  return { value, validate: parses((text) => new Fields({ [name]: text }).number(name, range)) };
}
