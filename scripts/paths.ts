import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';

export const ROOT = path.resolve(__dirname, '..');
export const DIST = path.join(ROOT, 'dist');
/** Node-RED serves a package's folder of this name to the editor. */
export const RESOURCES = path.join(ROOT, 'resources');
/** What Node must `--require` to run TypeScript. */
export const TYPESCRIPT = path.join(__dirname, 'typescript.cjs');

/** Every file with this ending under a folder of the project, sorted, as absolute paths. */
export function filesUnder(folder: string, ending: string): string[] {
  const start = path.resolve(ROOT, folder);
  if (!existsSync(start)) return [];
  return readdirSync(start, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => path.join(start, name));
}
