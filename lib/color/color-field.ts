import { parseColor } from './parse-color';

/** The options of a `field.parsed` that takes a colour in any notation, beside a picker. */
export const COLOR_FIELD = {
  icon: 'tint',
  control: 'color',
  accepted: 'a colour',
  parse: parseColor,
} as const;
