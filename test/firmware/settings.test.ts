import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import {
  adaFrame,
  ask,
  awaFrame,
  COMMAND,
  commandLine,
  configure,
  crc16,
  settingsBytes,
  START_TIME,
  storeScene,
  uint16,
} from '../../sim/uno/host';
import { Uno } from '../../sim/uno/uno';
import {
  assertBetween,
  boardWith,
  identify,
  noise,
  picture,
  powerCycle,
  show,
  solid,
} from './board';

const WARM = [200, 100, 20];
const LAMP = { ledCount: 5, idleScene: 'color', idleColor: WARM, idleTimeout: 2 } as const;
const FADE = 1100;
/** What firmware 1.0.0 stored. Every later release must read it. */
const FORMAT_1 =
  '0100000900020001c200000f00ff9329000000cdb8ffffffffffffff' +
  '0101000300050001c200006402ff932901f400cfa2ffffffffffffff' +
  '010002d71cffffff010203040506';

describe('commands', () => {
  test('a blank board tells its limits and defaults', () => {
    const { limits, sceneLeds, settings } = identify(boardWith());
    assert.deepEqual(
      [...limits],
      [1, 1, 1, 0, 1, 15, ...uint16(500), ...uint16(320), 0, 30, 132, 128],
    );
    assert.deepEqual([sceneLeds, settings], [0, settingsBytes({})]);
  });

  test("the manual's examples get the replies that it gives", () => {
    const manual = readFileSync(require.resolve('../../docs/firmware-protocol.md'), 'utf8');
    const examples = [...manual.matchAll(/`(#\w+)` +\| `(#\w+)`/g)];
    assert.equal(examples.length, 5);
    const uno = boardWith();
    for (const [, request, reply] of examples) {
      uno.send(`${request}\n`);
      uno.drain(150);
      assert.equal(uno.read().toString().replace('Ada\n', ''), `${reply}\n`);
    }
  });

  test('bad commands are refused, and change nothing', () => {
    const uno = boardWith();
    const withByte = (at, value) => settingsBytes({}).with(at, value);
    assert.equal(ask(uno, 99).status, 1);
    for (const [code, args] of [
      [COMMAND.identify, [0]],
      [COMMAND.setSettings, settingsBytes({ ledCount: 9 }).slice(0, -1)],
      [COMMAND.setSettings, settingsBytes({ ledCount: 501 })],
      ...[9599, 460_800, 921_600, 1_500_000, 2_000_001].map((baud) => [
        COMMAND.setSettings,
        settingsBytes({ baud }),
      ]),
      ...[withByte(2, 4), withByte(3, 6), withByte(10, 3), withByte(16, 2)].map((bytes) => [
        COMMAND.setSettings,
        bytes,
      ]),
      [COMMAND.writeScene, [...uint16(320), 1, 2, 3]],
      [COMMAND.writeScene, [255, 255, 1, 2, 3]],
      [COMMAND.writeScene, [0, 0, 1, 2]],
      [COMMAND.commitScene, [...uint16(321), 0, 0]],
    ]) {
      assert.equal(ask(uno, code, args).status, 2, `${code}: ${args}`);
    }
    assert.equal(ask(uno, COMMAND.commitScene, [0, 1, 0, 0]).status, 3);

    const line = commandLine(COMMAND.setSettings, settingsBytes({ ledCount: 9 }));
    show(uno, line.replace('0009', '0008'), `#${'0'.repeat(300)}\n`, '#\n', '#ffff\n');
    assert.equal(uno.read().length, 0);
    assert.equal(uno.eeprom.writes, 0);
  });

  test('new settings restyle the picture, and black out LEDs that are no longer counted', () => {
    const uno = boardWith({ ledCount: 2 });
    show(uno, adaFrame(Buffer.from([1, 2, 3, 4, 5, 6])));
    configure(uno, { ledCount: 1, order: 'BGR' });
    uno.run(5);
    assert.deepEqual([...uno.frames.at(-1).wire], [3, 2, 1, 0, 0, 0]);
  });
});

