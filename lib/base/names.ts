const LONGEST_NAME = 256;

/**
 * A name without what people write in different ways: `Dark Colour`, `dark_color` and `darkColor`
 * are one. Empty for anything but text.
 */
export function normalizeName(name: unknown): string {
  if (typeof name !== 'string') return '';
  return name
    .slice(0, LONGEST_NAME)
    .toLowerCase()
    .replace(/[\s_-]+/g, '')
    .replace('colour', 'color');
}
