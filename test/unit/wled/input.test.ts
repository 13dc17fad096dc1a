import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Fields } from '../../../lib/base/fields';
import { MAX_LEDS } from '../../../lib/frame/frame';
import * as ours from '../../../lib/index';
import { Receiver } from '../../../lib/wled/input/receiver';
import { readInputSettings } from '../../../lib/wled/input/settings';
import { FakeClock } from '../../support/fake-clock';
import { fc } from '../../support/property';
import { pattern } from '../../support/udp';

function listen(fields = {}) {
  const clock = new FakeClock();
  const [updates, frames, warnings] = [[], [], []];
  const receiver = new Receiver(readInputSettings(new Fields(fields)), {
    clock,
    log: { warn: (text) => warnings.push(text), log: assert.fail, error: assert.fail },
    onUpdate(update) {
      updates.push(update);
      if (update.frame) frames.push(update.frame.data);
    },
    onStatusChange: () => undefined,
  });
  /** Packets that arrive together, and then a pause. */
  const feed = (packets, pause = 20, sender = '192.0.2.7') => {
    for (const packet of packets) receiver.receive(Buffer.from(packet), sender);
    clock.advance(pause);
  };
  return { clock, receiver, updates, frames, warnings, feed };
}

const chunks = (data, size) =>
  Array.from({ length: Math.ceil(data.length / size) }, (_, n) =>
    data.subarray(n * size, (n + 1) * size),
  );
const word = (number) => [number >> 8, number & 255];

describe('what real senders send', () => {
  const [FIRST, SECOND] = [pattern(1000), pattern(1000, 3, 5)];

  test("LedFx's DNRGB in parts of 489 makes one frame each, with no wait after the first", () => {
    const { feed, frames } = listen();
    const parts = (pixels) =>
      chunks(pixels, 489 * 3).map((part, n) => [4, 1, ...word(n * 489), ...part]);
    feed(parts(FIRST));
    feed(parts(SECOND), 0);
    assert.deepEqual(frames, [FIRST, SECOND]);
  });

  test("Hyperion's TPM2.NET in parts of 170 bytes is joined, and dropped if one is lost", () => {
    const { feed, frames } = listen();
    const parts = (pixels) =>
      chunks(pixels, 170).map((part, n, all) => [
        0x9c,
        0xda,
        ...word(part.length),
        n + 1,
        all.length,
        ...part,
        0x36,
      ]);
    feed(parts(SECOND).slice(1));
    feed(parts(FIRST));
    feed(parts(FIRST).slice(0, -1));
    feed(parts(SECOND));
    assert.deepEqual(frames, [FIRST, SECOND]);
  });

  test("Prismatik's runs of changes are painted over the picture, also after a long silence", () => {
    const { feed, frames } = listen({ timeout: 1 });
    feed([[4, 255, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4]], 60_000);
    feed([
      [4, 255, 0, 0, 7, 7, 7],
      [4, 255, 0, 2, 8, 8, 8],
    ]);
    assert.deepEqual([frames.length, [...frames[1]]], [2, [7, 7, 7, 2, 2, 2, 8, 8, 8, 4, 4, 4]]);
  });

  test('a header alone repeats the frame, so that nothing downstream falls idle', () => {
    const { feed, frames } = listen();
    for (const packet of [
      [2, 2],
      [1, 2, 1, 5, 5, 5],
      [1, 2],
      [4, 2, 0, 0],
    ])
      feed([packet]);
    assert.deepEqual(frames, Array(3).fill(Buffer.of(0, 0, 0, 5, 5, 5)));
  });

  test('DDP waits for the push, or for the next frame from a sender that never pushes', () => {
    const { feed, frames } = listen({ protocol: 'ddp' });
    const unpushed = (pixels) => ours.encodeDdp(pixels, 3).map((packet) => packet.fill(0x40, 0, 1));
    feed(unpushed(FIRST), 500);
    assert.deepEqual(frames, []);
    feed(unpushed(SECOND));
    feed([[0x41, 0, 0x0b, 1, 0, 0, 0, 0, 0, 0]]);
    feed([[0x51, 0, 0x0b, 1, 0, 0, 0, 0, 0, 3, 9, 9, 9, 9, 1, 2, 3]]);
    assert.deepEqual(frames, [FIRST, SECOND, Buffer.of(1, 2, 3)]);
  });

  test("Hyperion's DDP is RGBW despite the extra bit in its data type", () => {
    const { feed, updates } = listen({ protocol: 'ddp' });
    feed([[0x41, 0, 0x9b, 1, 0, 0, 0, 0, 0, 4, 1, 2, 3, 4]]);
    assert.deepEqual([updates[0].frame.channels, [...updates[0].frame.data]], [4, [1, 2, 3, 4]]);
  });

  test('the sync messages of real WLEDs are not counted as faults', () => {
    const { feed, updates, receiver } = listen();
    feed([Buffer.alloc(41), [0x9c, 0xaa]]);
    assert.deepEqual([updates, receiver.dropped.malformed], [[], 0]);
  });
});

