import assert from 'node:assert/strict';
import { Socket } from 'node:dgram';
import { describe, test } from 'node:test';
import { HTTP_FAULTS } from '../../../sim/wled/json-api';
import { ownLoopbackAddress, startVirtualWled } from '../../../sim/wled/virtual-wled';
import { pattern } from '../../support/udp';
import { rig } from './rig';

const PIXELS = pattern(60);

describe('every protocol', () => {
  const LENGTHS = {
    warls: [1, 256],
    drgb: [1, 486],
    drgbw: [1, 364],
    dnrgb: [1, 481, 490, 16_384],
    dnrgbw: [1, 361, 16_384],
    raw: [1, 486],
    tpm2net: [1, 485, 16_384],
    ddp: [1, 481, 16_384],
    e131: [1, 171, 2040],
    artnet: [1, 171, 2040],
  };
  for (const [protocol, lengths] of Object.entries(LENGTHS)) {
    test(`${protocol} arrives whole, stays, and hands the strip back`, async (t) => {
      const channels = protocol.endsWith('rgbw') ? 4 : 3;
      for (const ledCount of lengths) {
        const r = await rig(t, { ledCount, rgbw: channels === 4 }, { protocol });
        const pixels = pattern(ledCount, channels);
        r.show(pixels, channels);
        await r.shows(pixels, 300);
        assert.ok(r.packets.every(({ length }) => length <= 1460));
        if (ledCount === 1) {
          r.wled.on('frame', () => assert.ok(r.wled.live, 'the stream timed out'));
          await r.pass(6000, 100);
          r.wled.removeAllListeners('frame');
        }
        r.release();
        await r.reach(() => r.wled.live === undefined, 60);
        assert.deepEqual(r.logs, []);
      }
    });
  }

  test('tpm2net pads its last packet, or WLED would paint what lies behind it', async (t) => {
    const r = await rig(t, { ledCount: 486 }, { protocol: 'tpm2net', ledCount: 485 });
    r.show(pattern(485));
    await r.shows(Buffer.concat([pattern(485), Buffer.alloc(3)]), 300);
  });

  for (const [protocol, device] of [
    ['ddp', { rgbw: true }],
    ['e131', { rgbw: true, dmxMode: 6, universe: 7, dmxAddress: 10 }],
    ['e131', { e131Priority: 150 }],
    ['artnet', { dmxMode: 5, universe: 0, dmxAddress: 2, ports: { dmx: 6454 } }],
  ]) {
    test(`${protocol} follows the device's ${Object.keys(device).join(', ')}`, async (t) => {
      const r = await rig(t, { ledCount: 400, ...device }, { protocol });
      const pixels = pattern(400, r.wled.channels);
      r.show(pixels, r.wled.channels);
      await r.shows(pixels);
      assert.equal(r.wled.state.bri, 128);
    });
  }

  for (const [protocol, ledCount, most, device] of [
    ['warls', 257, 256],
    ['drgb', 487, 486],
    ['drgbw', 365, 364],
    ['raw', 487, 486],
    ['e131', 2041, 2040],
    ['artnet', 1531, 1530, { board: 'esp8266' }],
    ['e131', 3401, 3400, { board: 'ethernet' }],
  ]) {
    test(`${ledCount} LEDs by ${protocol} are refused, with a protocol that fits`, async (t) => {
      const r = await rig(t, { ledCount, ...device }, { protocol });
      assert.throws(() => r.show(pattern(ledCount)), new RegExp(`carries ${most} .*DDP fits`));
    });
  }
});