describe('storage', () => {
  const OLD = { ledCount: 60, idleTimeout: 100, maxCurrent: 500 };
  const NEW = { ledCount: 299, strip: 'sk6812', idleColor: [1, 2, 3], maxCurrent: 3000 } as const;

  test('settings and scene outlast the power, and are written only when they change', () => {
    const uno = boardWith(OLD);
    configure(uno, NEW);
    storeScene(uno, picture(20));
    powerCycle(uno);
    const { settings, sceneLeds, sceneCrc } = identify(uno);
    assert.deepEqual([settings, sceneLeds, sceneCrc], [settingsBytes(NEW), 20, crc16(picture(20))]);
    const { writes } = uno.eeprom;
    configure(uno, NEW);
    storeScene(uno, picture(20));
    assert.equal(uno.eeprom.writes, writes);
  });

  test('the newest settings win when the sequence number wraps', () => {
    const slot = (sequence, ledCount) => {
      const record = [1, sequence, ...settingsBytes({ ledCount })];
      return Buffer.concat([Buffer.from([...record, ...uint16(crc16(record))])], 28);
    };
    for (const [first, second, newest] of [
      [254, 255, 2],
      [0, 255, 1],
    ]) {
      const uno = new Uno({ eeprom: Buffer.concat([slot(first, 1), slot(second, 2)]) });
      uno.run(START_TIME);
      assert.deepEqual(identify(uno).settings, settingsBytes({ ledCount: newest }));
    }
  });

  test('storage format 1 is read whole', () => {
    const eeprom = Buffer.from(FORMAT_1, 'hex');
    const uno = new Uno({ eeprom });
    uno.run(1000 + FADE);
    assert.deepEqual([...uno.frames.at(-1).wire], [3, 2, 1, 6, 5, 4, 0, 0, 0]);
    const stored = { ...OLD, ledCount: 3, order: 'BGR', idleScene: 'stored' } as const;
    assert.deepEqual(identify(uno).settings, settingsBytes(stored));
  });

  test('the EEPROM that firmware 1.0.0 wrote is read whole, and can be changed', () => {
    const eeprom = readFileSync(require.resolve('../fixtures/released/eeprom-1.0.0.bin'));
    const scene = Buffer.from(Array.from({ length: 72 }, (_, at) => at + 1));
    const stored = {
      ...{ ledCount: 24, order: 'BRG', baud: 460_800, idleTimeout: 90, idleScene: 'stored' },
      ...{ idleColor: [9, 8, 7], maxCurrent: 2500, wiringTest: true },
    } as const;
    const uno = new Uno({ eeprom, strip: { order: 'BRG' } });
    uno.run(1600 + FADE);
    assert.deepEqual([uno.pixels, identify(uno).settings], [scene, settingsBytes(stored)]);
    assert.equal(uno.eeprom.writes, 0);
    configure(uno, { ...stored, ledCount: 25 });
  });

  test('a power cut at any point of a save leaves the old settings or the new', () => {
    const before = boardWith({ ledCount: 7 });
    configure(before, OLD);
    const outcomes = new Set();
    for (let delay = 0; delay < 60; delay += 1.7) {
      const uno = new Uno({ eeprom: before.eeprom.memory });
      uno.run(START_TIME);
      uno.send(commandLine(COMMAND.setSettings, settingsBytes(NEW)));
      uno.drain(delay);
      powerCycle(uno);
      outcomes.add(String(identify(uno).settings));
    }
    assert.deepEqual([...outcomes], [String(settingsBytes(OLD)), String(settingsBytes(NEW))]);
  });

  test('a power cut while a scene is stored leaves the old one, none, or the new one', () => {
    const before = boardWith();
    storeScene(before, picture(2, 'old'));
    const fresh = picture(2, 'new');
    const outcomes = new Set();
    for (let delay = 0; delay < 50; delay += 1.7) {
      const uno = new Uno({ eeprom: before.eeprom.memory });
      uno.run(START_TIME);
      uno.send(commandLine(COMMAND.writeScene, [0, 0, ...fresh]));
      uno.send(commandLine(COMMAND.commitScene, [0, 2, ...uint16(crc16(fresh))]));
      uno.run(delay);
      powerCycle(uno);
      outcomes.add(identify(uno).sceneCrc);
    }
    assert.deepEqual([...outcomes], [crc16(picture(2, 'old')), 0, crc16(fresh)]);
  });

  test("another sketch's EEPROM gives the defaults", () => {
    for (const eeprom of [noise(1024), Buffer.alloc(1024), Buffer.alloc(1024, 1)]) {
      const uno = new Uno({ eeprom });
      uno.run(START_TIME);
      const { settings, sceneLeds } = identify(uno);
      assert.deepEqual([settings, sceneLeds], [settingsBytes({}), 0]);
    }
  });
});

