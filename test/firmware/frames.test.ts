import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { measureThroughput } from '../../bench/firmware';
import { adaFrame, ask, awaFrame, COMMAND, commandLine, storeScene } from '../../sim/uno/host';
import { Uno } from '../../sim/uno/uno';
import {
  assertBetween,
  assertOneWireTiming,
  boardWith,
  counters,
  identify,
  noise,
  picture,
  show,
  solid,
} from './board';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

describe('plain Adalight', () => {
  test('a blank board greets at start and each silent second, but not while bytes arrive', () => {
    const uno = new Uno({ baud: 115200 });
    uno.run(20);
    assert.equal(uno.read().toString(), 'Ada\n');
    uno.run(2050);
    assert.equal(uno.read().toString(), 'Ada\nAda\n');
    for (let sent = 0; sent < 4; sent++) {
      uno.send([0]);
      uno.run(600);
    }
    assert.equal(uno.read().length, 0);
  });

  test('a blank board shows frames of any length as GRB, and blacks out what it lit before', () => {
    const uno = new Uno({ baud: 115200 });
    uno.run(20);
    show(uno, hex('41 64 61 00 01 54 01 02 03 04 05 06'));
    assert.deepEqual(uno.frames[0].wire, hex('02 01 03 05 04 06'));
    assert.deepEqual(show(uno, adaFrame(hex('07 08 09'))), [hex('07 08 09 00 00 00')]);
    assert.deepEqual(show(uno, adaFrame(picture(500))), [picture(500)]);
  });

  test('frames shorter and longer than the strip are padded and cut', () => {
    const uno = boardWith({ ledCount: 500, baud: 1_000_000 });
    assert.deepEqual(show(uno, adaFrame(picture(3))), [Buffer.concat([picture(3)], 1500)]);
    assert.deepEqual(show(uno, adaFrame(picture(501))), [picture(500)]);
    assert.deepEqual(show(uno, awaFrame(picture(2000, 1))), [picture(500, 1)]);
  });

  test('a frame of 65,536 LEDs is read to its end', () => {
    const uno = boardWith({ ledCount: 4, baud: 1_000_000 });
    const huge = picture(65536);
    adaFrame(picture(4, 'decoy')).copy(huge, huge.length - 100);
    show(uno, adaFrame(picture(4, 2)));
    assert.deepEqual(show(uno, adaFrame(huge)), [picture(4)]);
    assert.deepEqual(show(uno, adaFrame(picture(4, 1))), [picture(4, 1)]);
  });
});

describe('AWA', () => {
  const good = hex('41 77 61 00 01 54 FF 00 00 01 02 03 06 0A 11');

  test('plain, calibrated and substituted checksums are taken', () => {
    const uno = boardWith();
    const calibrated = hex('41 77 41 00 01 54 FF 00 00 01 02 03 FF A0 A0 A0 E7 E5 05');
    assert.deepEqual(show(uno, good), [hex('FF 00 00 01 02 03')]);
    assert.deepEqual(show(uno, calibrated), [hex('FF 00 00 01 02 03')]);
    assert.deepEqual(show(uno, hex('41 77 61 00 00 55 3E 00 00 3E BA AA')), [hex('3E0000 000000')]);
  });

  test('no frame with a flipped bit is shown', () => {
    const uno = boardWith();
    const spoilt = Array.from({ length: 9 * 8 }, (_, bit) =>
      good.map((byte, at) => (at === 6 + (bit >> 3) ? byte ^ (1 << (bit % 8)) : byte)),
    );
    assert.deepEqual(show(uno, ...spoilt, awaFrame(picture(2))), [picture(2)]);
    assert.equal(counters(uno).rejected, spoilt.length);
  });
});

