// Runs all tests, or those whose path under test/ contains one of the arguments.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { run } from 'node:test';
import { spec } from 'node:test/reporters';
import { installSystemPackages } from './install-system-packages';
import { filesUnder, ROOT, TYPESCRIPT } from './paths';

/** The slowest first, so that no core is left idle at the end. */
const SUITES = ['package', 'soak', 'browser', 'firmware', 'runtime', 'unit'];
/** Only to end a test that hangs: a busy Raspberry Pi is many times slower than a quiet server. */
const LONGEST_FILE = 1_800_000;

function chosenFiles(filters: string[]): string[] {
  return SUITES.flatMap((suite) => filesUnder(`test/${suite}`, '.test.ts')).filter(
    (file) =>
      filters.length === 0 || filters.some((part) => path.relative(ROOT, file).includes(part)),
  );
}

/** Or each test's process would start a compiler of its own. */
function compileSources(): void {
  const { compile } = createRequire(__filename)(TYPESCRIPT) as { compile: (file: string) => void };
  const folders = [
    'lib',
    'sim',
    'bench',
    'test/support',
    ...SUITES.map((suite) => `test/${suite}`),
  ];
  for (const file of folders.flatMap((folder) => filesUnder(folder, '.ts'))) compile(file);
}

async function main(): Promise<boolean> {
  const files = chosenFiles(process.argv.slice(2));
  if (files.length === 0) {
    console.error('No test file has such a path.');
    return false;
  }
  const missing = await installSystemPackages();
  compileSources();
  const skipped: string[] = [];
  let failures = 0;

  // Many tests mostly wait for timers and sockets, so there are more of them than cores.
  const concurrency = availableParallelism() + 2;
  const events = run({ files, concurrency, timeout: LONGEST_FILE })
    .on('test:fail', () => failures++)
    .on('test:pass', ({ name, skip }) => {
      if (skip) skipped.push(`${name} (${String(skip)})`);
    });
  await pipeline(events, new spec(), process.stdout, { end: false });

  if (missing.length > 0) console.log(`\nMissing system packages: ${missing.join(' ')}`);
  for (const name of skipped) console.log(`Skipped: ${name}`);
  const isSkipFatal = skipped.length > 0 && Boolean(process.env.CI);
  if (isSkipFatal) console.error('In CI nothing may be skipped.');
  return failures === 0 && !isSkipFatal;
}

void main().then((passed) => {
  process.exitCode = passed ? 0 : 1;
});
