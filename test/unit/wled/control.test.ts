import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { commandIn } from '../../../lib/wled/command';
import { pattern } from '../../support/udp';
import { rig } from './rig';

const PIXELS = pattern(60);
const WHITE = Buffer.alloc(180, 255);

/** Waits until the first LED's red has this level, and sees that it stays for longer than two polls take. */
async function holds(r, level) {
  await r.reach(() => assert.equal(r.wled.light[0], level), 4500);
  for (let step = 0; step < 65; step++) {
    await r.pass(100, 100);
    assert.equal(r.wled.light[0], level);
  }
}

describe('brightness while streaming', () => {
  async function streaming(t, before = {}) {
    const r = await rig(t, {}, { brightness: 100 });
    r.wled.command(before);
    r.show(PIXELS);
    await r.reach(() => PIXELS.equals(r.wled.light));
    return r;
  }

  test('is set, and put back on close together with the power', async (t) => {
    const r = await streaming(t, { on: false, bri: 40 });
    await r.close();
    assert.deepEqual([r.wled.state.on, r.wled.state.bri], [false, 40]);
  });

  test('is set again after a reboot, and put back on release', async (t) => {
    const r = await streaming(t);
    await r.pass(5000);
    await r.wled.reboot();
    await r.reach(() => PIXELS.equals(r.wled.light));
    r.release();
    await r.reach(() => r.wled.state.bri === 128);
  });

  for (const [change, level] of [
    [{ on: false }, 0],
    [{ bri: 30 }, 30],
  ]) {
    test(`is not set again after ${JSON.stringify(change)} and a busy web server`, async (t) => {
      const r = await streaming(t);
      r.show(WHITE);
      r.wled.command(change);
      for (const failures of [1, 3]) {
        r.wled.http = 'busy';
        r.requests.length = 0;
        await r.reach(() => r.requests.length >= failures);
        r.wled.http = 'ok';
        await holds(r, level);
      }
    });
  }

  for (const http of ['ok', 'busy', 'hang']) {
    test(`is back before WLED's effect, with no fade or notice, if HTTP is ${http}`, async (t) => {
      const r = await streaming(t);
      await r.pass(1000);
      const levels = new Set();
      r.wled.on('frame', () => r.wled.live || levels.add(r.wled.light[0]));
      r.wled.http = http;
      r.release();
      await r.reach(() => r.wled.live === undefined, 600);
      assert.deepEqual([[...levels], r.wled.notifications], [[128], 0]);
    });
  }

  for (const version of ['0.13.3', '0.15.1', '16.0.0']) {
    for (const [way, device, fields, act] of [
      ['a brightness', {}, { brightness: 100 }, () => {}],
      ['a forced brightness', { forceMaxBrightness: true }, {}, (r) => r.command({ bri: 128 })],
    ]) {
      test(`leaves WLED ${version} its own fades after a stream with ${way}`, async (t) => {
        const r = await rig(t, { version, ...device }, fields);
        r.show(WHITE);
        await r.pass(1000);
        await act(r);
        r.release();
        await r.reach(() => !r.wled.live && r.wled.light[0] === 128);
        await r.pass(2000);
        r.wled.command({ bri: 28 });
        r.clock.advance(350);
        assert.ok(Math.abs(r.wled.light[0] - 80) < 5, `half way, but at ${r.wled.light[0]}`);
      });
    }
  }

  test('stays for a stream that follows at once', async (t) => {
    const r = await streaming(t);
    r.release();
    r.show(WHITE);
    r.wled.on('frame', () => assert.ok(r.wled.live));
    await holds(r, 255);
    r.wled.removeAllListeners('frame');
  });

  test('is put back without switching on a WLED that the user has switched off', async (t) => {
    const r = await streaming(t, { bri: 40 });
    r.wled.command({ on: false });
    await r.pass(7000, 100);
    await r.close();
    assert.deepEqual([r.wled.state.on, r.wled.state.bri], [false, 40]);
  });

  test('is left alone once the user has changed it', async (t) => {
    const r = await streaming(t);
    r.wled.command({ bri: 7 });
    await r.pass(7000);
    await r.close();
    assert.equal(r.wled.state.bri, 7);
  });
});

