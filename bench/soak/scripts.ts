import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** Both count in red and the other way in green. Blue tells them apart. */
export const COUNTERS = {
  javascript: {
    blue: 1,
    script: `for (let n = 0; !hyperion.abort(); n = (n + 1) % 256) {
  hyperion.setColor(n, 255 - n, 1);
  await sleep(1 / 60);
}`,
  },
  python: {
    blue: 2,
    script: `import hyperion, time
n = 0
while not hyperion.abort():
    hyperion.setColor(n, 255 - n, 2)
    n = (n + 1) % 256
    time.sleep(1 / 60)`,
  },
};

export const BROKEN_LEVEL = 9;
const SHOW_GREY = `hyperion.setColor(${BROKEN_LEVEL}, ${BROKEN_LEVEL}, ${BROKEN_LEVEL})`;

/** Each shows a wrong picture before it goes wrong itself. */
const BROKEN_EFFECTS = {
  'throws.js': `${SHOW_GREY};
await sleep(0.1);
throw new Error('broken on purpose');`,
  'raises.py': `import hyperion, time
${SHOW_GREY}
time.sleep(0.1)
raise ValueError('broken on purpose')`,
  'hangs.js': `${SHOW_GREY};
await sleep(0.1);
for (;;);`,
};

export function installBrokenEffects(userDir: string): void {
  const folder = path.join(userDir, 'glowline-effects');
  mkdirSync(folder);
  for (const [file, source] of Object.entries(BROKEN_EFFECTS)) {
    writeFileSync(path.join(folder, file), source);
  }
}
