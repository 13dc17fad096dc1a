// `npm run soak -- [minutes] [seed]`: every node at full rate, while one fault follows another.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../../lib/base/errors';
import { Fields } from '../../lib/base/fields';
import { ROOT } from '../../scripts/paths';
import { missingPackages, NEEDS } from '../../scripts/system-packages';
import { allPassed, type Outcome, seconds, tableOf } from './checks';
import { soak } from './soak';

const MINUTES = { min: 0, max: 100_000 };
/** Python can take half a minute to start on a crowded machine. */
const PATIENCE = 90_000;
const LOG_FILE = path.join(ROOT, '.cache', 'soak.log');

async function main([given, seed = '2812']: string[]): Promise<boolean> {
  const minutes = new Fields({ minutes: given }).number('minutes', MINUTES) ?? 30;
  if (process.platform !== 'linux' || missingPackages([NEEDS.socat]).length > 0) {
    throw new Error('The soak needs Linux, and socat for its serial port.');
  }
  console.log(`Soak of ${minutes} minutes with seed ${seed}, on virtual devices.\n`);
  const duration = minutes * 60_000;
  const { checks, log } = await soak({ duration, seed, patience: PATIENCE, onOutcome: print });

  mkdirSync(path.dirname(LOG_FILE), { recursive: true });
  writeFileSync(LOG_FILE, log.join('\n'));
  console.log(`\n${tableOf(checks)}\n\nNode-RED's log is in ${LOG_FILE}.`);
  return allPassed(checks);
}

function print({ fault, recovery, wrong }: Outcome): void {
  const result = wrong.length > 0 ? `wrong: ${wrong.join(', ')}` : `back in ${seconds(recovery)}`;
  console.log(`${seconds(performance.now()).padStart(9)}  ${fault}: ${result}`);
}

// Node-RED follows this process when it goes.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

main(process.argv.slice(2)).then(
  (passed) => (process.exitCode = passed ? 0 : 1),
  (error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 1;
  },
);
