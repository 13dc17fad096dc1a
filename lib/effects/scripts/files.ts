import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../../base/errors';
import { describe } from '../../base/values';

const MEGABYTE = 2 ** 20;
const LONGEST_TEXT = MEGABYTE;
/** Python's way to name an encoding, on the first or second line. */
const CODING = /^(?:.*\r?\n)??[ \t]*#.*?coding[:=][ \t]*([-\w.]+)/;

/**
 * The last part of a path. Hyperion's files name each other as `:fire.gif`, `:/effects/gif.py` or by
 * a path on another machine; and since arguments come from messages, nothing may lead out of the folder.
 */
export function fileNameIn(reference: string): string {
  return (
    reference
      .trim()
      .split(/[:/\\]/)
      .at(-1) ?? ''
  );
}

/** Only a plain file of bounded size: a pipe or a device would never end. */
export function readBytes(folder: string, name: string, mostBytes: number): Buffer {
  const file = path.join(folder, name);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new InputError(`There is no file ${describe(name)} in ${folder}.`);
  if (stats.size <= mostBytes) return readFileSync(file);
  throw new InputError(`${name} has ${stats.size} bytes; the limit is ${mostBytes / MEGABYTE} MB.`);
}

/** UTF-8, unless the file shows itself to be something else. Lines end in \n. */
export function readText(folder: string, name: string): string {
  const bytes = readBytes(folder, name, LONGEST_TEXT);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    const line = bytes
      .toString()
      .split('\ufffd')[0]
      .split(/\r\n?|\n/).length;
    throw new InputError(`${name}, line ${line}: this is not UTF-8. Save the file as UTF-8.`);
  }
}

function encodingOf(bytes: Buffer): string {
  // A file that starts with a plain letter gives UTF-16 away by a zero, even with no mark.
  if (bytes[0] === 0xff || bytes[1] === 0) return 'utf-16le';
  if (bytes[0] === 0xfe || bytes[0] === 0) return 'utf-16be';
  const declared = CODING.exec(bytes.toString('latin1', 0, 300))?.[1] ?? 'utf-8';
  return declared
    .replaceAll('_', '-')
    .replace(/^latin-/i, 'latin')
    .replace(/-sig$/i, '');
}
