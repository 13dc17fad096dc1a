import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { startVirtualWled } from '../../../sim/wled/virtual-wled';
import { probe, startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';
import {
  assertRamp,
  deviceFor,
  node,
  outputInSubflow,
  ramp,
  ROUTES,
  showsRamp,
  TAB,
} from './parts';

const RED = [255, 0, 0];
let red, long, short, matrix;
before(async () => {
  [red, long, short, matrix] = await Promise.all([
    startNodeRed(),
    startVirtualWled({ ledCount: 150 }),
    startVirtualWled({ ledCount: 20 }),
    startVirtualWled({ ledCount: 32, matrix: { width: 8, height: 4, serpentine: true } }),
  ]);
});
after(async () => {
  await red.stop();
  await Promise.all([long, short, matrix].map((wled) => wled.close()));
});

const effect = (fields = {}, ...to) =>
  node('effect', 'effect-generator', { ...ramp('red'), ...fields }, ...to);
const output = (id, device, fields = {}) => node(id, 'wled-udp-out', { device, ...fields });
const deploy = (nodes, kind?) =>
  red.deploy([TAB, deviceFor('long', long), deviceFor('short', short), ...nodes], kind);
const isAll = (wled, hex) =>
  until(() =>
    assert.equal(wled.live && wled.pixels.toString('hex'), hex.repeat(wled.pixels.length / 3)),
  );

/** Every picture that the device shows from now on, and 'released' when it leaves live mode. */
function record(t, wled) {
  const pictures = [];
  const note = () => pictures.push(wled.live ? Buffer.from(wled.pixels) : 'released');
  wled.on('frame', note);
  t.after(() => wled.off('frame', note));
  return pictures;
}

async function clear() {
  await red.deploy([]);
  await until(() => !long.live && !short.live);
}

describe('a source with no length', () => {
  const lamp = (id, to) => [node(`${id}-in`, 'idle-color', { liveFade: 0, timeout: 600 }, to)];
  for (const [name, route] of Object.entries({ ...ROUTES, 'idle-color': lamp })) {
    it(`takes that of the strip behind ${name}, from its first frame`, async (t) => {
      await clear();
      const pictures = record(t, long);
      await deploy([effect({}, 'via-in'), ...route('via', 'out'), output('out', 'long')]);
      await showsRamp(long, RED);
      const isLampColor = (pixels) => pixels.subarray(0, 3).equals(pixels.subarray(-3));
      for (const pixels of pictures)
        if (pixels !== 'released' && !isLampColor(pixels)) assertRamp(pixels, RED);
      assert.deepEqual(red.complaints(), []);
    });
  }

  it('follows its range, and a switch that turns to another strip', async () => {
    const rules = [{ t: 'eq', v: 'long', vt: 'str' }, { t: 'else' }];
    const flow = (range) => [
      effect({}, 'switch'),
      node('switch', 'switch', {
        property: 'strip',
        propertyType: 'global',
        rules,
        wires: [['a'], ['b']],
      }),
      node('choose', 'function', { func: 'global.set("strip", msg.payload);' }),
      output('a', 'long'),
      output('b', 'short', range),
    ];
    await deploy(flow({ count: 10 }));
    await until(() => assertRamp(short.pixels.subarray(0, 30), RED));
    await deploy(flow({}), 'nodes');
    await showsRamp(short, RED);
    for (const [strip, wled, color, rgb] of [
      ['long', long, 'blue', [0, 0, 255]],
      ['short', short, 'lime', [0, 255, 0]],
    ]) {
      await red.send('choose', { payload: strip });
      await red.send('effect', { payload: ramp(color) });
      await showsRamp(wled, rgb);
    }
  });

  it('keeps its 60 LEDs for a function node that makes frames of another length', async () => {
    const func = 'msg.payload = Buffer.concat([msg.payload, msg.payload], 450); return msg;';
    await deploy([
      effect({}, 'twice'),
      node('twice', 'function', { func }, 'out'),
      output('out', 'long'),
    ]);
    for (const [color, rgb] of [
      ['blue', [0, 0, 255]],
      ['red', RED],
    ]) {
      await red.send('effect', { payload: ramp(color) });
      await until(() => assertRamp(long.pixels.subarray(180, 360), rgb));
    }
  });

  it('gives way to a length that was typed', async () => {
    await deploy([effect({ count: 10 }, 'out'), output('out', 'short')]);
    await until(() => assertRamp(short.pixels.subarray(0, 30), RED));
    await until(() => assert.match(red.complaints().join(), /10 LEDs came for 20/));
  });

  it('is the lamp playing an effect or a script over the whole strip', async () => {
    const script =
      'hyperion.setColor(new Uint8Array(hyperion.ledCount * 3).fill(7)); await sleep(1000);';
    await deploy([
      node('lamp', 'idle-color', { fade: 0, language: 'javascript', script }, 'out'),
      output('out', 'long'),
    ]);
    await red.send('lamp', {
      topic: 'set',
      payload: { effect: 'gradient', args: { palette: ['red', 'black'] } },
    });
    await showsRamp(long, RED);
    await red.send('lamp', { topic: 'set', payload: { effect: 'script' } });
    await isAll(long, '070707');
  });

  it('spans two devices, either way round', async () => {
    await deploy([
      effect({}, 'a', 'b'),
      output('a', 'long'),
      output('b', 'short', { from: 150, reverse: true }),
    ]);
    await until(() => {
      const reversed = short.pixels.toString('hex').match(/.{6}/g).reverse().join('');
      assertRamp(Buffer.concat([long.pixels, Buffer.from(reversed, 'hex')]), RED);
    });
    assert.deepEqual(red.complaints(), []);
  });

  it('takes a WLED matrix in plain rows, as its preview does, and warns of a snake layout', async () => {
    const flow = (fields) => [
      deviceFor('matrix', matrix),
      { id: 'panel', type: 'led-layout', kind: 'matrix', width: 8, height: 4, cabling: 'snake' },
      effect(fields, 'out', 'preview'),
      output('out', 'matrix'),
      node('preview', 'led-preview'),
      node('whole', 'led-preview', { device: 'matrix' }),
    ];
    await deploy(flow({}));
    await until(() => assertRamp(matrix.pixels.subarray(0, 24), RED));
    // The second row is wired from the right.
    assert.deepEqual([matrix.pixels[24], matrix.pixels[45]], [0, 255]);
    const body = JSON.stringify({ drawn: { preview: '', whole: '' } });
    const headers = { 'content-type': 'application/json' };
    const reply = await fetch(new URL('glowline/previews', red.url), {
      method: 'POST',
      headers,
      body,
    });
    const snapshots = await reply.json();
    assert.equal(snapshots.length, 2);
    for (const { layout, pixels } of snapshots) {
      assert.deepEqual(layout.image, { width: 8, height: 4 });
      assertRamp(Buffer.from(pixels, 'base64').subarray(24, 48), RED);
    }
    assert.deepEqual(red.complaints(), []);

    await deploy(flow({ layout: 'panel' }), 'nodes');
    await until(() => assert.match(red.complaints().join(), /reversed twice/));
  });

  it('lets a length that was only inferred shrink again', async () => {
    const white = { effect: 'gradient', args: '{"palette": ["white"]}' };
    const flow = (count) => [
      TAB,
      deviceFor('blind', long, { httpPort: short.ports.sync, maxCurrent: 2000 }),
      effect({ ...white, count }, 'out'),
      output('out', 'blind'),
    ];
    for (const [count, level] of [
      [30, 255],
      [300, 28],
      [30, 255],
    ]) {
      await red.deploy(flow(count), 'nodes');
      await until(() => assert.equal(long.pixels[0], level));
    }
    assert.deepEqual([long.pixels[29 * 3], long.pixels[30 * 3]], [255, 0]);
  });
});

describe('a layer', () => {
  const ambient = [
    node('ambient', 'effect-generator', { effect: 'solid', args: '{"color": "blue"}' }, 'low'),
    output('low', 'short'),
    output('high', 'short', { priority: 1 }),
  ];
  const bell = (fields = {}) => effect({ autostart: false, ...fields }, 'gamma');
  const gamma = node('gamma', 'gamma', { gamma: 1 }, 'high');

  for (const [what, changed] of Object.entries({
    renamed: [bell({ name: 'Bell' }), gamma],
    disabled: [bell({ d: true }), gamma],
    deleted: [gamma],
    unwired: [bell({ wires: [[]] }), gamma],
  })) {
    it(`goes when its source is ${what}`, async () => {
      await deploy([...ambient, bell(), gamma]);
      await red.send('effect', { payload: 'start' });
      await showsRamp(short, RED);
      await deploy([...ambient, ...changed], 'nodes');
      await isAll(short, '0000ff');
      await red.send('gamma', { payload: { brightness: 50 } });
      await red.send('ambient', { payload: 'lime' });
      await isAll(short, '00ff00');
    });
  }

  it('stays without a blink while its source restarts, however slowly', async (t) => {
    const script = 'await sleep(1.2); hyperion.setColor(255, 0, 0); await sleep(1000);';
    await deploy([...ambient, effect({}, 'high')]);
    await showsRamp(short, RED);
    const pictures = record(t, short);
    await deploy(
      [...ambient, effect({ effect: 'script', language: 'javascript', script, args: '' }, 'high')],
      'nodes',
    );
    await isAll(short, 'ff0000');
    assert.deepEqual(
      pictures.filter((pixels) => pixels[0] !== 255),
      [],
    );
  });

  it('comes back in a subflow when its device is edited', async () => {
    const flow = (fields) => [
      TAB,
      deviceFor('short', short, fields),
      effect({}, 'out'),
      ...outputInSubflow('out', 'short'),
    ];
    await red.deploy(flow({}));
    await showsRamp(short, RED);
    await red.deploy(flow({ colorOrder: 'GRB' }), 'nodes');
    await showsRamp(short, [0, 255, 0]);
  });
});

describe('a deploy', () => {
  it('gives the still picture again to an output that restarted, and to nothing else', async () => {
    const flow = (unrelated, restarted) => [
      effect({}, 'dark', 'held', 'lamp', 'fresh', 'seen'),
      output('dark', 'short'),
      output('held', 'short', { priority: 1, hold: 0.1 }),
      node('lamp', 'idle-color', { timeout: 0.1, presence: true, wires: [[], ['states']] }),
      output('fresh', 'long', { name: restarted }),
      node('other', 'comment', { name: unrelated }),
      ...['seen', 'states'].map((id) => ({ ...probe(id), z: 'tab', x: 1, y: 1, wires: [] })),
    ];
    const modes = () => red.received('states').map(({ payload }) => payload.mode);
    await deploy(flow('a', 'a'));
    await showsRamp(long, RED);
    await until(() => short.live && short.pixels[0] === 255);
    await red.send('dark', { payload: 'off' });
    await isAll(short, '000000');
    await until(() => modes().includes('live') && modes().at(-1) !== 'live');
    const [frames, states] = [red.received('seen').length, modes().length];

    await deploy(flow('b', 'a'), 'nodes');
    await sleep(50);
    assert.equal(red.received('seen').length, frames);

    await red.send('fresh', { payload: 'off' });
    await isAll(long, '000000');
    await deploy(flow('b', 'b'), 'nodes');
    await showsRamp(long, RED);
    assert.deepEqual([short.pixels.some(Boolean), modes().length], [false, states]);
  });
});

describe('dimming through idle-color and gamma', () => {
  for (const depth of [undefined, 'auto']) {
    it(`gives rising levels of warm white from 1% at depth ${depth ?? 8}`, async () => {
      await deploy([
        node('lamp', 'idle-color', { fade: 0.2, color: '2700K' }, 'gamma'),
        node('gamma', 'gamma', { depth }, 'out'),
        output('out', 'short'),
      ]);
      for (const [percent, hex] of [
        [1, '050201'],
        [5, '070201'],
        [10, '090301'],
        [20, '0d0501'],
        [100, 'ff5d10'],
      ]) {
        await red.send('lamp', { topic: 'set', payload: { state: 'ON', brightness_pct: percent } });
        await isAll(short, hex);
      }
    });
  }

  it('has 16 bits at depth auto only while all its wires go to outputs', async () => {
    const depths = [];
    red.RED.hooks.add('onReceive.depth', ({ msg, destination }) => {
      if (destination.id === 'out') depths.push(msg.frame.depth);
    });
    const flow = (...others) => [
      effect({}, 'gamma'),
      node('gamma', 'gamma', { depth: 'auto' }, 'via-in', ...others),
      ...ROUTES.links('via', 'out'),
      output('out', 'short', { count: 20 }),
      node('other', 'debug'),
    ];
    await deploy(flow());
    await until(() => depths.at(-1) === 16);
    await deploy(flow('other'), 'nodes');
    await until(() => depths.at(-1) === 8);
    red.RED.hooks.remove('*.depth');
  });
});