describe('strips', () => {
  for (const order of ['RGB', 'RBG', 'GRB', 'GBR', 'BRG', 'BGR']) {
    test(`colour order ${order}`, () => {
      const uno = boardWith({ order });
      show(uno, adaFrame(Buffer.from('RGB')));
      assert.equal(uno.frames[0].wire.toString(), order);
    });
  }

  test('SK6812 gets white derived, with calibration for the frame that carries it', () => {
    const uno = boardWith({ strip: 'sk6812' });
    const pixels = Buffer.from([200, 100, 50, 255, 255, 255]);
    const plain = Buffer.from([150, 50, 0, 50, 0, 0, 0, 255]);
    assert.deepEqual(show(uno, adaFrame(pixels)), [plain]);
    const [calibrated] = show(uno, awaFrame(pixels, [128, 255, 160, 100]));
    const exact = [180, 87, 42, 10, 155, 192, 216, 50];
    exact.forEach((value, at) => assertBetween(calibrated[at], value - 1, value + 1));
    assert.deepEqual(show(uno, awaFrame(pixels)), [plain]);
  });

  test('APA102 gets a start frame, full brightness and enough clocks at the end', () => {
    const uno = boardWith({ strip: 'apa102', order: 'BGR' });
    show(uno, adaFrame(hex('01 02 03 04 05 06')));
    assert.deepEqual(uno.frames[0].wire, hex('00000000 FF030201 FF060504 00000000 00'));
  });

  test('WS2801 is clocked at 1 MHz without a pause, and left 1 ms to latch', () => {
    const uno = boardWith({ strip: 'ws2801', order: 'RGB', baud: 1_000_000 });
    show(uno, ...[1, 2, 3, 4, 5].map((seed) => adaFrame(picture(30, seed))));
    assert.deepEqual(uno.pixels, picture(30, 5));
    assert.ok(uno.frames.length > 1);
    for (const { timing } of uno.frames) {
      assert.equal(timing.bit.min, 1);
      assertBetween(timing.gap.max, 0, 20, 'pause');
      assertBetween(timing.latch, 1000, Infinity, 'latch');
    }
  });

  for (const strip of ['ws2812', 'sk6812'] as const) {
    for (const idleScene of ['color', 'stored'] as const) {
      test(`${strip} pulses, gaps and latch hold under full traffic, fading to ${idleScene}`, () => {
        const uno = boardWith({
          strip,
          idleScene,
          ledCount: 40,
          baud: idleScene === 'color' ? 1_000_000 : 2_000_000,
          maxCurrent: 1500,
        });
        storeScene(uno, picture(20));
        for (let seed = 0; seed < 40; seed++) {
          const pixels = picture(38 + (seed % 3), seed).map((byte) => byte >> (seed % 2));
          uno.send(awaFrame(pixels, [200, 255, 160, 100]));
        }
        uno.send(commandLine(COMMAND.idleNow));
        uno.send(noise(10_000));
        uno.drain(5);
        assertOneWireTiming(uno);
        assert.ok(uno.frames.every(({ wire }) => wire.length === 40 * uno.strip.channels));
      });
    }
  }

  test('the current limit dims a frame to fit, and leaves a dim one alone', () => {
    const uno = boardWith({ ledCount: 100, maxCurrent: 1000, baud: 500_000 });
    const milliamps = (pixels) => 100 + (pixels.reduce((sum, byte) => sum + byte, 0) * 20) / 255;
    for (const pixels of [solid(100, [255, 255, 255]), solid(100, [255, 0, 0]), picture(100)]) {
      assertBetween(milliamps(show(uno, adaFrame(pixels))[0]), 950, 1000, 'current');
    }
    assert.deepEqual(show(uno, adaFrame(solid(100, [100, 10, 1]))), [solid(100, [100, 10, 1])]);
  });
});

