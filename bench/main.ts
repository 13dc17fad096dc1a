// `npm run bench`: prints the tables of docs/performance.md. Arguments choose parts by name.
import { cpus, type } from 'node:os';
import { adalightTable } from './adalight';
import { firmwareTable } from './firmware';
import { buildHost } from './host';
import { musicTable } from './music';
import { picoTable } from './pico';
import { TABLE_HEAD, tableRow } from './report';
import { effects } from './scenarios/effects';
import { latency } from './scenarios/latency';
import { loading } from './scenarios/loading';
import { longStrip } from './scenarios/long-strip';
import { manyStrips } from './scenarios/many-strips';
import { rest } from './scenarios/rest';
import { sensorsTable } from './sensors';

const IN_NODE_RED = {
  'many-strips': manyStrips,
  'long-strip': longStrip,
  latency,
  effects,
  rest,
  loading,
};
const SIMULATED: Record<string, () => string | Promise<string>> = {
  firmware: firmwareTable,
  pico: picoTable,
  adalight: adalightTable,
  music: musicTable,
  sensors: sensorsTable,
};

async function main(names: string[]): Promise<void> {
  const known = Object.keys({ ...IN_NODE_RED, ...SIMULATED });
  if (!names.every((name) => known.includes(name)))
    throw new Error(`The parts are: ${known.join(', ')}.`);
  const chosen = <Part>(parts: Record<string, Part>): Part[] =>
    Object.entries(parts).flatMap(([name, part]) =>
      names.length === 0 || names.includes(name) ? [part] : [],
    );

  console.log(`${cpus().length} × ${cpus()[0].model}, ${type()}, Node ${process.version}\n`);
  buildHost();
  for (const [index, scenario] of chosen(IN_NODE_RED).entries()) {
    if (index === 0) console.log(TABLE_HEAD);
    for (const row of await scenario()) console.log(tableRow(row));
  }
  for (const table of chosen(SIMULATED)) console.log(`\n${await table()}`);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
