import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { readDeviceSettings } from '../../../lib/adalight/device';
import { askBoard } from '../../../lib/adalight/dialog-requests';
import { PortLender } from '../../../lib/adalight/port-lender';
import { GLOWLINE_BAUD_RATES } from '../../../lib/adalight/settings';
import { Fields } from '../../../lib/base/fields';
import { ask, COMMAND, commandLine, eepromWith, settingsBytes } from '../../../sim/uno/host';
import { Uno } from '../../../sim/uno/uno';
import { filled, Lockstep, PATH } from '../../unit/adalight/lockstep';
import { throughTelnet, unoBridgeBaud } from '../../unit/adalight/other-boards';

const RED = filled(10, [255, 0, 0]);
const GREEN = filled(10, [0, 255, 0]);
const BLACK = filled(10, [0, 0, 0]);

async function connected(stored = {}, fields = {}, options = {}) {
  const uno = new Uno({ eeprom: eepromWith({ ledCount: 10, ...stored }), ...options });
  const rig = new Lockstep(uno);
  const device = await rig.connect(fields);
  const shows = (pixels, patience?) => rig.until(() => uno.pixels.equals(pixels), patience);
  return { uno, rig, device, shows };
}

function storedSettings(uno) {
  // Lets a heartbeat's reply pass.
  uno.drain(20);
  return [...ask(uno, COMMAND.identify).results.subarray(21, 38)];
}

describe('with our firmware', () => {
  test("a colour sent at deploy fills the board's LEDs, by AWA", async () => {
    const uno = new Uno({ eeprom: eepromWith({ ledCount: 10 }), bootDelay: 1000 });
    const rig = new Lockstep(uno);
    const device = rig.device();
    device.link.open();
    device.show('red');
    assert.ok((await rig.until(() => uno.pixels.equals(RED))) < 1100);
    assert.ok(rig.written.some((bytes) => bytes.toString('latin1').startsWith('Awa')));
    assert.deepEqual([device.link.status.text, device.complaints()], ['connected (Glowline)', []]);
  });

  test('a board stored at another baud rate is recognised', async () => {
    for (const baudRate of GLOWLINE_BAUD_RATES) {
      const { device, shows } = await connected({}, { baudRate, bootDelay: 0.1 });
      device.show('red');
      await shows(RED);
      assert.deepEqual([device.link.ledCount, device.complaints()], [10, []], `at ${baudRate}`);
    }
  });

  test('and is found again within 3 s of a reset', async () => {
    const { uno, rig, device, shows } = await connected({}, { baudRate: 500_000, bootDelay: 0.1 });
    device.show('red');
    await rig.run(100);
    uno.cutPower();
    uno.powerOn();
    assert.ok((await shows(RED)) < 3000);
  });

  test('a board that starts after the boot delay is recognised then', async () => {
    const { rig, device, shows } = await connected({}, { bootDelay: 0 }, { bootDelay: 600 });
    assert.equal(device.link.status.text, 'connected (Ada)');
    device.show(RED);
    await rig.until(() => device.link.status.text === 'connected (Glowline)');
    await shows(RED);
    assert.deepEqual(device.complaints(), []);
  });

  test('an old greeting from a serial server does not hide the firmware', async () => {
    const uno = new Uno({ eeprom: eepromWith({ ledCount: 10 }), bootDelay: 1000 });
    const rig = new Lockstep(uno);
    const device = rig.device();
    device.link.open();
    device.show(RED);
    await rig.run(1);
    rig.receive('Ada\n');
    await rig.until(() => device.link.status.text === 'connected (Glowline)', 1200);
    assert.deepEqual(device.complaints(), []);
  });

  test('a still picture outlasts the shortest idle timeout', async () => {
    const { uno, rig, device } = await connected({ idleTimeout: 1 });
    device.show('red');
    await rig.run(2200);
    assert.ok(uno.frames.slice(-3).every(({ pixels }) => pixels.equals(RED)));
  });

  test('a reset is told, and the picture comes back at once', async () => {
    const { uno, rig, device, shows } = await connected();
    device.show('red');
    await rig.run(300);
    uno.cutPower();
    uno.powerOn();
    assert.ok((await shows(RED)) < 100);
    assert.equal(device.link.status.text, 'board restarted');
    assert.equal(device.complaints().length, 1);
  });

  test('a reset is told even if it comes at once and its greeting is lost', async () => {
    const rig = new Lockstep(new Uno());
    rig.resetsOnOpen = false;
    rig.board.run(2500);
    rig.board.read();
    const device = await rig.connect();
    rig.board.reset();
    rig.board.run(20);
    rig.board.read();
    await rig.until(() => device.link.status.text === 'board restarted', 3000);
  });

  test('a board that hangs is not taken for a silent sketch, and is told once', async () => {
    const { uno, rig, device, shows } = await connected();
    device.show('red');
    await shows(RED);
    uno.cutPower();
    assert.ok((await rig.until(() => device.link.status.level === 'error')) < 8000);
    await rig.run(8000, () => assert.equal(device.link.status.text, 'board not responding'));
    uno.powerOn();
    assert.ok((await shows(RED)) < 3000);
    assert.equal(device.complaints().length, 1);
  });

  for (const [onClose, left] of Object.entries({ idle: GREEN, black: BLACK, leave: RED })) {
    test(`closing with "${onClose}" holds past the idle timeout`, async () => {
      const idle = { idleTimeout: 1, idleScene: 'color', idleColor: [0, 255, 0] };
      const { uno, rig, device } = await connected(idle, { onClose });
      await rig.run(20, () => device.show('red'));
      await rig.finish(device.close());
      uno.run(1300);
      assert.deepEqual([uno.pixels, rig.clock.pendingTimers], [left, 0]);
    });
  }

  test('a frame just after a release is not undone by it', async () => {
    const { uno, rig, device, shows } = await connected();
    device.show('red');
    await shows(RED);
    device.show('release');
    device.show('lime');
    await rig.run(200);
    assert.deepEqual(uno.pixels, GREEN);
  });
});

