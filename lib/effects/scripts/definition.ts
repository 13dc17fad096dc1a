import path from 'node:path';
import { InputError } from '../../base/errors';
import { Fields } from '../../base/fields';
import { parseLenientJson } from '../../base/lenient-json';
import { isRecord } from '../../base/values';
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

/** Reads Hyperion's `{name, script, args}`. */
export function readDefinition(folder: string, file: string): Definition {
  const values = parseLenientJson(readText(folder, file), file);
  if (values.length === 0) throw new InputError(`${file} is empty.`);
  const content = values.length === 1 ? values[0] : undefined;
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
