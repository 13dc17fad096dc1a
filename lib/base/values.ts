const LONGEST_QUOTE = 60;
const MOST_ITEMS = 6;
const DEEPEST = 2;

/** An object with named properties: not null, a list or binary data. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !ArrayBuffer.isView(value)
  );
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(Math.max(value, lowest), highest);
}

/** Any value in a few words for an error text, however huge, deep or cyclic it is. */
export function describe(value: unknown, depth = 0): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  if (typeof value === 'function') return 'a function';
  if (ArrayBuffer.isView(value)) return `${value.byteLength} bytes`;
  if (Array.isArray(value)) {
    if (depth >= DEEPEST) return '[…]';
    const items = value.slice(0, MOST_ITEMS).map((item) => describe(item, depth + 1));
    return `[${listOf(items, value.length)}]`;
  }
  if (!isRecord(value)) return shorten(String(value));
  if (depth >= DEEPEST) return '{…}';
  const keys = Object.keys(value);
  const entries = keys
    .slice(0, MOST_ITEMS)
    .map((key) => `${shorten(key)}: ${describe(value[key], depth + 1)}`);
  return `{${listOf(entries, keys.length)}}`;
}

function shorten(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

function listOf(shown: string[], total: number): string {
  return shown.join(', ') + (total > shown.length ? ', …' : '');
}