describe('auto', () => {
  for (const [mode, device, fields] of [
    ['DRGB', { ledCount: 486, ports: { sync: 0 } }],
    ['DRGBW', { ledCount: 364, rgbw: true }],
    ['DDP', { ledCount: 487 }],
    ['DDP', { ledCount: 365, rgbw: true, version: '0.14.0' }],
    ['DDP', { ledCount: 10, realtime: false }],
    ['DDP', { ledCount: 10 }, { port: 4048 }],
    ['DNRGB', { ledCount: 961, version: '0.12.0' }],
    ['DNRGB', { ledCount: 961 }, { port: 21324 }],
    ['DRGB (no HTTP)', { ledCount: 300, http: 'hang' }],
    ['DDP (no HTTP)', { ledCount: 1000, rgbw: true, http: 'reset' }],
  ]) {
    test(`sends ${mode} for ${JSON.stringify({ ...device, ...fields })}`, async (t) => {
      const r = await rig(t, device, fields);
      const pixels = pattern(device.ledCount, r.wled.channels);
      r.show(pixels, r.wled.channels);
      await r.shows(pixels);
      assert.deepEqual(r.link.status, { level: 'active', text: `streaming ${mode}` });
      assert.deepEqual(r.logs, []);
      await r.close();
      assert.equal(r.wled.live, undefined);
    });
  }

  for (const [version, fields] of [['0.13.3'], ['0.15.1', { port: 21324 }]]) {
    test(`mixes white into RGB where WLED ${version} would not take it`, async (t) => {
      const r = await rig(t, { ledCount: 500, rgbw: true, version }, fields);
      r.show(Buffer.alloc(2000, Buffer.of(1, 2, 3, 10)), 4);
      await r.shows(Buffer.alloc(2000, Buffer.of(11, 12, 13, 0)));
    });
  }

  for (const [autoWhite, light, protocol, device] of [
    ['brighter', [200, 200, 200, 200], 'auto'],
    ['accurate', [0, 0, 0, 200], 'drgbw'],
    ['max', [200, 200, 200, 200], 'e131', { dmxMode: 6 }],
  ]) {
    test(`white shows by ${protocol} where auto-white is ${autoWhite}`, async (t) => {
      const strip = { ledCount: 2, rgbw: true, bootBrightness: 255, autoWhite, ...device };
      const r = await rig(t, strip, { protocol });
      r.show(Buffer.of(0, 0, 0, 200, 0, 0, 0, 200), 4);
      await r.reach(() => assert.deepEqual([...r.wled.light], [...light, ...light]), 300);
    });
  }

  test('asks again soon for a configuration that failed', async (t) => {
    const r = await rig(t, { realtime: false }, {}, undefined, false);
    let failures = 0;
    r.wled.on('request', ({ path }) => {
      r.wled.http = path === '/json/cfg' && ++failures <= 2 ? 'busy' : 'ok';
    });
    r.show(PIXELS);
    await r.shows(PIXELS, 4000);
  });

  test('a still DDP picture shows at once after a redeploy, if WLED skips late packets', async (t) => {
    const r = await rig(t, { skipOutOfSequence: true }, { protocol: 'ddp' });
    for (const seed of [1, 2, 3, 4, 5]) {
      r.show(pattern(60, 3, seed));
      await r.shows(pattern(60, 3, seed));
    }
    await r.close();
    r.connect({ protocol: 'ddp' }).show(PIXELS);
    await r.shows(PIXELS, 600);
  });

  test('never shows a torn frame, even if WLED skips late packets', async (t) => {
    const r = await rig(t, { ledCount: 6000, skipOutOfSequence: true });
    r.show(Buffer.alloc(18_000, 1));
    await r.shows(Buffer.alloc(18_000, 1));
    r.shown.length = 0;
    for (let level = 2; level < 22; level++) {
      r.show(Buffer.alloc(18_000, level));
      await r.shows(Buffer.alloc(18_000, level), 200);
    }
    assert.ok(r.shown.every((pixels) => pixels.equals(Buffer.alloc(18_000, pixels[0]))));
  });

  test('does not hold the first frame for long when HTTP hangs', async (t) => {
    const r = await rig(t, { http: 'hang' }, {}, undefined, false);
    r.show(PIXELS);
    await r.shows(PIXELS, 700);
  });
});