describe('commands', () => {
  for (const device of [
    {},
    { http: 'reset' },
    { version: '0.15.0', realtime: false },
    { version: '0.10.2' },
  ]) {
    test(`set power, brightness and preset on ${JSON.stringify(device)}`, async (t) => {
      const r = await rig(t, device);
      await r.settle(r.link.command(commandIn({ on: 'off', brightness: 20, preset: '3' })));
      await r.reach(() => assert.deepEqual(r.wled.state, { on: false, bri: 51, ps: 3, lor: 0 }));
    });
  }

  test('are told from colours, and checked', () => {
    assert.equal(commandIn('{"on": "toggle"}').on, 't');
    for (const other of [
      'red',
      { r: 1, g: 2, b: 3 },
      { color: 'red', brightness: 9 },
      {},
      null,
      PIXELS,
    ]) {
      assert.equal(commandIn(other), undefined);
    }
    assert.throws(() => commandIn({ preset: 251 }), /"preset" is 251.*1 to 250/);
    assert.throws(() => commandIn({ on: null }), /needs a value/);
  });
});

describe('a preset with power and brightness', () => {
  const presets = { 3: { on: true, bri: 200 } };
  for (const device of [{}, { version: '0.13.3' }, { version: '0.15.0', realtime: false }]) {
    test(`ends at the level that was asked for on ${JSON.stringify(device)}`, async (t) => {
      const r = await rig(t, { presets, ...device });
      await r.command({ on: true, brightness: 40, preset: 3 });
      await holds(r, 102);
      assert.equal(r.wled.state.ps, 3);
    });
  }

  test('dims a running stream, and keeps the level when the preset shows after it', async (t) => {
    const r = await rig(t, { presets }, { brightness: 100 });
    r.show(WHITE);
    await r.command({ brightness: 40, preset: 3 });
    await holds(r, 102);
    await r.close();
    await holds(r, 102);
    assert.equal(r.wled.state.ps, 3);
  });

  test('does not undo the next command, and toggles from the state before it', async (t) => {
    const r = await rig(t, { presets });
    await r.command({ brightness: 40, preset: 3 });
    await r.command({ brightness: 20 });
    await holds(r, 51);
    r.wled.command({ on: false });
    await r.command({ on: 'toggle', preset: 3 });
    await holds(r, 200);
  });
});

describe('power and brightness under a stream', () => {
  const DIMMER = [{ dmxMode: 5 }, { protocol: 'e131' }];
  for (const [what, device, fields, level, before = {}] of [
    ['a plain device', {}, {}, 128],
    ['a device without HTTP', { http: 'reset', forceMaxBrightness: true }, {}, 255],
    ['"Force max brightness"', { forceMaxBrightness: true }, {}, 255],
    ['"Force max brightness" and 40 %', { forceMaxBrightness: true }, { brightness: 40 }, 102],
    ['a device that the stream lit', {}, {}, 128, { on: false, tt: 0 }],
    ['a dimmer channel', ...DIMMER, 128],
    ['a dimmer channel and 40 %', DIMMER[0], { ...DIMMER[1], brightness: 40 }, 102],
  ]) {
    test(`hold on ${what}`, async (t) => {
      const r = await rig(t, device, fields);
      r.wled.command(before);
      r.show(WHITE);
      await holds(r, level);
      await r.command({ on: false });
      await holds(r, 0);
      assert.deepEqual(r.link.status, { level: 'resting', text: 'switched off' });
      await r.command({ on: 'toggle' });
      await holds(r, level);
      if (!device.http) {
        await r.command({ brightness: 20 });
        await holds(r, 51);
      }
      await r.command({ brightness: 0 });
      if (device.http) await holds(r, 0);
      r.release();
      await holds(r, 0);
      assert.deepEqual([r.wled.state.on, r.logs], [false, []]);
    });
  }

  test('off holds over a picture that still waits for the first answer', async (t) => {
    const r = await rig(t, { forceMaxBrightness: true }, {}, undefined, false);
    r.show(WHITE);
    await r.command({ on: false });
    await r.reach(() => r.wled.live !== undefined);
    await holds(r, 0);
  });

  test('off outlasts a gap in the stream and a reboot, until it is switched on in WLED', async (t) => {
    const r = await rig(t, {}, { brightness: 100 });
    r.show(WHITE);
    await r.command({ on: false });
    await holds(r, 0);
    r.wled.loses = () => true;
    await r.reach(() => r.wled.live === undefined);
    r.wled.loses = () => false;
    await holds(r, 0);
    await r.wled.reboot();
    await holds(r, 0);
    r.wled.command({ on: true });
    await holds(r, 255);
  });

  for (const brightness of [undefined, 100]) {
    test(`a dimmer channel leaves a device as it was, with brightness ${brightness}`, async (t) => {
      const r = await rig(t, DIMMER[0], { ...DIMMER[1], brightness });
      r.wled.command({ on: false, bri: 40 });
      r.show(WHITE);
      await holds(r, brightness ? 255 : 40);
      await r.close();
      assert.deepEqual([r.wled.state.on, r.wled.state.bri, r.wled.light[0]], [false, 40, 0]);
    });
  }
});
