import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { encodeAda, encodeAwa, encodeLbapa, encodeTpm2 } from '../../../lib';
import { encodeLevels } from '../../../lib/adalight/encoders';
import { parseIntelHex } from '../../../lib/adalight/flash/intel-hex';
import { encodeFrame, frameLength } from '../../../lib/adalight/framing';
import { hasLostFrames, hasRestarted } from '../../../lib/adalight/glowline/heartbeat';
import { crc16, encodeCommand, parseReply } from '../../../lib/adalight/glowline/messages';
import { Inbox } from '../../../lib/adalight/inbox';
import { parseAddress } from '../../../lib/adalight/port/address';
import { PROTOCOLS } from '../../../lib/adalight/protocols';
import { readLinkSettings } from '../../../lib/adalight/settings';
import { Fields } from '../../../lib/base/fields';
import { Signal } from '../../../lib/base/signal';
import { deepFrame } from '../../../sim/pico/host';
import { adaFrame, awaFrame } from '../../../sim/uno/host';
import { fc } from '../../support/property';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const anyPixels = fc
  .integer({ min: 1, max: 400 })
  .chain((leds) => fc.uint8Array({ minLength: 3 * leds, maxLength: 3 * leds }));

describe('encoders', () => {
  const two = hex('ff0000 010203');

  test('give the known frames', () => {
    assert.deepEqual(encodeAda(two), hex('416461 0001 54 ff0000 010203'));
    assert.deepEqual(encodeAwa(two), hex('417761 0001 54 ff0000 010203 060a11'));
    assert.deepEqual(
      encodeAwa(two, { limit: 255, red: 160, green: 160, blue: 160 }),
      hex('417741 0001 54 ff0000 010203 ffa0a0a0 e7e505'),
    );
    assert.deepEqual(encodeAwa(hex('3e0000')), hex('417761 0000 55 3e0000 3ebaaa'));
    assert.deepEqual(encodeLbapa(two), hex('416461 0002 57 00000000 ffff0000 ff010203 00000000'));
    assert.deepEqual(encodeTpm2(two), hex('c9da 0006 ff0000 010203 36'));
  });

  test('end LBAPA with a zero byte for every 16 LEDs', () => {
    const frame = encodeLbapa(Buffer.alloc(3 * 97, 7));
    assert.deepEqual(frame.subarray(-8), hex('07 00000000000000'));
  });

  test("agree with the simulator's own, up to the longest frame", () => {
    const agree = (pixels) => {
      assert.ok(encodeAda(pixels).equals(adaFrame(pixels)));
      assert.ok(encodeAwa(pixels).equals(awaFrame(pixels)));
      const levels = Uint16Array.from(pixels, (value, at) => 256 * value + pixels.at(-at));
      assert.ok(encodeLevels(levels).equals(deepFrame(levels)));
    };
    fc.assert(fc.property(anyPixels, agree), { numRuns: 50 });
    agree(Buffer.alloc(3 * 65_536, 254));
  });

  test('give frames as long as the pacing takes them to be', () => {
    const calibrations = fc.constantFrom(undefined, { limit: 1, red: 2, green: 3, blue: 4 });
    const property = (pixels, protocol, calibration) => {
      const framing = { protocol, calibration };
      assert.equal(encodeFrame(framing, pixels).length, frameLength(framing, pixels.length / 3));
    };
    fc.assert(fc.property(anyPixels, fc.constantFrom(...PROTOCOLS), calibrations, property));
  });

  test('refuse what a header cannot count', () => {
    assert.throws(() => encodeAda(Buffer.alloc(0)), /has 0 bytes/);
    assert.throws(() => encodeAwa(Buffer.alloc(4)), /has 4 bytes, but AWA takes 3 for each/);
    assert.throws(() => encodeLbapa(Buffer.alloc(3 * 65_536)), /1 to 65535 LEDs/);
    assert.throws(() => encodeTpm2(Buffer.alloc(3 * 21_846)), /1 to 21845 LEDs/);
  });
});