describe('what is learnt', () => {
  const matrix = { width: 2, height: 2, serpentine: true };
  for (const [version, respectLedMaps, mapsItself] of [
    ['16.0.1', true, true],
    ['0.15.0', false, false],
    ['0.14.4', false, true],
  ]) {
    test(`a matrix on ${version} with "Respect LED maps" ${respectLedMaps}`, async (t) => {
      const r = await rig(t, { version, matrix, respectLedMaps, ledCount: 5 });
      assert.deepEqual([r.link.ledCount, r.link.matrix], [5, { width: 2, height: 2, mapsItself }]);
      const greys = (levels) => Buffer.from(levels.flatMap((level) => [level, level, level]));
      r.show(greys([1, 2, 3, 4, 5]));
      await r.shows(greys(mapsItself ? [1, 2, 4, 3, 5] : [1, 2, 3, 4, 5]), 300);
    });
  }

  test('a change of the matrix is announced', async (t) => {
    const r = await rig(t, { matrix });
    let told;
    r.link.changed.subscribe(() => (told = r.link.matrix));
    r.wled.settings.respectLedMaps = false;
    await r.reach(() => told?.mapsItself === false);
  });

  for (const [what, device, resolve, within, ledCount] of [
    ['an answer', {}, undefined, 400, 60],
    ['a refusal', {}, async () => ownLoopbackAddress(), 400],
    ['a web server that hangs', { http: 'hang' }, undefined, 2700],
    ['a name server that hangs', {}, () => new Promise(() => undefined), 5100],
  ]) {
    test(`learning ends with ${what}`, async (t) => {
      const r = await rig(t, device, {}, resolve, false);
      assert.equal(r.link.isLearning, true);
      let told;
      r.link.changed.subscribe(() => (told = [r.link.isLearning, r.link.ledCount]));
      await r.reach(() => assert.deepEqual(told, [false, ledCount]), within);
    });
  }
});

describe('pace', () => {
  test('every frame of a jittery 60 fps leaves at once', async (t) => {
    const r = await rig(t, { ledCount: 300, outputs: [300] });
    const send = t.mock.method(r.link, 'send');
    for (let frame = 1; frame <= 60; frame++) {
      r.show(pattern(300, 3, frame));
      assert.equal(send.mock.callCount(), frame);
      r.clock.advance(1000 / 60 + (frame % 2 ? -5 : 5));
    }
  });

  test('nothing piles up while the system takes no packets; then the newest frame leaves', async (t) => {
    const r = await rig(t);
    r.show(PIXELS);
    await r.shows(PIXELS);
    const queue = t.mock.method(Socket.prototype, 'getSendQueueCount', () => 1);
    for (let frame = 1; frame <= 10; frame++) {
      r.show(pattern(60, 3, frame));
      await r.pass(40);
    }
    queue.mock.restore();
    await r.shows(pattern(60, 3, 10), 100);
    assert.deepEqual(r.shown, [PIXELS, pattern(60, 3, 1), pattern(60, 3, 10)]);
  });

  for (const [protocol, rgbw, outputs, interval] of [
    ['ddp', false, [500, 1000], 30],
    ['ddp', true, [1000], 40],
    ['dnrgb', false, [1000], 3 * 30],
    ['dnrgbw', true, [500, 600], 4 * 24],
  ]) {
    test(`of ${protocol} to outputs of ${outputs} is what the wire takes`, async (t) => {
      const ledCount = outputs.reduce((sum, length) => sum + length);
      const { link } = await rig(t, { ledCount, rgbw, outputs }, { protocol });
      assert.equal(link.paceFor({ ledCount, channels: rgbw ? 4 : 3 }).interval, interval);
    });
  }

  test('keeps a still frame alive under a short timeout in WLED', async (t) => {
    const r = await rig(t, { timeout: 300 }, { protocol: 'ddp' });
    r.show(PIXELS);
    await r.shows(PIXELS);
    for (let check = 0; check < 30; check++) {
      await r.pass(100);
      assert.equal(r.wled.live, 'DDP');
    }
  });
});

describe('the end of a stream', () => {
  test('comes by itself when our packets stop arriving', async (t) => {
    const r = await rig(t);
    r.show(PIXELS);
    await r.shows(PIXELS);
    r.wled.loses = () => true;
    await r.reach(() => r.wled.live === undefined, 2100);
  });

  test('is said again, so that even timeout 255 survives the loss of one exit', async (t) => {
    const r = await rig(t, {}, { timeout: 255 });
    r.show(PIXELS);
    await r.shows(PIXELS);
    assert.equal(r.packets[0][1], 255);
    let exits = 0;
    r.wled.loses = (packet) => packet[1] === 0 && ++exits === 1;
    await r.close();
    await r.reach(() => r.wled.live === undefined, 100);
  });

  test('does not cut into the next stream', async (t) => {
    const r = await rig(t, {}, { protocol: 'ddp' });
    r.show(PIXELS);
    await r.pass(100);
    r.release();
    r.show(pattern(60, 3, 1));
    await r.pass(300);
    assert.deepEqual(r.wled.pixels, pattern(60, 3, 1));
  });

  test('leaves no timer', async (t) => {
    const r = await rig(t, {}, { brightness: 100 });
    r.show(PIXELS);
    await r.shows(PIXELS);
    await r.close();
    await r.wled.close();
    assert.equal(r.clock.pendingTimers, 0);
  });
});