describe('on a bad line or a busy computer', () => {
  test('frames that do not arrive are told, until they do', async () => {
    const { rig, device, shows } = await connected();
    rig.bridge.pass = throughTelnet;
    device.show('red');
    await rig.until(() => device.link.status.level === 'warning');
    assert.equal(device.link.status.text, 'losing frames');
    device.show('#800000');
    await shows(filled(10, [128, 0, 0]));
    await rig.until(() => device.link.status.level === 'active');
    assert.equal(device.complaints().length, 1);
    assert.match(device.complaints()[0], /lost.*raw mode/);
  });

  test('lag does not grow at 230400 baud, which an Uno runs 3.5% slow', async () => {
    const uno = new Uno({ eeprom: eepromWith({ baud: 230_400 }) });
    const rig = new Lockstep(uno);
    rig.bridge.baudFor = unoBridgeBaud;
    const device = await rig.connect({ baudRate: 230_400 });
    await rig.run(1500, () => device.show(filled(100, [1, 2, 3])));
    assert.ok(uno.backlog < 15, `${uno.backlog} ms wait for the wire`);
  });

  test('a board that is slow to answer gets its settings, with no alarm', async () => {
    const uno = new Uno();
    const rig = new Lockstep(uno);
    rig.bridge.pass = (bytes) => (rig.clock.now() < 2500 && bytes[0] === 0x23 ? [] : bytes);
    const device = await rig.connect({ boardLedCount: 10, bootDelay: 0.1 });
    device.show('red');
    await rig.until(() => device.link.ledCount === 10);
    assert.deepEqual(device.complaints(), []);
  });

  for (const isDeployed of [false, true]) {
    const which = isDeployed ? 'deployed' : 'new';
    test(`a ${which} board that is slow after flashing is not said to have other firmware`, async () => {
      const rig = new Lockstep(new Uno());
      const lender = new PortLender();
      const settings = readDeviceSettings(new Fields({ path: PATH }));
      if (isDeployed) lender.add(rig.device());
      await rig.finish(lender.lend(settings.link.address, 'flashing', async () => {}));
      rig.bridge.pass = (bytes) => (rig.clock.now() < 6000 ? [] : bytes);
      const { description } = await rig.finish(askBoard(settings, lender, rig.system), 20_000);
      assert.match(description, /^Glowline/);
    });
  }

  test('an answer that waits while the computer is busy is not taken for none', async () => {
    const rig = new Lockstep(new Uno());
    const device = rig.device({ boardLedCount: 10 });
    const statuses = new Set();
    device.link.statusChanged.subscribe(() => statuses.add(device.link.status.text));
    device.link.open();
    await rig.until(() => rig.written.length > 0);
    // Timers fire before what has arrived is read.
    rig.clock.stall(3000);
    rig.clock.advance(0);
    await rig.until(() => device.link.ready);
    assert.deepEqual([...statuses], ['connecting', 'connected (Glowline)']);
  });
});

