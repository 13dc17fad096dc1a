// The soak's checks must fail when there is something to find. A function node does the harm.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import * as checks from '../../bench/soak/checks';
import { node, TAB } from '../../bench/soak/flow';
import { Home } from '../../bench/soak/home';
import { NodeRedProcess } from '../../bench/soak/node-red-process';
import { viewsOf, wrongPictures } from '../../bench/soak/pictures';

const IDLE = 'setInterval(() => {}, 1000)';
const LEAKS = {
  heap: 'global.set("list", new Array(1e6).fill(0.5))',
  'external memory': 'global.set("bytes", Buffer.alloc(2e6))',
  handles: 'for (let n = 0; n < 20; n++) fs.openSync(process.execPath)',
  timers: 'for (let n = 0; n < 20; n++) timers.setInterval(() => {}, 1000).unref()',
  workers: `new threads.Worker('${IDLE}', { eval: true })`,
  'child processes': `for (const _ of [1, 2]) children.spawn('sleep', ['600'], { stdio: 'ignore' })`,
};
const MODULES = {
  fs: 'fs',
  process: 'process',
  timers: 'timers',
  threads: 'worker_threads',
  children: 'child_process',
};

const misses = (rows) => rows.filter(({ passed }) => !passed).map(({ name }) => name);

test('each leak, a flood of log lines, a crash and an orphan are found', async (t) => {
  const userDir = mkdtempSync(path.join(tmpdir(), 'glowline-'));
  const red = new NodeRedProcess(userDir, 60_000);
  t.after(() => red.terminate(0).finally(() => rmSync(userDir, { recursive: true })));
  const harms = {
    ...LEAKS,
    flood: 'for (let n = 0; n < 40; n++) node.warn(n)',
    crash: 'timers.setImmediate(() => null.boom)',
  };
  const libs = Object.entries(MODULES).map(([name, module]) => ({ var: name, module }));
  const harmful = ([id, code]) => node('function', id, { libs, func: `${code}; node.log('done')` });
  const harm = async (id) => {
    const from = red.log.length;
    await red.call('send', id, {});
    await red.logs(new RegExp(`${id}] done`), from);
    return { logLines: red.log.length - from };
  };
  await red.start();
  await red.deploy([TAB, ...Object.entries(harms).map(harmful)]);

  const first = await red.call('census');
  for (const name of Object.keys(LEAKS)) {
    const before = await red.call('census');
    await harm(name);
    const found = misses(checks.checkRunning(before, await red.call('census'), 'cold'));
    assert.ok(found.includes(`${name}, running`), `${name} is not among: ${found}`);
  }
  assert.equal(misses(checks.checkEmpty(first, await red.call('census'))).length, 4);

  const flood = await harm('flood');
  assert.deepEqual(misses(checks.checkLog(red.log, [flood])), ['log lines for one fault']);

  await red.call('send', 'crash', {}).catch(() => undefined);
  await red.logs(/Uncaught/);
  const exit = await red.terminate(0);
  assert.deepEqual(misses(checks.checkLog(red.log, [])), ['uncaught errors']);
  assert.equal(exit.orphans, 2);
  assert.equal(misses(checks.checkExit(exit, 1)).length, 3);
});

test('a picture that is wrong, or right but frozen, is found', async () => {
  const strip = (leds, color) => ({ pixels: Buffer.alloc(leds * 3, Buffer.from(color)) });
  const white = [255, 255, 255];
  const devices = {
    sender: { recent: [strip(300, white).pixels] },
    boards: { stream: strip(30, white), lamp: strip(30, [255, 42, 7]) },
    wleds: { stream: strip(300, [1, 2, 3]), lamp: strip(30, [255, 42, 8]) },
  };
  const views = viewsOf(devices, undefined).filter(({ name }) =>
    /(stream|lamp) on (the board|WLED)/.test(name),
  );
  assert.ok(views[0].look(), 'the frozen picture is one that was sent');
  const wrong = await wrongPictures(views, 200);
  assert.deepEqual(wrong, ['stream on the board', 'stream on WLED', 'lamp on WLED']);
  assert.equal(misses(checks.checkPictures([{ fault: 'any', recovery: 0, wrong }], 1)).length, 1);
});

test('a ramp of another length, an old note, a mute web server and a deaf lamp are found', async () => {
  const wled = (ledCount, pixelOf) => ({
    ledCount,
    pixels: Buffer.from(Array.from({ length: ledCount }, (_, led) => pixelOf(led)).flat()),
  });
  const fall = (led, length) => Math.round(255 * Math.max(1 - led / (length - 1), 0));
  const light = { command_topic: 'set', state_topic: 'state', availability_topic: 'available' };
  const retained = new Map(
    Object.entries({
      'homeassistant/light/lamp/config': JSON.stringify(light),
      'homeassistant/sensor/lamp/config': '{}',
      'homeassistant/binary_sensor/lamp/config': '{}',
      available: 'online',
      state: '{"state": "ON"}',
    }),
  );
  const devices = {
    sender: { ask: async () => undefined },
    musician: { band: 7 },
    home: Object.defineProperty(new Home(), 'retained', { value: retained }),
    wleds: {
      music: wled(16, (led) => Array(3).fill(led === 4 ? 255 : 0)),
      short: wled(45, (led) => [fall(led, 45), 0, 0]),
      long: wled(150, (led) => [0, fall(led, 60), 0]),
    },
  };
  const viewsNamed = (pattern) => viewsOf(devices).filter(({ name }) => pattern.test(name));
  assert.ok(viewsNamed(/broker/)[0].look(), 'the lamp is announced and available');
  assert.deepEqual(await wrongPictures(viewsNamed(/music|ramp|broker|web/), 200), [
    'music',
    'long ramp',
    'lamp on the broker',
    'web server',
  ]);

  retained.set('state of a lamp that was deleted', '{}');
  assert.equal(viewsNamed(/broker/)[0].look(), undefined);
});
