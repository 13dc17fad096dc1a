import { parse, printParseErrorCode, visit, type ParseError } from 'jsonc-parser';
import { InputError } from '../base/errors';
import { describe } from '../base/values';

/** Room for the most LEDs, written out generously. */
const LONGEST_TEXT = 16_000_000;

/**
 * Reads JSON as people paste it: with comments and trailing commas, through a forum or a word
 * processor, or cut out of a larger file. Gives the values that stand in it side by side.
 */
export function parsePasted(pasted: string): unknown[] {
  if (pasted.length > LONGEST_TEXT) {
    throw new InputError(
      `The layout has ${pasted.length} characters; ${LONGEST_TEXT} is the most.`,
    );
  }
  if (pasted.includes('\0')) {
    throw new InputError('The layout looks like UTF-16 read as UTF-8. Copy it from a text editor.');
  }
  const text = pasted.replace(/^```\w*/gm, '').replace(/[\ufeff\u00a0\u200b\u202f]/g, ' ');
  try {
    return parseValues(text);
  } catch (error) {
    // Curly quotes may rightly stand within a name, so they are only straightened as a last resort.
    if (!/[“”„]/.test(text)) throw error;
    return parseValues(text.replace(/[“”„]/g, '"'));
  }
}

function parseValues(text: string): unknown[] {
  const withoutComments = text.slice(0, 10_000).replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  const startsWithKey = withoutComments.trimStart().startsWith('"');
  const [open, close] = startsWithKey ? ['[{', '\n}]'] : ['[', '\n]'];
  const json = open + text + close;
  const options = { allowTrailingComma: true };
  const onError = (error: ParseError['error'], offset: number): never => {
    throw syntaxError(text, offset - open.length, error);
  };
  try {
    // `parse` would go on to the end, collecting every mistake: seconds, for a long text of junk.
    visit(json, { onError }, options);
    return parse(json, [], options) as unknown[];
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('The layout is nested too deeply to be a Hyperion layout.');
  }
}

function syntaxError(text: string, offset: number, error: ParseError['error']): InputError {
  if (offset >= text.trimEnd().length) {
    return new InputError('The layout ends too soon. Copy it again, up to its last bracket.');
  }
  const line = text.slice(0, offset).split(/\r\n?|\n/).length;
  const problem = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  const found = describe(text.slice(offset, offset + 30).split(/[\r\n]/)[0]);
  return new InputError(`Line ${line} of the layout is not JSON: ${problem} at ${found}.`);
}