/** The firmware as it behaves on Adafruit_NeoPixel, which draws with interrupts off. */
class DeafUno extends Uno {
  private deafUntil = 0;
  private line = '';

  constructor(private changeIdentity) {
    super({ eeprom: eepromWith({ ledCount: 100, baud: 500_000 }) });
  }

  override send(bytes) {
    const [start, byteTime] = [this.now + this.backlog, 10_000 / this.baud];
    const missed = Math.max(0, Math.ceil((this.deafUntil - start) / byteTime));
    super.send(bytes.subarray(missed), start + missed * byteTime);
    if (missed === 0 && bytes[0] === 0x41) this.deafUntil = this.now + this.backlog + 3.3;
  }

  override read() {
    this.line += super.read().toString('latin1');
    if (!this.line.endsWith('\n')) return Buffer.of();
    const said = this.line.replace(/#8100(\w+)\w{4}\n/, (_, results) =>
      commandLine(0x81, [0, ...this.changeIdentity([...Buffer.from(results, 'hex')])]),
    );
    this.line = '';
    return Buffer.from(said, 'latin1');
  }
}

for (const [name, changeIdentity] of Object.entries({
  'says so': (results) => results.with(38, 1),
  'is board 0 with firmware 1.0': (results) => results.slice(0, 38).with(4, 0),
})) {
  test(`a board that is deaf while it shows, and ${name}, misses nothing`, async () => {
    const uno = new DeafUno(changeIdentity);
    const rig = new Lockstep(uno);
    const device = await rig.connect({ baudRate: 500_000 });
    device.show(filled(100, [0, 0, 0]));
    await rig.run(1900);
    [rig.written] = [[], uno.takeFrames()];
    await rig.run(400, () => device.show(filled(100, [1, 2, 3])));
    await rig.run(30);
    const shown = uno.frames.filter(({ pixels }) => pixels[0] === 1).length;
    // One heartbeat, not repeated.
    assert.deepEqual([rig.written.length - shown, shown > 30], [1, true]);
  });
}

test('firmware 1.0.0 is still driven, set up and given a picture to store', async () => {
  const image = readFileSync(require.resolve('../../fixtures/released/glowline-uno-1.0.0.hex'));
  const fields = { baudRate: 1_000_000, bootDelay: 0.1, boardLedCount: 100, boardTimeout: 1 };
  const { uno, rig, device } = await connected({}, fields, { image: String(image) });
  assert.match(device.link.state.board.description, /Glowline 1\.0\.0/);
  [rig.written] = [[], uno.takeFrames()];
  await rig.run(300, () => device.show(filled(100, [1, 2, 3])));
  await rig.run(20);
  assert.equal(uno.frames.length, rig.written.length);
  device.show(RED);
  await rig.finish(device.command({ payload: { storeIdle: true } }));
  await rig.finish(device.close());
  uno.run(1100);
  assert.deepEqual([uno.pixels, device.complaints()], [Buffer.concat([RED], 300), []]);
});

describe('board settings', () => {
  const wishes = {
    boardStrip: 'apa102',
    boardLedCount: '12',
    boardOrder: 'BGR',
    boardTimeout: '60',
    boardScene: 'color',
    boardColor: 'blue',
    boardMaxCurrent: '900',
    boardWiringTest: 'false',
  };

  test('are written when they differ, and only then', async () => {
    const strip = { type: 'apa102', order: 'BGR' };
    const { uno, rig, device, shows } = await connected({ wiringTest: true }, wishes, { strip });
    device.show('#100800');
    await shows(filled(12, [16, 8, 0]));
    await rig.finish(device.close());
    assert.deepEqual(
      storedSettings(uno),
      settingsBytes({
        ...{ strip: 'apa102', ledCount: 12, order: 'BGR', idleTimeout: 60 },
        ...{ idleScene: 'color', idleColor: [0, 0, 255], maxCurrent: 900 },
      }),
    );

    rig.written = [];
    await rig.connect(wishes);
    assert.ok(!rig.written.some((bytes) => String(bytes).startsWith('#03')));
  });

  test('left empty leave the board alone', async () => {
    const stored = { order: 'BRG', idleTimeout: 7, idleScene: 'color', idleColor: [1, 2, 3] };
    const { uno } = await connected(stored, { boardTimeout: 9, boardOrder: '', boardColor: 'red' });
    assert.deepEqual(
      storedSettings(uno),
      settingsBytes({ ...stored, ledCount: 10, idleTimeout: 9 }),
    );
  });

  test('that the board cannot take are told, and frames still flow', async () => {
    const { device, shows } = await connected({}, { boardLedCount: 5000 });
    device.show('red');
    await shows(RED);
    assert.match(device.complaints().join(), /not written.*at most, not 5000/);
  });
});

