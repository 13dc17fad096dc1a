import { parse, type ParseError } from 'jsonc-parser';
import path from 'node:path';
import { InputError } from '../../base/errors';
import { Fields } from '../../base/fields';
import { describe, isRecord } from '../../base/values';
import type { RawArgs } from '../running-effect';
import { fileNameIn, readText } from './files';
import type { Language } from './language';

/** An effect in the folder: a script, with a name and arguments. */
export interface Definition {
  readonly name: string;
  readonly script: string;
  readonly language: Language;
  readonly args: RawArgs;
}

const LANGUAGE_OF = new Map<string, Language>([
  ['.js', 'javascript'],
  ['.py', 'python'],
]);

/** A script that no `.json` file describes goes by the name of its file. */
export function definitionOfScript(script: string): Definition | undefined {
  const { name, ext } = path.parse(script);
  const language = LANGUAGE_OF.get(ext.toLowerCase());
  return language && { name: typeable(name), script, language, args: {} };
}

/** Reads Hyperion's `{name, script, args}`. Comments and trailing commas do no harm. */
export function readDefinition(folder: string, file: string): Definition {
  const content = parseJson(file, readText(folder, file));
  try {
    const fields = new Fields(isRecord(content) ? content : {});
    const script = fields.read('script', 'the name of a .py or .js file', (value) =>
      typeof value === 'string' ? definitionOfScript(fileNameIn(value)) : undefined,
    );
    if (!script)
      throw new InputError('It must be an object whose "script" names a .py or .js file.');
    return {
      ...script,
      name: typeable(fields.text('name') ?? path.parse(file).name),
      args:
        fields.read('args', 'an object', (value) => (isRecord(value) ? value : undefined)) ?? {},
    };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

/** Without the differences that nobody can see: odd spaces, and accents as macOS stores them. */
function typeable(name: string): string {
  return name
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .normalize();
}

function parseJson(file: string, text: string): unknown {
  const errors: ParseError[] = [];
  // Text copied from a web page is often indented with no-break spaces.
  const spaced = text.replace(/^[ \t\u00a0]+/gm, ' ');
  const content: unknown = parse(spaced, errors, { allowTrailingComma: true });
  if (errors.length === 0) return content;
  const { offset } = errors[0];
  const line = spaced.slice(0, offset).split('\n').length;
  const found = spaced.slice(offset).split('\n')[0];
  const problem = found ? `this is not JSON at ${describe(found)}` : 'the JSON ends too soon';
  throw new InputError(`${file}, line ${line}: ${problem}.`);
}
