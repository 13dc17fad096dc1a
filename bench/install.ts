import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../scripts/paths';

function readJson(file: string): unknown {
  return JSON.parse(readFileSync(path.join(ROOT, file), 'utf8'));
}

/**
 * Lays out a user directory as `npm install` would, with no registry. A link to the checkout would
 * not do for timing a start, since Node-RED would search all the development tools for nodes.
 */
export function installPackage(userDir: string): void {
  const { name, files } = readJson('package.json') as { name: string; files: string[] };
  for (const file of ['package.json', ...files.filter((entry) => !entry.startsWith('!'))]) {
    const target = path.join(userDir, 'node_modules', name, file);
    cpSync(path.join(ROOT, file), target, { recursive: true });
  }

  const lock = readJson('package-lock.json') as { packages: Record<string, { dev?: boolean }> };
  for (const [folder, { dev }] of Object.entries(lock.packages)) {
    const isTopLevel = folder.lastIndexOf('node_modules') === 0;
    if (dev || !isTopLevel || !existsSync(path.join(ROOT, folder))) continue;
    mkdirSync(path.dirname(path.join(userDir, folder)), { recursive: true });
    symlinkSync(path.join(ROOT, folder), path.join(userDir, folder), 'junction');
  }
}