describe('storeIdle', () => {
  const STORE = { payload: { storeIdle: true } };
  const picture = Buffer.from(Array.from({ length: 60 }, (_, at) => at + 1));
  const sceneOf = (uno) => ['off', 'color', 'picture'][storedSettings(uno)[10]];

  async function stored(fields) {
    const { uno, rig, device } = await connected({ ledCount: 20 }, fields);
    device.show(picture);
    await rig.finish(device.command(STORE));
    await rig.finish(device.close());
    const reconnect = async (again) => rig.finish((await rig.connect(again)).close());
    return { uno, reconnect };
  }

  test('makes the picture what the board shows with no computer', async () => {
    const { uno } = await stored({});
    uno.cutPower();
    uno.powerOn();
    uno.run(2500);
    assert.deepEqual(uno.pixels, picture);
  });

  const colored = { boardScene: 'color', boardColor: 'red' };
  for (const [before, after] of [
    [{}, { boardScene: 'color' }],
    [{ boardScene: 'off' }, colored],
    [colored, { boardScene: 'off' }],
  ]) {
    test(`outlasts the scene "${before.boardScene ?? ''}", until another is chosen`, async () => {
      const { uno, reconnect } = await stored(before);
      await reconnect({ ...before, boardTimeout: 5 });
      assert.equal(sceneOf(uno), 'picture');
      await reconnect(after);
      assert.equal(sceneOf(uno), after.boardScene);
    });
  }

  test('says what is wrong', async () => {
    const { rig, device } = await connected({ ledCount: 500 });
    await assert.rejects(device.command(STORE), /no picture/);
    await assert.rejects(device.command({ payload: { storeIdle: 1 } }), /is 1, but must be true/);
    device.show('red');
    await assert.rejects(device.command(STORE), /500 LEDs, but the board stores \d+ at most/);
    device.show(RED);
    const first = device.command(STORE);
    await assert.rejects(device.command(STORE), /still storing/);
    rig.unplug();
    await assert.rejects(first, /is gone/);
  });
});

describe('fed 1,000 frames a second, in simulated time', () => {
  for (const [baudRate, ledCount, duration] of [
    [115_200, 100, 2500],
    [115_200, 300, 2500],
    [500_000, 100, 1000],
    [1_000_000, 100, 2100],
  ]) {
    test(`${ledCount} LEDs at ${baudRate} baud: fast, fresh, and none skipped`, async (t) => {
      const { uno, rig, device } = await connected({ ledCount, baud: baudRate }, { baudRate });
      const start = uno.now;
      rig.written = [];
      uno.takeFrames();
      await rig.run(duration, () => {
        const stamp = Math.round(uno.now - start);
        device.show(filled(ledCount, [stamp >> 8, stamp & 255, 1]));
      });
      await rig.run(250);

      const frames = uno.frames.filter(({ pixels }) => pixels[2] === 1);
      const ageOf = ({ pixels, end }) => end - start - pixels.readUInt16BE(0);
      const frameTime = ((9 + 3 * ledCount) * 10_000) / baudRate;
      const interval = (frames.at(-1).end - frames[0].end) / (frames.length - 1);
      const lag = Math.max(...frames.slice(0, -1).map(ageOf)) / interval;
      t.diagnostic(
        `${(1000 / interval).toFixed(1)} fps, ${(frameTime / interval).toFixed(3)} of the wire, lag ${lag.toFixed(2)} frames`,
      );

      assert.equal(frames.length, rig.written.filter((bytes) => bytes[0] === 0x41).length);
      assert.equal(frames.at(-1).pixels.readUInt16BE(0), duration);
      // At 1000000 baud the strip is slower than the wire.
      assert.ok(baudRate < 1_000_000 ? frameTime / interval > 0.95 : 1000 / interval > 230);
      assert.ok(lag < 2);
    });
  }
});
