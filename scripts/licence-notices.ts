import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './paths';

const FONT_NOTICE = path.join(ROOT, 'lib', 'effects', 'text', 'NOTICE.txt');

/** The font's notice, and the licence of each package that one of these bundled files belongs to. */
export function licenceNotices(bundledFiles: readonly string[]): string {
  const packages = bundledFiles.flatMap(
    (file) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? [],
  );
  const notice = (name: string, text: string): string =>
    `${name}\n${'='.repeat(name.length)}\n\n${text.trim()}\n`;
  return [
    ...[...new Set(packages)].sort().map((name) => notice(name, licenceOf(name))),
    notice('misc-fixed', readFileSync(FONT_NOTICE, 'utf8')),
  ].join('\n');
}

/** Its licence file, or else the licence section that ends its README. */
function licenceOf(name: string): string {
  const folder = path.join(ROOT, 'node_modules', name);
  const read = (pattern: RegExp): string | undefined => {
    const file = readdirSync(folder).find((candidate) => pattern.test(candidate));
    return file === undefined ? undefined : readFileSync(path.join(folder, file), 'utf8');
  };
  const text = read(/^licen[cs]e/i) ?? read(/^readme/i)?.split(/^#+ *licen[cs]e *$/im)[1];
  if (text === undefined) throw new Error(`${name} is bundled, but has no licence notice to ship.`);
  return text;
}
