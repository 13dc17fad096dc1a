// Node-RED's own program, since a second start in this process would keep the nodes' memory.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { linkPackage, LOCAL_SETTINGS, project } from '../../../scripts/node-red';
import { until } from '../../support/until';

const SETTINGS = {
  ...LOCAL_SETTINGS,
  // The core nodes that are slowest to load.
  nodesExcludes: ['10-mqtt.js', '21-httpin.js', '21-httprequest.js', '70-HTML.js', '70-JSON.js'],
  // With its default cache, this store writes only twice a minute and on the way out.
  contextStorage: { default: { module: 'localfilesystem' } },
};

const button = (id, topic, payload) => ({
  id,
  type: 'inject',
  topic,
  payload: JSON.stringify(payload),
  payloadType: 'json',
  wires: [['idle']],
});
const printer = (id) => ({
  id,
  type: 'function',
  func: `node.log('${id}=' + JSON.stringify(msg.payload))`,
});
const NODES = [
  button('command', 'set', { color: 'blue', brightness: 51 }),
  button('enter', 'hall', { occupancy: true }),
  button('leave', 'hall', { occupancy: false }),
  {
    id: 'idle',
    type: 'idle-color',
    presence: true,
    offDelay: 0,
    fade: 0,
    wires: [['frame'], ['state']],
  },
  printer('frame'),
  printer('state'),
];

const userDir = mkdtempSync(path.join(tmpdir(), 'glowline-restart-'));
after(() => rmSync(userDir, { recursive: true, force: true }));

function install() {
  linkPackage(userDir);
  const placed = NODES.map((node) => ({ z: 'tab', x: 0, y: 0, wires: [], ...node }));
  const flows = [{ id: 'tab', type: 'tab' }, ...placed];
  writeFileSync(path.join(userDir, 'flows.json'), JSON.stringify(flows));
  writeFileSync(path.join(userDir, 'settings.js'), `module.exports = ${JSON.stringify(SETTINGS)}`);
}

async function start(t) {
  const options = ['--userDir', userDir, '--settings', path.join(userDir, 'settings.js')];
  const child = spawn(process.execPath, [project.resolve('node-red/red.js'), ...options]);
  const closed = once(child, 'close');
  t.after(() => child.kill('SIGKILL'));
  let log = '';
  for (const output of [child.stdout, child.stderr]) output.on('data', (text) => (log += text));
  await until(() => assert.match(log, /Started flows/));
  const url = await until(() => /Server now running at (\S+)\s/.exec(log)[1]);

  const printed = (id) =>
    Array.from(log.matchAll(new RegExp(`${id}=(.*)\n`, 'g')), ([, json]) => JSON.parse(json));
  return {
    printed,
    shows: (pixels) => until(() => assert.deepEqual(printed('frame').at(-1).data, pixels)),
    press: async (id) => assert.ok((await fetch(`${url}inject/${id}`, { method: 'POST' })).ok),
    async stop() {
      child.kill('SIGINT');
      await closed;
      assert.doesNotMatch(log, /\[(warn|error)\] \[idle-color/);
    },
  };
}

test('idle-color keeps its commands and sensors across a restart of Node-RED', async (t) => {
  install();
  const first = await start(t);
  await first.press('command');
  // After the command, so that only the node's closing can have saved it.
  await first.press('enter');
  await first.shows([0, 0, 51]);
  await first.stop();

  const second = await start(t);
  await second.shows([0, 0, 51]);
  assert.equal(second.printed('frame').length, 1, 'nothing else shows first');
  await until(() => assert.equal(second.printed('state')[0].occupied, true));
  await second.press('leave');
  await second.shows([0, 0, 0]);
  await second.stop();
});