test('whatever we encode comes out as it went in', () => {
  const WAYS = [
    ['wled', 3, 256, (pixels) => [ours.encodeWarls(pixels, 2)]],
    ['wled', 3, 486, (pixels) => [ours.encodeDrgb(pixels, 2)]],
    ['wled', 4, 364, (pixels) => [ours.encodeDrgbw(pixels, 2)]],
    ['wled', 3, 3000, (pixels) => ours.encodeDnrgb(pixels, 2)],
    ['wled', 4, 3000, (pixels) => ours.encodeDnrgbw(pixels, 2)],
    ['wled', 3, 484, (pixels) => ours.encodeTpm2Net(pixels)],
    ['ddp', 3, 3000, (pixels) => ours.encodeDdp(pixels, 3)],
    ['ddp', 4, 3000, (pixels) => ours.encodeDdp(pixels, 4)],
    ['raw', 4, 364, (pixels) => [pixels]],
  ];
  const cases = fc
    .constantFrom(...WAYS)
    .chain((way) => fc.tuple(fc.constant(way), fc.integer({ min: 1, max: way[2] })));
  fc.assert(
    fc.property(cases, ([[protocol, channels, , encode], ledCount]) => {
      const { feed, updates } = listen({ protocol, rgbw: true });
      const data = pattern(ledCount, channels);
      feed(encode(data), 200);
      assert.deepEqual(updates, [
        { kind: 'frame', frame: { data, channels, depth: 8, fill: false } },
      ]);
    }),
  );
});

describe('the end of a stream', () => {
  for (const [fields, packet, after] of [
    [{}, [2, 3, 1, 1, 1], 3000],
    [{ protocol: 'raw' }, [1, 1, 1], 2500],
    [{ timeout: 10 }, [2, 255, 1, 1, 1], 10_000],
  ]) {
    test(`comes ${after} ms after ${packet} with ${JSON.stringify(fields)}`, () => {
      const { feed, updates, clock } = listen(fields);
      feed([packet], after - 1);
      assert.equal(updates.length, 1);
      clock.advance(1);
      assert.deepEqual([updates[1], clock.pendingTimers], [{ kind: 'release' }, 0]);
    });
  }

  test('takes with it a frame that was waiting for its turn', () => {
    const { feed, updates, clock } = listen({ fps: 1 });
    feed(
      [
        [2, 9, 1, 1, 1],
        [2, 9, 2, 2, 2],
        [2, 0],
      ],
      5000,
    );
    assert.deepEqual(
      [updates.map(({ kind }) => kind), clock.pendingTimers],
      [['frame', 'release'], 0],
    );
  });

  test('never comes by silence with timeout 0, and the stream after an exit starts black', () => {
    const { feed, updates, frames } = listen({ timeout: 0 });
    feed([[2, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3]], 1e6);
    feed([
      [2, 0],
      [2, 0],
      [1, 1, 1, 9, 9, 9],
    ]);
    assert.deepEqual(
      updates.map(({ kind }) => kind),
      ['frame', 'release', 'frame'],
    );
    assert.deepEqual([...frames[1]], [0, 0, 0, 9, 9, 9]);
  });
});

