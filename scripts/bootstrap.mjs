// Installs and builds what is needed, then runs a TypeScript program of this project.
// Plain JavaScript with no dependency, because in a fresh clone nothing else can run yet.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

const ROOT = path.resolve(import.meta.dirname, '..');
const TYPESCRIPT = ['--require', path.join(ROOT, 'scripts', 'typescript.cjs')];

function packagesIn(lockFile) {
  const file = path.join(ROOT, lockFile);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}

function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([name, { version, optional }]) => !name || optional || installed[name]?.version === version,
  );
}

function runOrExit(command, args, options = {}) {
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) {
  console.log('Installing dependencies…');
  runOrExit('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel error', [], {
    shell: true,
  });
}
runOrExit(process.execPath, [...TYPESCRIPT, 'scripts/build.ts']);

const program = spawn(process.execPath, [...TYPESCRIPT, ...process.argv.slice(2)], {
  cwd: ROOT,
  stdio: 'inherit',
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => program.kill(signal));
program.on('exit', (status) => process.exit(status ?? 1));
