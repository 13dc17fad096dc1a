import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as ours from '../../../lib/index';
import { readConfig, readInfo, readState } from '../../../lib/wled/device';
import { parseHost } from '../../../lib/wled/host';
import { Chip } from '../../../sim/wled/chip';
import { ddpReceiver } from '../../../sim/wled/ddp-port';
import { dmxReceiver } from '../../../sim/wled/dmx-port';
import { quirksOf } from '../../../sim/wled/quirks';
import { FACTORY_SETTINGS } from '../../../sim/wled/settings';
import { syncReceiver } from '../../../sim/wled/sync-port';
import { FakeClock } from '../../support/fake-clock';
import { fc } from '../../support/property';
import { pattern } from '../../support/udp';

/** Hands packets straight to a virtual WLED's parser. */
function deliver(
  receiver,
  packets,
  { version = '16.0.1', ledCount = 1, channels = 3, ...settings } = {},
) {
  const result = { shown: undefined, crashed: false, clock: new FakeClock() };
  const chip = new Chip({
    ...{ version, ledCount, channels, quirks: quirksOf(version), clock: result.clock },
    settings: { ...FACTORY_SETTINGS, ...settings },
    onShow: (pixels) => (result.shown = pixels),
    onCrash: () => (result.crashed = true),
  });
  const receive = receiver(chip);
  for (const packet of packets) receive(Buffer.from(packet), '192.0.2.7');
  result.clock.advance(20);
  return { ...result, chip, pixels: result.shown && [...result.shown] };
}

describe('encoders', () => {
  const ID = Buffer.alloc(16, 7);
  for (const [name, receiver, channels, most, encode] of [
    ['DNRGB', syncReceiver, 3, 16_384, (pixels) => ours.encodeDnrgb(pixels, 2)],
    ['DNRGBW', syncReceiver, 4, 16_384, (pixels) => ours.encodeDnrgbw(pixels, 2)],
    ['TPM2.NET', syncReceiver, 3, 16_384, (pixels) => ours.encodeTpm2Net(pixels)],
    ['DDP', ddpReceiver, 3, 16_384, (pixels, n) => ours.encodeDdp(pixels, 3, n)],
    ['DDP RGBW', ddpReceiver, 4, 16_384, (pixels, n) => ours.encodeDdp(pixels, 4, n)],
    [
      'E1.31',
      dmxReceiver,
      3,
      2040,
      (pixels, n) => ours.encodeE131(pixels, { channels: 3, universe: 1 }, ID, n),
    ],
    [
      'Art-Net',
      dmxReceiver,
      3,
      2040,
      (pixels, n) => ours.encodeArtNet(pixels, { channels: 3, universe: 1 }, n),
    ],
  ]) {
    test(`${name} carries any length whole, in datagrams of at most 1460 bytes`, () => {
      const source = pattern(most, channels);
      const nearSplit = fc
        .tuple(fc.constantFrom(170, 360, 480, 484), fc.nat(4), fc.nat(2))
        .map(([size, parts, more]) => Math.max(size * parts + more, 1));
      fc.assert(
        fc.property(
          fc.oneof(nearSplit, fc.integer({ min: 1, max: most })),
          fc.nat(),
          (ledCount, frameNumber) => {
            const pixels = source.subarray(0, ledCount * channels);
            const packets = encode(pixels, frameNumber);
            assert.ok(packets.every(({ length }) => length <= 1460));
            assert.ok(
              pixels.equals(Buffer.from(deliver(receiver, packets, { ledCount, channels }).pixels)),
            );
          },
        ),
        { numRuns: 40 },
      );
    });
  }

  test('write the bytes that the protocols define', () => {
    const hex = (packets) =>
      [packets]
        .flat()
        .map((packet) => packet.toString('hex'))
        .join(' ');
    const one = Buffer.of(0xaa, 0xbb, 0xcc);
    assert.equal(hex(ours.encodeWarls(one, 2)), '010200aabbcc');
    assert.equal(hex(ours.encodeDrgb(one, 2)), '0202aabbcc');
    assert.equal(hex(ours.encodeDnrgb(one, 2)), '04020000aabbcc00');
    assert.equal(hex(ours.encodeDdp(one, 3, 15)), '41010b01000000000003aabbcc');
    assert.equal(hex(ours.encodeTpm2Net(one)), '9cda00030101aabbcc36');
    assert.equal(
      hex(ours.encodeArtNet(one, { channels: 3, universe: 258 })),
      '4172742d4e6574000050000e010002010004aabbcc00',
    );
  });

  test('refuse what one packet cannot hold', () => {
    assert.throws(() => ours.encodeWarls(pattern(257), 2), RangeError);
    assert.throws(() => ours.encodeDrgb(pattern(487), 2), RangeError);
    assert.throws(() => ours.encodeDrgbw(pattern(365, 4), 2), RangeError);
  });
});

