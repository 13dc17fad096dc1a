import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import manifest from '../../../package.json';
import { ROOT } from '../../../scripts/paths';
import { ownLoopbackAddress, startVirtualWled } from '../../../sim/wled/virtual-wled';
import { checkMainJob } from '../../support/main-job';
import { startNodeRed } from '../../support/node-red';
import { fc } from '../../support/property';
import { assertClearLog, faultIn } from './clear-error';
import { indexInto, prototypeKeys } from './odd-values';
import { ADDRESS_FIELDS, assertStaysHome, HARMLESS_FIELDS } from './saved-fields';

const RUNS = Number(process.env.RUNS ?? 60);
const NODES_PER_DEPLOY = 150;
const RUNNING_TIME = 50;

/** What a flows file that was edited by hand or by a program may hold. */
const ODD_FIELDS = [
  ...[null, true, -1, 0, 0.5, 1e308, 5e-324, [], [[null]], { length: 1e9 }],
  ...['', '\0', '{', '${UNSET}', '?'.repeat(5000)],
  '{"__proto__": {"polluted": true}}',
  JSON.parse('{"__proto__": {"polluted": true}}'),
  Array.from({ length: 100 }).reduce((inner) => [inner], 1),
];
/** In any field of a config node, these make Node-RED itself fail before it starts the node. */
const INHERITED_NAMES = ['constructor', '__proto__'];
/** Accepted in many fields, so that mixtures get past the first check. */
const PLAUSIBLE_FIELDS = [1, 2, '16', 100, 255, false, 'red', 'red, blue', '23:00', 'auto', 'fire'];

/** The node that shows what a config node does, and its field that names the config node. */
const USERS = {
  'led-layout': ['effect-generator', 'layout'],
  'adalight-device': ['adalight-out', 'device'],
  'wled-device': ['wled-udp-out', 'device'],
};

let red, wled, board, sound, cleanPrototypes;

before(async () => {
  red = await startNodeRed();
  // Some protocols end a stream on WLED's usual port, so that port must be this device's too.
  wled = await startVirtualWled({ fixedPorts: true });
  board = createServer((host) => host.on('error', () => host.destroy()).resume());
  await once(board.listen(0, '127.0.0.1'), 'listening');
  sound = {
    'adalight-device': { path: `tcp://127.0.0.1:${board.address().port}`, bootDelay: 0 },
    'wled-device': { host: wled.host, port: wled.ports.sync, httpPort: wled.ports.http },
    'adalight-out': { device: 'sound adalight-device' },
    'wled-udp-out': { device: 'sound wled-device' },
    'wled-udp-in': {
      bind: ownLoopbackAddress(),
      port: wled.ports.sync,
      httpPort: wled.ports.http,
      announce: false,
    },
    'led-layout': { top: 4, left: 2, json: '[{"hmin": 0, "hmax": 1, "vmin": 0, "vmax": 1}]' },
    'idle-color': { colors: 'red, blue' },
  };
  cleanPrototypes = prototypeKeys();
});

after(async () => {
  await red.stop();
  await wled.close();
  board.close();
});

function dialogOf(type) {
  const html = readFileSync(path.join(ROOT, 'dist', 'nodes', type, `${type}.html`), 'utf8');
  const form = html.slice(html.indexOf('data-template-name'));
  const all = (pattern, text) => [...text.matchAll(pattern)].map((match) => match[1]);
  const rows = form.split(/(?=id="node-(?:config-)?input-)/).slice(1);
  return Object.fromEntries(
    rows.map((row) => [/input-(\w+)/.exec(row)[1], all(/<option[^>]* value="([^"]+)"/g, row)]),
  );
}

/** Each odd value in each field, then seeded mixtures of odd and plausible ones. */
function changesFor(type) {
  const names = HARMLESS_FIELDS[type];
  const each = (name, values) => values.map((value) => ({ [name]: value }));
  const options = dialogOf(type);
  const choices = names.flatMap((name) => each(name, options[name] ?? []));
  const oddValues = type in USERS ? ODD_FIELDS : [...ODD_FIELDS, ...INHERITED_NAMES];
  const odd = names.flatMap((name) => each(name, oddValues));
  const plausible = names.flatMap((name) => each(name, PLAUSIBLE_FIELDS));
  const some = (changes, maxLength) =>
    changes.length === 0
      ? fc.constant([])
      : fc.array(indexInto(changes), { maxLength }).map((picks) => picks.map((at) => changes[at]));
  const mixture = fc.tuple(some(choices, 4), some(plausible, 2), some(odd, 1));
  return [
    ...choices,
    ...odd,
    ...fc.sample(mixture, RUNS).map((parts) => Object.assign({}, ...parts.flat())),
    ...Object.entries(ADDRESS_FIELDS[type] ?? {}).flatMap(([name, values]) => each(name, values)),
    JSON.parse('{"__proto__": {"polluted": true}}'),
  ];
}

/** Deploys a node for each change, and gives how each answers a good message. */
async function answersWith(type, changes) {
  const [userType, field] = USERS[type] ?? [];
  const nodes = changes.map((change, at) => ({ ...sound[type], ...change, id: `n${at}`, type }));
  const users = userType
    ? nodes.map(({ id }) => ({ id: `${id}u`, type: userType, [field]: id }))
    : [];
  const devices = ['adalight-device', 'wled-device']
    .filter((device) => sound[type]?.device?.endsWith(device))
    .map((device) => ({ ...sound[device], id: `sound ${device}`, type: device }));
  const flow = [...devices, ...nodes, ...users];
  for (const node of flow) assertStaysHome(node, sound[node.type]);
  await red.deploy(flow);
  for (const { id } of flow) assert.ok(red.RED.nodes.getNode(id), `${id} was started`);

  const payloads = { 'effect-generator': 'fire', 'led-music': Buffer.alloc(4096, 1) };
  const payload = payloads[userType ?? type] ?? ['red', 'blue'];
  const answer = ({ id }) => (type === 'wled-udp-in' ? startError(id) : red.send(id, { payload }));
  const answers = await Promise.all((userType ? users : nodes).map(answer));
  // What goes wrong in their first timers, or as they close, then shows in the log.
  await sleep(RUNNING_TIME);
  await red.deploy([], 'nodes');
  return answers;
}

/** For the node with no input. */
function startError(id) {
  const line = red.logs.find((entry) => entry.id === id && entry.text.includes('must be'));
  return line && { name: 'InputError', message: line.text };
}

for (const type of Object.keys(manifest['node-red'].nodes)) {
  test(`every field of ${type} is listed as harmless or as an address`, () => {
    const listed = ['name', ...HARMLESS_FIELDS[type], ...Object.keys(ADDRESS_FIELDS[type] ?? {})];
    assert.deepEqual(listed.sort(), Object.keys(dialogOf(type)).sort());
  });

  test(`${type} takes or clearly refuses any saved fields`, async () => {
    const changes = changesFor(type);
    const faults = new Map();
    const answers = new Set();
    while (changes.length > 0) {
      const batch = changes.splice(0, NODES_PER_DEPLOY);
      for (const [at, error] of (await answersWith(type, batch)).entries()) {
        answers.add(error ? 'refused' : 'taken');
        if (faultIn(error)) faults.set(faultIn(error), inspect(batch[at], { maxStringLength: 40 }));
      }
      assertClearLog(red);
    }
    assert.deepEqual([...faults], []);
    assert.equal(answers.size, 2, 'some are taken and some refused');
    assert.deepEqual(prototypeKeys(), cleanPrototypes);
  });
}

test('a sound flow works after all that', () => checkMainJob(red));