describe('WARLS with changes only', () => {
  const fields = { protocol: 'warls', changesOnly: true };
  const changed = Buffer.from(PIXELS).fill(9, 15, 18);

  test('sends the one LED, and no empty packet that would crash 0.14.0', async (t) => {
    const r = await rig(t, { version: '0.14.0' }, fields);
    for (const pixels of [PIXELS, changed, changed]) {
      r.show(pixels);
      await r.pass(100);
    }
    assert.deepEqual(r.packets.slice(1), [Buffer.of(1, 2, 5, 9, 9, 9), Buffer.of(2, 2)]);
    assert.deepEqual([r.wled.pixels, r.wled.crashes], [changed, 0]);
  });

  test('heals a lost change, and starts whole after a release', async (t) => {
    const r = await rig(t, {}, fields);
    r.wled.loses = (packet) => packet.length === 6;
    r.show(PIXELS);
    await r.shows(PIXELS);
    r.show(changed);
    await r.shows(changed, 2000);
    r.release();
    await r.reach(() => r.wled.live === undefined);
    r.show(changed);
    await r.shows(changed, 100);
  });
});

describe('warnings', () => {
  for (const [warning, device, fields, status = /streaming/] of [
    [/Receive UDP realtime/, { realtime: false }, { protocol: 'drgb' }, /realtime is off/],
    [/its own gamma/, { realtimeGamma: true }],
    [/offset of -3/, { offset: -3 }],
    [/start address of 4/, { dmxAddress: 4 }, { protocol: 'ddp' }],
    [/brightness factor is zero/, { brightnessFactor: 0 }, {}, /brightness is zero/],
    [/factor is zero/, { brightnessFactor: 0, forceMaxBrightness: true }, {}, /brightness is zero/],
    [/brightness is 2 of 255/, { bootBrightness: 2 }, {}, /nearly zero/],
    [/0\.15\.1 ignores DNRGBW/, { version: '0.15.1' }, { protocol: 'dnrgbw' }, /needs WLED 16/],
    [/DMX mode/, { dmxMode: 1 }, { protocol: 'e131' }, /DMX mode/],
  ]) {
    test(`${warning} is said once`, async (t) => {
      const r = await rig(t, device, fields);
      r.show(PIXELS);
      await r.reach(() => r.requests.filter(({ path }) => path === '/json/si').length > 1);
      assert.equal(r.logs.length, 1);
      assert.match(r.logs[0], warning);
      assert.match(r.link.status.text, status);
      assert.notDeepEqual([...r.wled.light], [...PIXELS.map((v) => Math.round((v * 128) / 255))]);
    });
  }

  for (const [version, look] of [
    ['0.9.1', ['/json/info', '/json/state']],
    ['0.10.0', ['/json/si', '/json/si']],
  ]) {
    test(`WLED ${version} is watched in as few requests as it allows`, async (t) => {
      const r = await rig(t, { version });
      r.requests.length = 0;
      r.show(PIXELS);
      await r.reach(() => r.requests.length >= 2);
      assert.deepEqual(
        r.requests.slice(0, 2).map(({ path }) => path),
        look,
      );
    });
  }

  test('a device that is switched off under the stream is dark; one that was off is not', async (t) => {
    const r = await rig(t);
    r.wled.command({ on: false });
    r.show(PIXELS);
    await r.pass(4000);
    assert.deepEqual(r.logs, []);
    r.wled.command({ on: true });
    await r.pass(4000);
    r.wled.command({ bri: 0 });
    await r.says(/brightness is zero/);
    assert.equal(r.logs.length, 1);
    r.wled.command({ on: true });
    await r.says(/streaming/);
  });

  test('an override shows in the status, and the picture returns after it', async (t) => {
    const r = await rig(t);
    r.show(PIXELS);
    await r.shows(PIXELS);
    r.wled.command({ lor: 2 });
    await r.says(/overridden/);
    r.wled.command({ lor: 0 });
    await r.says(/streaming/);
    await r.shows(PIXELS);
  });
});