describe('baud rate', () => {
  const RATES = [57_600, 115_200, 230_400, 250_000, 500_000, 1_000_000, 2_000_000];

  test('a new rate applies after the reply, and at the next start', () => {
    const uno = boardWith();
    uno.baud = 115_200;
    configure(uno, { baud: 500_000 });
    uno.baud = 500_000;
    assert.deepEqual(show(uno, adaFrame(picture(3))), [picture(3)]);
    powerCycle(uno);
    assert.equal(uno.read().toString(), 'Ada\n');
  });

  for (const stored of [9600, ...RATES]) {
    test(`a board set to ${stored} is found at every common rate, and stores nothing`, () => {
      const uno = boardWith({ baud: stored });
      for (const baud of RATES.filter((rate) => rate < 30 * stored)) {
        powerCycle(uno);
        uno.baud = baud;
        uno.send(Buffer.alloc(512, Buffer.from([0x0f, 0, 0, 0, 0])));
        uno.drain(60);
        assert.deepEqual(identify(uno).settings, settingsBytes({ baud: stored }), `at ${baud}`);
      }
      assert.equal(uno.eeprom.writes, 0);
    });
  }

  test('a stream of frames at another rate is enough', () => {
    for (const baud of RATES) {
      const uno = boardWith();
      uno.baud = baud;
      for (let seed = 0; seed < 6; seed++) show(uno, adaFrame(picture(60, seed)));
      assert.deepEqual(uno.pixels, picture(60, 5), `at ${baud}`);
    }
  });

  test('so is a plain colour, which may give no framing errors', () => {
    for (const baud of [1_000_000, 2_000_000]) {
      for (const color of [solid(20, [255, 0, 0]), solid(20, [255, 255, 255]), solid(20, WARM)]) {
        const uno = new Uno({ baud });
        while (uno.now < 5000 && !uno.pixels.includes(color)) show(uno, awaFrame(color));
        assert.ok(uno.pixels.includes(color), `at ${baud}`);
      }
    }
  });

  test('after garbled noise the board is back at its rate within a second', () => {
    const uno = boardWith({ ledCount: 3 });
    uno.baud = 500_000;
    show(uno, noise(1000));
    uno.run(1000);
    uno.baud = 115_200;
    assert.deepEqual(show(uno, adaFrame(picture(3))), [picture(3)]);
  });
});

