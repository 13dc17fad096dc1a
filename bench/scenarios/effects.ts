import { Fields } from '../../lib/base/fields';
import { readLayout } from '../../lib/layout/read-layout';
import { withHost } from '../host';
import type { Row } from '../report';

const CASES = [
  { name: '300 LEDs', fields: { kind: 'strip', count: 300 } },
  { name: '64×64', fields: { kind: 'matrix', width: 64, height: 64 } },
];

export async function effects(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { name, fields } of CASES) {
    const times = await withHost((host) =>
      host.call('timeEffects', readLayout(new Fields(fields))),
    );
    const ranked = Object.entries(times).sort(([, a], [, b]) => b - a);
    const [slowest, time] = ranked[0];
    rows.push({
      work: `The slowest of ${ranked.length} built-in effects, a frame of ${name}`,
      result: `${time.toFixed(3)} ms (${slowest})`,
      baseline: `rainbow: ${times.rainbow.toFixed(3)} ms`,
    });
  }
  return rows;
}
