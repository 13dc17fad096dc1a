import { parse, printParseErrorCode, visit, type ParseError } from 'jsonc-parser';
import { InputError } from './errors';
import { describe } from './values';

/** Both leave room for a layout of the most LEDs, written out generously. */
const LONGEST_TEXT = 16_000_000;
const MOST_PARTS = 1_000_000;
/** An object with many times more takes seconds to build. */
const MOST_KEYS = 100_000;

/** Tried in turn, and only while the text is no JSON, since they would change a name in it too. */
const REPAIRS: readonly (readonly [RegExp, string])[] = [
  [/```\w*|[\ufeff\u00a0\u200b\u202f]+/g, ' '],
  // Curly quotes, as escapes: one wide character would double the bundle's size in memory.
  [/[\u201c-\u201e]/g, '"'],
];

/**
 * Reads JSON as people paste it: with comments and trailing commas, through a forum or a word
 * processor, or cut out of a larger file. Gives the values that stand in it side by side.
 * Errors begin with `subject`.
 */
export function parseLenientJson(pasted: string, subject: string): unknown[] {
  checkSize(pasted, subject);
  if (pasted.includes('\0')) {
    throw new InputError(`${subject} looks like UTF-16 read as UTF-8. Copy it from a text editor.`);
  }
  let text = pasted;
  for (const [mistake, replacement] of REPAIRS) {
    if (text.search(mistake) < 0) continue;
    try {
      return parseValues(text, subject);
    } catch {
      text = text.replace(mistake, replacement);
    }
  }
  return parseValues(text, subject);
}

/** Each value, escape or repair costs far more memory than its characters, so they are counted first. */
function checkSize(text: string, subject: string): void {
  if (text.length > LONGEST_TEXT) {
    throw new InputError(`${subject} has ${text.length} characters; ${LONGEST_TEXT} is the most.`);
  }
  const part = /[,[{\\`\u201c-\u201e]|[\ufeff\u00a0\u200b\u202f]+/g;
  for (let parts = 0; part.test(text); parts++) {
    if (parts < MOST_PARTS) continue;
    throw new InputError(`${subject} has too many parts; ${MOST_PARTS} is the most.`);
  }
}

function parseValues(spaced: string, subject: string): unknown[] {
  // The parser takes dozens of bytes for each blank in a row.
  const text = spaced.replace(/(?<![ \t])[ \t]{1000}[ \t]*/g, ' ');
  const withoutComments = text.slice(0, 10_000).replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  const startsWithKey = /^\s*"[^"]*"\s*:/.test(withoutComments);
  const [open, close] = startsWithKey ? ['[{', '\n}]'] : ['[', '\n]'];
  const json = open + text + close;
  const options = { allowTrailingComma: true };
  const onError = (error: ParseError['error'], at: number, _: number, line: number): never => {
    const rest = text.slice(at - open.length);
    if (rest.trim() === '') {
      throw new InputError(`${subject} ends too soon. Copy it again, up to its last bracket.`);
    }
    const found = describe(rest.slice(0, 30).split(/[\r\n]/)[0]);
    const problem = printParseErrorCode(error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new InputError(`${subject}, line ${line + 1}: this is not JSON at ${found}: ${problem}.`);
  };
  const keys = new Set<string>();
  const onObjectProperty = (key: string): void => {
    if (keys.add(key).size <= MOST_KEYS) return;
    throw new InputError(`${subject} has too many keys; ${MOST_KEYS} is the most.`);
  };
  try {
    // `parse` would go on to the end, collecting every mistake: seconds, for a long text of junk.
    visit(json, { onError, onObjectProperty }, options);
    return parse(json, [], options) as unknown[];
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${subject} is nested too deeply.`);
  }
}