describe("the firmware's messages", () => {
  test('match the examples of its protocol page', () => {
    assert.equal(crc16(Buffer.from('123456789')), 0x29b1);
    assert.equal(String(encodeCommand('identify')), '#01f1d1\n');
    assert.equal(String(encodeCommand('commitScene', hex('0002445f'))), '#050002445f3629\n');
    assert.deepEqual(parseReply('\xf8#830053c4'), { code: 3, status: 0, results: hex('') });
  });

  test('a damaged reply, or the echo of a command, is no reply', () => {
    assert.equal(parseReply('#830153c4'), undefined);
    assert.equal(parseReply('#050002445f3629'), undefined);
  });

  test('are found after any noise, however the bytes are split', () => {
    const property = (noise, size) => {
      const received = new Signal();
      const inbox = new Inbox(received);
      const bytes = Buffer.concat([noise, Buffer.from('Ada\n#8600ac31\n')]);
      for (let at = 0; at < bytes.length; at += size) received.emit(bytes.subarray(at, at + size));
      assert.deepEqual([inbox.greeter, inbox.lastReply.code], ['sketch', 6]);
    };
    const noise = fc.uint8Array({ maxLength: 1500, size: 'max' });
    fc.assert(fc.property(noise, fc.integer({ min: 1, max: 600 }), property));
  });
});

describe('Intel HEX', () => {
  const record = (address, type, data) => {
    const bytes = [data.length, address >> 8, address & 255, type, ...data];
    const sum = bytes.reduce((a, b) => a + b);
    return `:${Buffer.from([...bytes, -sum]).toString('hex')}\r\n`;
  };
  const END = ':00000001FF\n';

  test('gives back what was written, with gaps erased', () => {
    const property = (first, gap, second) => {
      const text = record(first.length + gap, 0, second) + record(0, 0, first) + END;
      const expected = Buffer.concat([first, Buffer.alloc(gap, 0xff), second]);
      assert.deepEqual(parseIntelHex(text), expected);
    };
    const data = fc.uint8Array({ minLength: 1, maxLength: 32 });
    fc.assert(fc.property(data, fc.nat(500), data, property));
  });

  test('refuses a damaged file', () => {
    const good = record(0, 0, [1, 2]);
    assert.throws(() => parseIntelHex(good), /cut short/);
    assert.throws(() => parseIntelHex(good.replace('0102', '0103') + END), /Line 1.*checksum/);
    assert.throws(() => parseIntelHex(`${good}:0200\n${END}`), /Line 2.*not a whole/);
    assert.throws(() => parseIntelHex(record(0, 4, [0, 1]) + END), /larger chips/);
  });
});

describe("a board's 32-bit counters", () => {
  const beat = (uptime, arrived = 0, sent = 0) => ({
    uptime,
    greetingCount: 1,
    framesArrived: arrived,
    framesSent: { least: sent, most: sent },
  });

  test('tell of a restart, but not when the uptime wraps after 49 days', () => {
    assert.equal(hasRestarted(beat(2 ** 31), beat(500)), true);
    assert.equal(hasRestarted(beat(2 ** 32 - 1500), beat(500)), false);
  });

  test('tell of lost frames, also across their wrap', () => {
    const before = beat(0, 2 ** 32 - 40);
    assert.equal(hasLostFrames(before, beat(1, 60, 100)), false);
    assert.equal(hasLostFrames(before, beat(1, 40, 100)), true);
  });
});

describe('settings', () => {
  const read = (fields) => readLinkSettings(new Fields({ path: 'COM3', ...fields }));

  test('an address is a port, or tcp:// with a host and a port number', () => {
    assert.deepEqual(parseAddress(' /dev/ttyUSB0 '), { kind: 'serial', path: '/dev/ttyUSB0' });
    const { host, port } = parseAddress('TCP://[::1]:2000');
    assert.deepEqual([host, port], ['::1', 2000]);
    for (const bad of ['tcp://a', 'tcp://a:0', 'tcp://a:65536', 'http://a:80', 'a\0b', 7]) {
      assert.equal(parseAddress(bad), undefined, String(bad));
    }
  });

  test('a wrong field is named, with what is accepted', () => {
    assert.throws(() => read({ path: '' }), /No port is chosen/);
    assert.throws(() => read({ path: 'tcp://a' }), /"path" is "tcp:\/\/a".*tcp:\/\/host:port/);
    assert.throws(() => read({ protocol: 'dmx' }), /auto, ada, awa, lbapa, tpm2/);
    assert.throws(() => read({ boardScene: 'color', boardColor: 'blurple' }), /blurple/);
  });

  test('calibration is sent only if some of it is given', () => {
    assert.equal(read({ whiteLimit: '' }).calibration, undefined);
    const { calibration } = read({ whiteLimit: '50', whiteBlue: 112 });
    assert.deepEqual(calibration, { limit: 128, red: 255, green: 255, blue: 112 });
  });
});