describe('limits', () => {
  test('a flood is thinned to the rate, ends on its newest frame and changes none already sent', () => {
    const { feed, frames, clock } = listen({ fps: 10 });
    for (let n = 0; n < 1000; n++) feed([[2, 2, ...word(n), 0]], 1);
    clock.advance(100);
    assert.ok(frames.length >= 11 && frames.length <= 12, `${frames.length} frames`);
    assert.deepEqual([frames[0].readUInt16BE(0), frames.at(-1).readUInt16BE(0)], [0, 999]);
  });

  test('a jittery source at just the rate loses nothing', () => {
    const { feed, frames } = listen({ fps: 50 });
    for (let n = 0; n < 100; n++) feed([[2, 2, n, 0, 0]], n % 2 ? 16 : 24);
    assert.equal(frames.length, 100);
  });

  test('an LED count pads and cuts', () => {
    const { feed, frames } = listen({ ledCount: 2 });
    feed([[2, 2, 1, 1, 1]]);
    feed([
      [4, 2, 0, 1, 2, 2, 2, 3, 3, 3],
      [4, 2, 200, 0, 4, 4, 4],
    ]);
    assert.deepEqual(frames.slice(0, 2), [
      Buffer.of(1, 1, 1, 0, 0, 0),
      Buffer.of(1, 1, 1, 2, 2, 2),
    ]);
  });

  test('only listed senders are heard, and the others are mentioned once', () => {
    const { feed, frames, receiver, warnings } = listen({
      senders: '192.0.2.7, 198.51.100.0/24 2001:db8::/32',
    });
    const senders = ['192.0.2.7', '192.0.2.70', '198.51.100.9', '2001:db8::1', '2001:db9::1'];
    senders.forEach((sender, n) => feed([[2, 2, n, 0, 0]], 20, sender));
    assert.deepEqual(
      frames.map(([n]) => n),
      [0, 2, 3],
    );
    assert.deepEqual([receiver.dropped.unlisted, warnings.length], [2, 1]);
  });

  for (const fields of [
    { senders: '192.0.2.7/33' },
    { senders: 'tv' },
    { senders: ':::1' },
    { bind: '1.2.3' },
  ]) {
    test(`${JSON.stringify(fields)} is refused`, () =>
      assert.throws(() => listen(fields), /must be/));
  }

  for (const [protocol, packets] of Object.entries({
    wled: [
      [],
      [2],
      [9, 2, 1, 1, 1],
      [2, 2, 1, 1],
      [1, 2, 0, 1, 1],
      [4, 2, 0],
      [4, 2, 255, 255, 1, 1, 1, 2, 2, 2],
      [0x9c, 0xda, 0, 9, 1, 1, 1, 1, 1],
      [0x9c, 0xda, 0, 3, 2, 1, 1, 1, 1],
      [0x9c, 0xda, 3, 132, 1, 255, ...pattern(300)],
    ],
    raw: [[], [1, 2, 3, 4]],
    ddp: [
      [0x41],
      [0x01, 0, 11, 1, 0, 0, 0, 0, 0, 0],
      [0x41, 0, 11, 1, 0, 0, 0, 0, 0, 6, 1, 2, 3],
      [0x41, 0, 11, 1, 255, 255, 255, 0, 0, 3, 1, 2, 3],
    ],
  })) {
    test(`malformed ${protocol} packets are counted and dropped`, () => {
      const { feed, updates, receiver, warnings } = listen({ protocol });
      feed(packets, 1000);
      assert.deepEqual([updates, warnings.length], [[], 1]);
      assert.match(receiver.status.text, new RegExp(`, ${packets.length} malformed`));
    });
  }

  test('no run of packets throws, makes a bad frame or spoils the next good one', () => {
    const byte = fc.oneof(fc.constantFrom(0, 1, 2, 3, 255), fc.nat(255));
    const bytes = (minLength, maxLength = minLength) => fc.array(byte, { minLength, maxLength });
    const packet = fc.oneof(
      bytes(0, 20),
      fc.tuple(fc.nat(6), bytes(0, 16)).map((parts) => parts.flat()),
      fc
        .tuple(bytes(2), bytes(0, 12))
        .map(([place, data]) => [0x9c, 0xda, 0, data.length, ...place, ...data]),
      fc
        .tuple(
          fc.constantFrom(0x40, 0x41, 0x51),
          fc.constantFrom(0x0b, 0x1b),
          fc.nat(4),
          bytes(2),
          bytes(0, 12),
        )
        .map(([flags, type, high, low, data]) => [
          flags,
          0,
          type,
          1,
          0,
          high,
          ...low,
          0,
          data.length,
          ...data,
        ]),
    );
    const GOOD = {
      wled: [2, 2, 1, 2, 3],
      raw: [1, 2, 3],
      ddp: ours.encodeDdp(Buffer.of(1, 2, 3), 3)[0],
    };
    const runs = fc.array(fc.tuple(packet, fc.nat(30)), { maxLength: 40, size: 'max' });
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(GOOD)), runs, (protocol, run) => {
        const { feed, updates, frames, receiver, clock } = listen({ protocol });
        for (const [datagram, pause] of run) feed([datagram], pause);
        feed([GOOD[protocol], GOOD[protocol]]);
        assert.deepEqual([...frames.at(-1)], [1, 2, 3]);
        for (const { frame } of updates.filter((update) => update.frame)) {
          const ledCount = frame.data.length / frame.channels;
          assert.ok(Number.isInteger(ledCount) && ledCount >= 1 && ledCount <= MAX_LEDS);
        }
        receiver.close();
        assert.equal(clock.pendingTimers, 0);
      }),
      { numRuns: 500 },
    );
  });
});
