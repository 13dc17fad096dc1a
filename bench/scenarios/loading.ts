import { withHost } from '../host';
import type { Methods } from '../host/main';
import { installPackage } from '../install';
import { median, type Row } from '../report';

const ROUNDS = 15;
const LOADED_LATE = ['serialport', 'multicast-dns', 'pyodide', 'pngjs', 'omggif'];

type Start = Awaited<ReturnType<Methods['launch']>>;

function start(hasPackage: boolean): Promise<Start> {
  return withHost((host) => {
    if (hasPackage) installPackage(host.userDir);
    return host.call('launch', host.userDir);
  });
}

export async function loading(): Promise<Row[]> {
  const pairs: [Start, Start][] = [];
  for (let round = 0; round < ROUNDS; round++) pairs.push([await start(true), await start(false)]);
  const added = (name: 'milliseconds' | 'megabytes'): number =>
    median(pairs.map(([ours, empty]) => ours[name] - empty[name]));
  const empty = (name: 'milliseconds' | 'megabytes'): string =>
    median(pairs.map((pair) => pair[1][name])).toFixed(0);
  // Node-RED itself reads every package.json, in search of nodes.
  const code = pairs[0][0].modules.filter((file) => !file.endsWith('package.json'));
  if (!code.some((file) => file.includes('gamma'))) throw new Error('The package did not load.');
  const loaded = LOADED_LATE.filter((name) => code.some((file) => file.includes(name)));

  return [
    {
      work: 'Loading the package',
      result: `${added('milliseconds').toFixed(0)} ms and ${added('megabytes').toFixed(1)} MB more`,
      baseline: `empty Node-RED: ${empty('milliseconds')} ms, ${empty('megabytes')} MB`,
    },
    {
      work: `Loaded by then, of ${LOADED_LATE.join(', ')}`,
      result: loaded.join(', ') || 'none',
      baseline: '',
    },
  ];
}