describe('speed, in simulated time', () => {
  for (const protocol of ['Ada', 'AWA'] as const) {
    for (const leds of [100, 300, 500]) {
      test(`${protocol}, ${leds} LEDs, back to back at 500000 baud: every frame`, () => {
        const result = measureThroughput({ protocol, leds, baud: 500_000, paced: false }, 0.2);
        assert.deepEqual([result.skipped, result.wrong], [0, 0]);
        assertBetween(result.correct / result.wireLimit, 0.98, 1.02, 'share of the wire limit');
      });

      test(`${protocol}, ${leds} LEDs, back to back at 1000000 baud: whole or skipped`, () => {
        const result = measureThroughput({ protocol, leds, baud: 1_000_000, paced: false }, 0.15);
        assert.equal(result.wrong, 0);
        assertBetween(result.skipped, 1, 0.7 * result.sent, 'skipped');
      });
    }

    test(`${protocol}, paced at 1000000 baud: 240 and 80 frames a second`, () => {
      for (const leds of [100, 300]) {
        const result = measureThroughput({ protocol, leds, baud: 1_000_000, paced: true }, 0.6);
        assert.deepEqual([result.skipped, result.wrong], [0, 0]);
        assertBetween(result.correct, 24_000 / leds, result.wireLimit, 'frames a second');
      }
    });
  }

  for (const strip of ['ws2812', 'sk6812', 'ws2801', 'apa102'] as const) {
    test(`${strip} skips nothing at the pace that the board asks for`, () => {
      for (const [ledCount, maxCurrent] of [
        [10, 0],
        [500, 0],
        [500, 2000],
      ]) {
        const uno = boardWith({ strip, ledCount, maxCurrent, baud: 1_000_000 });
        const [start, period] = [uno.now + 5, identify(uno).period(ledCount)];
        for (let seed = 0; seed < 8; seed++) {
          uno.send(awaFrame(picture(ledCount, seed)), start + seed * period);
        }
        uno.drain(2 * period);
        assert.equal(uno.frames.length, 8, `${ledCount} LEDs, limit ${maxCurrent}`);
      }
    });
  }

  test("Hyperion's AWA preset, 2000000 baud and 25 frames a second, loses no frame", () => {
    for (const [leds, ledCount] of [
      [300, 0],
      [500, 0],
      [300, 100],
    ]) {
      const uno = boardWith({ ledCount, baud: 2_000_000 });
      const pictures = Array.from({ length: 8 }, (_, seed) => picture(leds, seed));
      pictures.forEach((pixels, at) => uno.send(awaFrame(pixels), uno.now + at * 40.01));
      uno.drain(30);
      const expected = pictures.map((pixels) => pixels.subarray(0, 3 * (ledCount || leds)));
      assert.deepEqual(
        uno.frames.map(({ pixels }) => pixels),
        expected,
      );
      assertOneWireTiming(uno);
    }
  });

  test('a flood at 2000000 baud shows frames whole or not at all', () => {
    for (const leds of [40, 300, 500]) {
      const result = measureThroughput({ protocol: 'Ada', leds, baud: 2e6, paced: false }, 0.1);
      assert.equal(result.wrong, 0);
      assertBetween(result.skipped, 1, result.sent - 2, 'skipped');
    }
  });

  test('commands between streamed frames cost no frame', () => {
    const uno = boardWith({ ledCount: 500, baud: 500_000 });
    const pictures = [1, 2, 3, 4].map((seed) => picture(500, seed));
    const stream = pictures.flatMap((pixels) => [awaFrame(pixels), commandLine(COMMAND.identify)]);
    uno.read();
    assert.deepEqual(show(uno, ...stream), pictures);
    assert.equal(uno.read().toString().match(/#81/g).length, 4);
  });

  test('the clock keeps time while frames stream', () => {
    const uno = boardWith({ ledCount: 300, baud: 500_000 });
    const offset = () => counters(uno).uptime - uno.now;
    const before = offset();
    show(uno, ...Array(60).fill(adaFrame(picture(300))));
    assertBetween(offset() - before, -3, 3, 'drift in ms');
  });
});

describe('recovery', () => {
  const next = picture(300, 'next');

  for (const [name, rubbish] of Object.entries({
    'a doubled letter': 'A',
    'half a magic word': 'Ad',
    'a false magic word': 'Ada',
    'a magic word and part of a count': 'Ada\0',
    "AWA's letters": 'Aw',
    'a bad header': 'Ada\x01\x2b\x00',
    "HyperSerial's request for statistics": 'Awa\x2a\xa2\x15',
    'half a command': '#03006',
    noise: noise(3000),
  })) {
    test(`the frame straight after ${name} is shown`, () => {
      const uno = boardWith({ ledCount: 300, baud: 500_000 });
      assert.deepEqual(show(uno, rubbish, adaFrame(next)), [next]);
    });
  }

  test('noise at 1000000 baud is read as fast as it comes', () => {
    const uno = boardWith({ ledCount: 300, baud: 1_000_000 });
    assert.deepEqual(show(uno, noise(20_000), adaFrame(next)), [next]);
    assert.equal(counters(uno).overflows, 0);
  });

  test('a frame may pause for 40 ms, and is dropped after 50, even behind a frame', () => {
    const uno = boardWith({ ledCount: 300, baud: 500_000 });
    const frame = adaFrame(picture(300));
    const afterPause = (pause, cut, rest) => {
      uno.send(Buffer.concat([frame, frame.subarray(0, cut)]));
      uno.drain(pause);
      return show(uno, rest);
    };
    for (const cut of [4, 20, 450, 905]) {
      assert.deepEqual(afterPause(40, cut, frame.subarray(cut)), [picture(300)]);
      assert.deepEqual(afterPause(50, cut, adaFrame(next)), [next]);
    }
    assert.equal(counters(uno).stalled, 4);
  });

  test('frames that overflow the inbox during an EEPROM write are lost whole', () => {
    const uno = boardWith({ ledCount: 300, baud: 500_000 });
    const pictures = Array.from({ length: 12 }, (_, seed) => picture(300, seed));
    const slowCommand = commandLine(COMMAND.writeScene, [0, 0, ...picture(16)]);
    const shown = show(uno, slowCommand, ...pictures.map(adaFrame));
    assert.ok(shown.every((pixels) => pictures.some((sent) => sent.equals(pixels))));
    assert.deepEqual(uno.pixels, pictures[11]);
    assert.ok(counters(uno).overflows > 0);
    assert.equal(ask(uno, COMMAND.hold).status, 0);
  });
});