describe('the virtual WLED lets a naive sender down as the real one does', () => {
  const [LIT, DARK] = [
    [1, 2, 3],
    [0, 0, 0],
  ];
  const ddp = (flags, type, ...data) => [flags, 0, type, 1, 0, 0, 0, 0, 0, data.length, ...data];
  for (const [quirk, receiver, packet, byVersion] of [
    ['a lone DNRGB LED', syncReceiver, [4, 2, 0, 0, ...LIT], { '0.14.4': LIT, '0.15.0': DARK }],
    ['DNRGBW', syncReceiver, [5, 2, 0, 0, ...LIT, 4, 0], { '0.15.5': undefined, '16.0.0': LIT }],
    [
      'DDP without a push',
      ddpReceiver,
      ddp(0x40, 0x0b, ...LIT),
      { '0.14.4': undefined, '0.15.0': LIT },
    ],
    ['a DDP query', ddpReceiver, ddp(0x43, 0x0b, ...LIT), { '0.15.0': LIT, '16.0.0': undefined }],
  ]) {
    test(quirk, () => {
      for (const [version, expected] of Object.entries(byVersion)) {
        assert.deepEqual(deliver(receiver, [packet], { version }).pixels, expected, version);
      }
    });
  }

  test('an empty WARLS packet', () => {
    const crashes = (version) => deliver(syncReceiver, [[1, 2]], { version }).crashed;
    assert.deepEqual(['0.14.0', '0.14.1'].map(crashes), [true, false]);
  });

  test('a long datagram', () => {
    const tail = (ledCount, board) =>
      deliver(syncReceiver, [[2, 2, ...Buffer.alloc(ledCount * 3, 9)]], {
        ledCount,
        board,
      }).pixels?.at(-1);
    assert.deepEqual(
      [tail(490, 'esp8266'), tail(490, 'esp32'), tail(491, 'esp8266')],
      [9, 0, undefined],
    );
  });

  test('timeout 255', () => {
    const { chip, clock } = deliver(syncReceiver, [
      [2, 255],
      [2, 1],
    ]);
    clock.advance(1e6);
    assert.equal(chip.stream.mode, 'UDP');
  });

  test('a short last TPM2.NET packet', () => {
    const packets = [
      [0x9c, 0xda, 0, 6, 1, 2, ...LIT, ...LIT, 0x36],
      [0x9c, 0xda, 0, 3, 2, 2, ...LIT, 0x36],
    ];
    assert.notDeepEqual(deliver(syncReceiver, packets, { ledCount: 4 }).pixels.slice(9), DARK);
  });
});

describe('reading', () => {
  test('a host as people paste it', () => {
    assert.deepEqual(parseHost(' http://wled.local/#Colors '), { name: 'wled.local' });
    assert.deepEqual(parseHost('http://[2001:db8::1]:8080/'), {
      name: '2001:db8::1',
      httpPort: 8080,
    });
    assert.deepEqual(parseHost('fe80::1%eth0'), { name: 'fe80::1%eth0' });
    for (const wrong of [
      '192.0.2',
      '192.0.2.256',
      '192.0.2.7:21324',
      'a b',
      'http://a:0',
      '1:2',
      7,
    ]) {
      assert.equal(parseHost(wrong), undefined, String(wrong));
    }
  });

  test('a reply with anything in it gives sound numbers or nothing', () => {
    const junk = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.integer());
    const some = (shape) => fc.oneof(junk, fc.record(shape));
    const reply = some({
      ver: junk,
      bri: junk,
      leds: some({ count: fc.oneof(junk, fc.nat(99)), lc: junk }),
      hw: some({ led: some({ ins: fc.array(some({ len: junk, type: fc.nat(50) })) }) }),
      if: some({ live: some({ timeout: junk, dmx: some({ addr: junk }) }) }),
    });
    fc.assert(
      fc.property(reply, (value) => {
        const [info, state, config] = [readInfo(value), readState(value), readConfig(value)];
        assert.ok(
          !info || (info.ledCount >= 1 && info.ledCount <= 65_536 && !Number.isNaN(info.release)),
        );
        assert.ok(!state || state.brightness <= 255);
        assert.ok(
          !config ||
            (config.timeout >= 100 && config.dmx.address <= 510 && config.showTime <= 65_536),
        );
      }),
    );
  });
});