describe('idle light', () => {
  const assertSteady = (levels: number[]) => {
    const steps = levels.slice(1).map((level, at) => level - levels[at]);
    const direction = Math.sign(levels.at(-1) - levels[0]);
    assert.ok(
      steps.length > 20 && steps.every((step) => step * direction >= 0 && Math.abs(step) < 16),
      String(levels),
    );
  };

  test('with no host it fades in after power-up, even if it never times out', () => {
    const uno = boardWith({ ...LAMP, idleTimeout: 0 });
    uno.run(1000 + FADE);
    assertSteady(uno.frames.map(({ pixels }) => pixels[0]));
    assert.deepEqual(uno.pixels, solid(5, WARM));
  });

  test('a blank board goes dark 15 s after the last frame', () => {
    const uno = boardWith();
    show(uno, adaFrame(solid(3, [255, 255, 255])));
    uno.run(14_900);
    assert.equal(uno.frames.length, 1);
    uno.run(100 + FADE);
    assertSteady(uno.frames.map(({ pixels }) => pixels[0]));
    assert.deepEqual(uno.pixels, solid(3, [0, 0, 0]));
  });

  test('a timeout of 0 and the hold command both keep the picture', () => {
    const [never, held] = [boardWith({ ...LAMP, idleTimeout: 0 }), boardWith(LAMP)];
    show(never, adaFrame(picture(5)));
    show(held, adaFrame(picture(5)), commandLine(COMMAND.hold));
    for (const uno of [never, held]) {
      uno.run(17_000);
      assert.deepEqual([uno.frames.length, uno.pixels], [1, picture(5)]);
    }
    show(held, adaFrame(picture(5)));
    held.run(2000 + FADE);
    assert.deepEqual(held.pixels, solid(5, WARM));
  });

  test('the longest strip fades from its last frame to a scene of 320 LEDs', () => {
    const uno = boardWith({ ledCount: 500, idleScene: 'stored', baud: 1_000_000 });
    storeScene(uno, picture(320));
    uno.run(50);
    show(uno, adaFrame(solid(500, [255, 255, 255])), commandLine(COMMAND.idleNow));
    uno.run(FADE);
    assertSteady(uno.frames.map(({ pixels }) => pixels[1499]));
    assert.deepEqual(uno.pixels, Buffer.concat([picture(320)], 1500));
  });

  test('a frame takes over in mid-fade, at once and for good', () => {
    const uno = boardWith({ ...LAMP, ledCount: 500, baud: 500_000 });
    for (const delay of [30, 37, 44, 51]) {
      show(uno, adaFrame(picture(500)), commandLine(COMMAND.idleNow));
      uno.run(delay);
      show(uno, adaFrame(picture(500, delay)));
      assert.deepEqual(uno.pixels, picture(500, delay));
    }
    uno.run(FADE);
    assert.deepEqual(uno.pixels, picture(500, 51));
  });

  test('noise, false headers, bad frames and commands do not keep it away', () => {
    const uno = boardWith({ ...LAMP, idleTimeout: 1, baud: 38_400 });
    show(uno, adaFrame(picture(5)));
    const bad = awaFrame(solid(5, [0, 0, 255])).fill(0, 21);
    for (let seed = 0; seed < 40; seed++) {
      for (const part of [noise(50, seed), bad, commandLine(COMMAND.counters)]) uno.send(part);
    }
    uno.send('Ada\xff\xff\x55');
    uno.send(noise(6000));
    uno.run(1000 + FADE);
    assert.ok(uno.backlog > 0);
    assert.deepEqual([uno.pixels, uno.eeprom.writes], [solid(5, WARM), 0]);
    assert.ok(uno.frames.every(({ pixels }) => pixels[2] !== 255));
  });

  test('it obeys the current limit, and gets its white on RGBW strips', () => {
    const uno = boardWith({
      ...LAMP,
      idleColor: [255, 255, 255],
      strip: 'sk6812',
      maxCurrent: 155,
    });
    uno.run(1000 + FADE);
    assert.deepEqual([...uno.pixels.subarray(0, 3)], [0, 0, 0]);
    assertBetween(uno.pixels[3], 124, 128);
  });

  test('the wiring test shows red, green and blue, unless a frame comes first', () => {
    const uno = boardWith({ ledCount: 1, wiringTest: true });
    uno.run(1600);
    const colors = uno.frames.map(({ pixels }) => pixels.toString('hex'));
    assert.deepEqual(colors, ['400000', '004000', '000040', '000000']);
    powerCycle(uno);
    show(uno, adaFrame(picture(1)));
    uno.run(1600);
    assert.deepEqual(uno.pixels, picture(1));
  });
});
