import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { probe, startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';

const USERS = { viewer: ['read'], stranger: ['flows.read'] };
let red;

before(async () => {
  const tokens = async (name) => USERS[name] && { username: name, permissions: USERS[name] };
  red = await startNodeRed({
    settings: {
      adminAuth: { type: 'credentials', users: [], tokens },
      functionGlobalContext: { leds: await import('../../../dist/lib/index.js') },
    },
  });
});
after(() => red.stop());

const gamma = (fields = {}) => ({ id: 'gamma', type: 'gamma', wires: [['out']], ...fields });
const output = (index) => until(() => red.received('out')[index] ?? false);

describe('gamma', () => {
  it('corrects with no settings, and keeps the rest of the message', async () => {
    await red.deploy([gamma(), probe('out')]);
    await red.send('gamma', { payload: Buffer.from([255, 128, 0]), topic: 'shelf' });
    const { payload, frame, topic } = await output(0);
    assert.deepEqual([[...payload], topic], [[255, 42, 0], 'shelf']);
    assert.deepEqual(frame, { channels: 3, depth: 8, fill: false });
  });

  it('passes edits and release through a chain, and takes a colour from Alexa', async () => {
    const first = gamma({
      id: 'first',
      gamma: '1',
      depth: '16',
      brightness: '50',
      wires: [['gamma']],
    });
    await red.deploy([first, gamma({ gamma: 1 }), probe('out')]);
    await red.send('first', { payload: '2,4,200,100,0' });
    await red.send('first', { payload: 'release', frame: { depth: 16 } });
    await red.send('first', { payload: 'on', rgb: [0, 0, 200], bri: 254 });
    assert.deepEqual((await output(0)).payload, {
      start: 2,
      count: 3,
      color: Buffer.from([100, 50, 0]),
    });
    const release = await output(1);
    assert.deepEqual([release.payload, 'frame' in release], ['release', false]);
    assert.deepEqual([...(await output(2)).payload], [0, 0, 100]);
  });

  it('sends the last picture again when a message changes a setting', async () => {
    await red.deploy([gamma(), probe('out')]);
    await red.send('gamma', { payload: 'red', topic: 'shelf' });
    await red.send('gamma', { payload: '20', topic: 'brightness' });
    await red.send('gamma', { payload: Buffer.from('{"peakRed": 50, "brightness": 40}') });
    const { payload, topic, frame } = await output(1);
    assert.deepEqual([[...payload], topic, frame.fill], [[51, 0, 0], 'shelf', true]);
    assert.deepEqual([...(await output(2)).payload], [51, 0, 0]);
    await until(() => red.status('gamma').text === '40%, γ 2.6');
  });

  it('takes a colour whose topic is the name of a setting for a colour', async () => {
    await red.deploy([gamma(), probe('out')]);
    for (const payload of ['red', '#0000ff', '0,255,0']) {
      assert.equal(await red.send('gamma', { payload, topic: 'temperature' }), undefined);
    }
    assert.deepEqual([...(await output(2)).payload], [0, 255, 0]);
    await red.send('gamma', { payload: '2700K', topic: 'temperature' });
    await until(() => red.status('gamma').text === '100%, γ 2.6, 2700 K');
    assert.match((await red.send('gamma', { payload: '150', topic: 'brightness' })).message, /150/);
  });

  it('gives bad input to a Catch node, and keeps its picture', async () => {
    const catcher = { id: 'catch', type: 'catch', wires: [['caught']] };
    await red.deploy([gamma(), probe('out'), catcher, probe('caught')]);
    for (const payload of ['blue', 'bleu', { gamma: 99 }, { brightness: 20 }]) {
      await red.send('gamma', { payload });
    }
    assert.deepEqual([...(await output(1)).payload], [0, 0, 51]);
    const errors = red.received('caught').map(({ error }) => error.message);
    assert.match(errors.join('\n'), /"bleu" is not a colour.*\n.*"gamma" is 99/);
  });

  it('says which saved field is wrong', async () => {
    await red.deploy([gamma({ depth: 12 })]);
    assert.match((await red.send('gamma', { payload: 'red' })).message, /"depth" is 12/);
    assert.equal(red.status('gamma').fill, 'red');
  });

  it("takes what a function node draws with the package's main entry", async () => {
    const func = `const strip = new (global.get('leds').neopixel.Strip)(2);
      strip.setPixelColor(1, 128, 0, 255);
      node.send({ payload: strip.show() });
      return { payload: new Uint16Array([65535, 0, 0]) };`;
    await red.deploy([
      { id: 'draw', type: 'function', func, wires: [['gamma']] },
      gamma(),
      probe('out'),
    ]);
    await red.send('draw', {});
    assert.deepEqual([...(await output(0)).payload], [0, 0, 0, 42, 0, 255]);
    assert.deepEqual([...(await output(1)).payload], [255, 0, 0]);
  });
});

describe('led-preview', () => {
  const flow = [
    { id: 'layout', type: 'led-layout', kind: 'strip', count: 2 },
    { id: 'preview', type: 'led-preview', layout: 'layout' },
  ];
  const ask = (drawn, user = 'viewer') =>
    fetch(new URL('glowline/previews', red.url), {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${user}` },
      body: JSON.stringify({ drawn }),
    });
  const snapshots = async (drawn) => (await ask(drawn)).json();

  it('gives the newest picture when asked, once, and pushes nothing', async () => {
    await red.deploy(flow);
    const pushed = [];
    const record = (event) => pushed.push(event);
    red.RED.events.on('comms', record);
    for (const payload of ['red', 'blue']) await red.send('preview', { payload });
    red.RED.events.off('comms', record);
    assert.deepEqual([pushed, red.status('preview')], [[], {}]);

    assert.match((await red.send('preview', { payload: 'bleu' })).message, /not a colour/);

    const [{ pixels, version }, ...others] = await snapshots({ preview: '', layout: '', gone: '' });
    assert.deepEqual([Buffer.from(pixels, 'base64').toString('hex'), others], ['0000ff0000ff', []]);
    assert.deepEqual(await snapshots({ preview: version }), []);
  });

  it('starts afresh after a deploy, and is gone once deleted', async () => {
    await red.deploy(flow);
    const [{ version }] = await snapshots({ preview: '' });
    await red.deploy(flow);
    assert.equal((await snapshots({ preview: version })).length, 1);
    await red.deploy([]);
    assert.deepEqual(await snapshots({ preview: '' }), []);
  });

  it('refuses those who may not read it, and a bad request', async () => {
    for (const user of ['stranger', 'nobody']) assert.equal((await ask({}, user)).status, 401);
    assert.equal((await ask('preview')).status, 400);
  });
});