describe('two device nodes for one WLED', () => {
  for (const fields of [{ host: 'shelf.test' }, { protocol: 'ddp' }, { httpPort: 1 }]) {
    test(`both say so while both stream, the second with ${JSON.stringify(fields)}`, async (t) => {
      const r = await rig(t, {}, {}, async (wled) => wled.host);
      const other = r.connect(fields);
      r.show(PIXELS);
      await r.pass(2000);
      assert.deepEqual([r.logs, other.logs], [[], []]);
      for (const end of [other.release, other.close]) {
        other.show(pattern(60, 3, 1));
        for (const one of [r, other]) await one.says(/another wled-device/);
        await end();
        await r.shows(PIXELS, 100);
        await r.says(/^streaming/);
        assert.doesNotMatch(other.link.status.text, /another/);
      }
      assert.deepEqual([r.logs.length, other.logs.length], [1, 1]);
    });
  }

  test('do not conflict if one takes over, or if they have other ports or universes', async (t) => {
    const r = await rig(t, {}, { protocol: 'e131' });
    const next = r.connect({ protocol: 'e131' });
    const others = [{ protocol: 'e131', universe: 5 }, { httpPort: 1 }].map(r.connect);
    await r.pass(500);
    for (const one of [r, next, ...others]) one.show(PIXELS);
    await r.pass(100);
    await r.close();
    await r.pass(3000);
    for (const one of [r, next, ...others]) assert.deepEqual(one.logs, []);
  });
});

describe('recovery', () => {
  test('an address with nothing at it is neither ready nor back', async (t) => {
    const r = await rig(t, {}, { host: ownLoopbackAddress() });
    assert.deepEqual(r.link.status, { level: 'warning', text: 'no answer (no HTTP)' });
    r.show(PIXELS);
    await r.says(/unreachable/);
    r.release();
    await r.says(/no answer/);
    assert.equal(r.logs.length, 1);
  });

  test('a device that comes and goes is unreachable, then streams, and is logged once', async (t) => {
    const r = await rig(t);
    r.show(PIXELS);
    for (let round = 0; round < 3; round++) {
      await r.shows(PIXELS);
      await r.says(/streaming/);
      await r.wled.powerOff();
      await r.says(/unreachable/);
      await r.pass(8000);
      assert.equal(r.link.status.level, 'error');
      await r.wled.powerOn();
    }
    await r.shows(PIXELS);
    assert.equal(r.logs.length, 2);
    assert.match(r.logs.join('|'), /unreachable.*\|.*is back/);
  });

  for (const http of Object.keys(HTTP_FAULTS)) {
    test(`frames flow while HTTP is "${http}", and the count is learnt when it mends`, async (t) => {
      const r = await rig(t, { http });
      r.show(PIXELS);
      await r.shows(PIXELS);
      assert.deepEqual(
        [r.link.ledCount, r.link.status.text],
        [undefined, 'streaming DRGB (no HTTP)'],
      );
      r.wled.http = 'ok';
      await r.reach(() => r.link.ledCount === 60);
      assert.deepEqual(r.logs, []);
    });
  }

  test('a name is looked up once, and again when the device has moved', async (t) => {
    const resolve = t.mock.fn(async (wled) => wled.host);
    const r = await rig(t, {}, { host: 'shelf.test' }, resolve);
    r.show(PIXELS);
    await r.pass(10_000);
    assert.equal(resolve.mock.callCount(), 1);
    await r.wled.reboot(ownLoopbackAddress());
    await r.shows(PIXELS, 3000);
  });

  test('a name that is not found yet is tried until it is', async (t) => {
    let known = false;
    const resolve = async (wled) => (known ? wled.host : Promise.reject(new Error('ENOTFOUND')));
    const r = await rig(t, {}, { host: 'shelf.test' }, resolve);
    r.show(PIXELS);
    await r.pass(60_000, 500);
    assert.match(r.link.status.text, /name not found/);
    assert.equal(r.logs.length, 1);
    await assert.rejects(r.link.command({ on: true }), /unreachable/);
    known = true;
    await r.shows(PIXELS, 11_000);
  });

  test('when another WLED takes over the address, the name leads back to ours', async (t) => {
    const r = await rig(t, {}, { host: 'shelf.test' }, async (wled) => wled.host);
    r.show(PIXELS);
    await r.shows(PIXELS);
    const { host } = r.wled;
    await r.wled.reboot(ownLoopbackAddress());
    const other = await startVirtualWled({
      host,
      ports: r.wled.ports,
      mac: 'other',
      clock: r.clock,
    });
    t.after(() => other.close());
    await r.shows(PIXELS, 10_000);
  });
});
