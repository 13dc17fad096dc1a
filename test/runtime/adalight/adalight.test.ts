import assert from 'node:assert/strict';
import { once } from 'node:events';
import { chmodSync, realpathSync } from 'node:fs';
import Module from 'node:module';
import { createServer } from 'node:net';
import { after, afterEach, before, describe, test } from 'node:test';
import { openSerial } from '../../../lib/adalight/port/serial';
import { startVirtualUno } from '../../../sim/uno/virtual-uno';
import { needs } from '../../support/needs';
import { startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';
import { filled } from '../../unit/adalight/lockstep';

const RED = filled(8, [255, 0, 0]);
const BLUE = filled(8, [0, 0, 255]);
const NOBODY = 65_534;

const USERS = {
  reader: { username: 'reader', permissions: 'read' },
  writer: { username: 'writer', permissions: '*' },
};
const adminAuth = { type: 'credentials', users: [], tokens: async (token) => USERS[token] ?? null };

let red;
before(
  async () => (red = await startNodeRed({ settings: { adminAuth, httpAdminRoot: '/admin' } })),
);
afterEach(() => red.deploy([]));
after(() => red.stop());

// The long boot delay is for a simulator on a busy machine; a greeting ends it.
const flow = (path, device = {}, out = {}) => [
  { id: 'board', type: 'adalight-device', path, bootDelay: 20, ...device },
  { id: 'out', type: 'adalight-out', device: 'board', ...out },
];
const hasStatus = (text, id = 'out') => until(() => assert.match(red.status(id).text, text));

async function request(method, route, body?, user = 'writer') {
  const response = await fetch(new URL(`/admin/glowline/adalight/${route}`, red.url), {
    method,
    headers: { authorization: `Bearer ${user}`, 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  const text = await response.text();
  return { status: response.status, body: response.status === 401 ? text : JSON.parse(text) };
}

describe('without a board', () => {
  // First, because a module that has loaded once stays loaded.
  test('a serial driver that cannot load is explained, and tcp:// works without it', async (t) => {
    const load = Module._load;
    t.mock.method(Module, '_load', (name, ...rest) => {
      if (name === 'serialport') throw new Error('No native build was found');
      return load(name, ...rest);
    });
    const received = [];
    const server = createServer((host) => host.on('data', (bytes) => received.push(bytes)));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    t.after(() => server.close());

    const path = `tcp://127.0.0.1:${server.address().port}`;
    await red.deploy([
      ...flow(`${red.userDir}/tty`),
      { id: 'bridge', type: 'adalight-device', path, protocol: 'ada', bootDelay: 0 },
      { id: 'remote', type: 'adalight-out', device: 'bridge' },
    ]);
    await red.send('remote', { payload: [1, 2, 3, 4, 5, 6] });
    await until(() => Buffer.concat(received).includes('416461000154010203040506', 'hex'));
    await hasStatus(/^serial driver missing$/);
    assert.match(red.complaints().join(), /npm rebuild.*No native build was found/);
  });

  test('a serial server that is down, comes up and hangs up', async (t) => {
    const server = createServer((host) => host.resume().write('Ada\r\n'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address();
    await once(server.close(), 'close');
    await red.deploy(flow(`tcp://127.0.0.1:${port}`));
    await hasStatus(/^unreachable$/);

    t.after(() => server.close());
    const [host] = await once(server.listen(port, '127.0.0.1'), 'connection');
    await hasStatus(/^connected \(Ada\)/);
    server.close();
    host.destroy();
    await hasStatus(/^connection lost$/);
    assert.equal(red.complaints().length, 2);
  });

  test('a file that is no serial port is told', async () => {
    await red.deploy(flow('/dev/null'));
    await hasStatus(/^cannot open port$/);
  });

  test('wrong settings are named to whoever sends a message', async () => {
    await red.deploy(flow('COM3', { baudRate: 'fast' }));
    assert.match((await red.send('out', { payload: 'red' })).message, /"baudRate" is "fast"/);
  });

  test('only a writer may test or flash, and flashing must be confirmed', async () => {
    const path = `${red.userDir}/tty`;
    assert.equal((await request('GET', 'ports', undefined, 'stranger')).status, 401);
    assert.ok(Array.isArray((await request('GET', 'ports', undefined, 'reader')).body));
    for (const route of ['test', 'flash']) {
      assert.equal((await request('POST', route, { path, overwrite: true }, 'reader')).status, 401);
    }
    assert.match((await request('POST', 'flash', { path })).body.error, /"overwrite" must be true/);
    assert.match((await request('POST', 'test', { path })).body.error, /does not exist/);
    assert.deepEqual((await request('GET', 'flash')).body, { kind: 'none' });
  });

  test('the dialog may name the port by an environment variable', async (t) => {
    process.env.GLOWLINE_TEST_PORT = `${red.userDir}/named`;
    t.after(() => delete process.env.GLOWLINE_TEST_PORT);
    const { body } = await request('POST', 'test', { path: '${GLOWLINE_TEST_PORT}' });
    assert.match(body.error, /named does not exist/);
  });
});

describe('with the firmware on a pty', needs('socat'), () => {
  let uno;
  before(async () => (uno = await startVirtualUno({ pty: true, settings: { ledCount: 8 } })));
  after(() => uno.stop());
  const shows = (pixels) => until(() => assert.deepEqual(uno.pixels, pixels));

  test('missing at deploy, plugged in, reset, unplugged and plugged in again', async () => {
    await uno.unplug();
    await red.deploy(flow(uno.path));
    await red.send('out', { payload: 'red' });
    await hasStatus(/^port not found$/);
    await uno.replug();
    await shows(RED);
    await hasStatus(/^connected \(Glowline\)/);

    await uno.reset();
    await hasStatus(/^board restarted$/);
    await uno.unplug();
    await hasStatus(/^unplugged$/);
    await red.send('out', { payload: 'blue' });
    await uno.replug();
    await shows(BLUE);
    const beginnings = red
      .complaints()
      .map((text) => /does not exist|restarted|is gone/.exec(text)?.[0]);
    assert.deepEqual(beginnings, ['does not exist', 'restarted', 'is gone']);
  });

  test('a board that stalls is told, and gets the newest picture afterwards', async () => {
    await red.deploy(flow(uno.path));
    await hasStatus(/^connected/);
    await uno.stall();
    await hasStatus(/^board not responding$/);
    await red.send('out', { payload: 'lime' });
    await uno.resume();
    await shows(filled(8, [0, 255, 0]));
    assert.equal(red.complaints().length, 1);
  });

  test('a second device on the port finds it locked, and gets it when the first goes', async () => {
    await red.deploy(flow(uno.path));
    await hasStatus(/^connected/);
    const second = [
      { id: 'twin', type: 'adalight-device', path: uno.path, bootDelay: 20 },
      { id: 'other', type: 'adalight-out', device: 'twin' },
    ];
    await red.deploy([...flow(uno.path), ...second], 'nodes');
    await red.send('other', { payload: 'red' });
    await hasStatus(/^port in use$/, 'other');
    await red.deploy(second, 'nodes');
    await shows(RED);
  });

  test('a port that the user may not open is told', async (t) => {
    const path = realpathSync(uno.path);
    const open = () => openSerial({ address: { path }, baudRate: 9600 }, { received() {} });
    // Loads the driver while its files can be read.
    await (await open()).close();
    chmodSync(path, 0);
    t.after(() => chmodSync(path, 0o600));
    if (process.geteuid() === 0) process.seteuid(NOBODY);
    const opening = open().finally(() => process.seteuid(process.getuid()));
    await assert.rejects(opening, { statusText: 'permission denied', message: /dialout/ });
  });

  test('100 redeploys, full and partial, never find the port locked', async () => {
    const complaints = [];
    for (let round = 0; round < 100; round++) {
      const kind = ['full', 'nodes', 'flows'][round % 3];
      // Some meet the port being opened, some the board being waited for, some a stream.
      await red.deploy(flow(uno.path, { name: round, bootDelay: 0, ledCount: 8 }), kind);
      await red.send('out', { payload: [round + 1, 0, 0] });
      if (round % 10 === 9) await shows(filled(8, [round + 1, 0, 0]));
      complaints.push(...red.complaints());
    }
    assert.deepEqual(complaints, []);
  });

  test('the test pattern shows before any deploy, and gives way to one', async () => {
    const fields = { path: uno.path, bootDelay: 20, boardLedCount: 7 };
    const { body } = await request('POST', 'test', fields);
    assert.match(body.description, /^Glowline [\d.]+, WS2812, GRB, 7 LEDs/);
    await until(() =>
      assert.equal(uno.pixels.toString('hex', 0, 21), '600000006000006000000060000060000060600060'),
    );

    await red.deploy(flow(uno.path, { boardLedCount: 8, boardTimeout: 0 }));
    await red.send('out', { payload: 'blue' });
    await shows(BLUE);
    assert.deepEqual(red.complaints(), []);
  });

  test('a stored picture shows once the flow has stopped', async () => {
    await red.deploy(flow(uno.path));
    await red.send('out', { payload: 'red' });
    await shows(RED);
    assert.equal(await red.send('out', { payload: { storeIdle: true } }), undefined);
    await red.send('out', { payload: 'blue' });
    await shows(BLUE);
    await red.deploy([]);
    await shows(RED);
  });
});
