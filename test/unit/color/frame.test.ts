import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runInNewContext } from 'node:vm';
import { parseLightCommand } from '../../../lib/color/light-command';
import { ledCountOf, MAX_LEDS, samplesOf } from '../../../lib/frame/frame';
import { parseFrame } from '../../../lib/frame/parse-frame';
import { parseUpdate, updateParts } from '../../../lib/frame/parse-update';
import { decodePayload } from '../../../lib/frame/payload';
import { fc } from '../../support/property';

const summary = (frame) =>
  `${frame.fill ? 'fill' : 'leds'} ${frame.channels}x${frame.depth} ${[...samplesOf(frame)]}`;
const read = (payload, info?) => summary(parseFrame(payload, info));
const refuses = (parse, cases) => {
  for (const [message, payload, info] of cases) {
    assert.throws(() => parse(payload, info), { name: 'InputError', message });
  }
};

describe('parseFrame', () => {
  it('reads every form of a picture', () => {
    const numbers = [255, 0, 0, 0, 0, 255];
    const forms = [
      Buffer.from(numbers),
      numbers,
      numbers.join(', '),
      Buffer.from(numbers.join()),
      JSON.stringify(Buffer.from(numbers)),
      Uint8ClampedArray.from(numbers),
      Float32Array.from(numbers),
      Uint8Array.from(numbers).buffer,
      runInNewContext(`new Uint8Array([${numbers}])`),
      Uint32Array.of(0xff0000, 0x0000ff),
      [0xff0000, 0x0000ff],
      ['red', { r: 0, g: 0, b: 255 }],
      Buffer.from(' [[255,0,0],"#00f"]'),
    ];
    for (const form of forms) assert.equal(read(form), 'leds 3x8 255,0,0,0,0,255');
  });

  it('fills the strip with one colour', () => {
    assert.equal(read('red', { channels: 4, depth: 16, fill: false }), 'fill 3x8 255,0,0');
    assert.equal(read([1, 2, 3, 4]), 'fill 4x8 1,2,3,4');
    assert.equal(read({ state: 'ON', color: 'red', brightness: 51 }), 'fill 3x8 51,0,0');
    for (const off of ['OFF', Buffer.from('off'), false, { state: 'OFF', color: 'red' }]) {
      assert.equal(read(off), 'fill 3x8 0,0,0');
    }
  });

  it("shows the colour of WLED's state, and of the existing WLED node's message", () => {
    const seg = (color, rest = {}) => ({ seg: [{ col: [color, [0, 0, 0]], fx: 0 }], ...rest });
    for (const [payload, shown] of [
      [{ state: 'on', brightness: 128, color1: [255, 128, 4] }, '3x8 128,64,2'],
      [{ brightness: 255, color1: [255, 128, 4], color2: [1, 2, 3], effect: 5 }, '3x8 255,128,4'],
      [seg([255, 128, 4]), '3x8 255,128,4'],
      [seg([255, 128, 4, 0], { on: true, bri: 128, transition: 7 }), '3x8 128,64,2'],
      [seg([255, 128, 4], { on: false }), '3x8 0,0,0'],
      [seg('FF800410'), '4x8 255,128,4,16'],
      [{ state: { seg: { col: ['FF8004'] } }, info: {} }, '3x8 255,128,4'],
    ]) {
      assert.equal(read(payload), `fill ${shown}`, JSON.stringify(payload));
    }
    assert.equal(parseLightCommand(seg([1, 2, 3], { transition: 7 })).transition, 0.7);
  });

  it('follows msg.frame', () => {
    assert.equal(read(Buffer.from([1, 2, 3, 4]), { channels: 4, fill: true }), 'fill 4x8 1,2,3,4');
    assert.equal(
      read(Buffer.from([9, 1, 1, 2, 0, 3, 0]).subarray(1), { depth: 16 }),
      'leds 3x16 257,2,3',
    );
    assert.equal(read(Uint16Array.of(1000, 2, 3)), 'leds 3x16 1000,2,3');
    assert.equal(read([1000, 2, 3], { depth: 16 }), 'fill 3x16 1000,2,3');
    assert.equal(read(['red', [1, 2, 3, 4]]), 'leds 4x8 255,0,0,0,1,2,3,4');
  });

  it('shares a Buffer, and copies a typed array that its maker may draw in again', () => {
    const buffer = Buffer.alloc(6);
    assert.equal(parseFrame(buffer).data, buffer);
    for (const array of [new Uint8Array(6), new Uint16Array(3)]) {
      const frame = parseFrame(array, { depth: 16 });
      array.fill(9);
      assert.equal(summary(frame), 'leds 3x16 0,0,0');
    }
  });

  it('names what is wrong', () => {
    refuses(parseFrame, [
      [/10 bytes, but its length must be a multiple of 3/, Buffer.alloc(10)],
      [/7 numbers, but its length must be a multiple of 3/, Array(7).fill(1)],
      [/at least one LED/, []],
      [/at least one LED/, Buffer.alloc(0)],
      [/Item 4 is NaN, but must be from 0 to 255/, [0, 0, 0, 0, NaN, 0]],
      [/Item 5 is 256/, [0, 0, 0, 0, 0, 256]],
      [/Item 0 is -1/, Int8Array.of(-1, 0, 0)],
      [/LED 1: "gren" is not a colour/, ['red', 'gren']],
      [/msg.frame is {channels: 5}/, Buffer.alloc(15), { channels: 5 }],
      [/one LED of 3/, Buffer.alloc(6), { fill: true }],
      [/no whole colour to show/, { state: 'ON', brightness: 9 }],
      [/"hello" is not a colour or a frame/, 'hello'],
      [/"hello there".* not a colour or a frame/, Buffer.from('hello there')],
      [/undefined is not a colour or a frame/, undefined],
    ]);
  });

  it('takes the longest frame and refuses more', () => {
    const longest = JSON.stringify(Array(MAX_LEDS).fill({ r: 255, g: 255, b: 255 }));
    assert.equal(ledCountOf(parseFrame(longest)), MAX_LEDS);
    refuses(parseFrame, [
      [/at most 65536 LEDs/, Buffer.alloc(3 * MAX_LEDS + 3)],
      [/at most 65536 LEDs/, new Array(2 ** 32 - 1)],
      [/at most 2097152/, 'x'.repeat(3e6)],
      [/nested more than 64 deep/, '['.repeat(1e5) + ']'.repeat(1e5)],
    ]);
  });
});

describe('decodePayload', () => {
  it('takes a Buffer for text if it spells something', () => {
    for (const text of [
      'ON',
      'OFF',
      'red',
      '#ff8800',
      '255,0,100',
      'not_home',
      '21.5',
      'rgb(300,0,0)',
    ]) {
      assert.equal(decodePayload(Buffer.from(`${text}\n`)), text);
    }
    assert.deepEqual(decodePayload(Buffer.from('{"name":"Küche"}')), { name: 'Küche' });
    assert.equal(
      decodePayload(Buffer.from('plasma'), undefined, (word) => word === 'plasma'),
      'plasma',
    );
    assert.throws(() => decodePayload(Buffer.from('{"state":"ON",')), /not valid JSON/);
  });

  it('never does with msg.frame', () => {
    const red = Buffer.from('red');
    assert.equal(decodePayload(red, {}), red);
  });

  it('takes every grey and every steady printable colour for pixels', () => {
    const marks = [...Buffer.from('{}[]":,. \n#01af-')];
    const pixels = marks.flatMap((r) => marks.flatMap((g) => marks.map((b) => [r, g, b])));
    for (let grey = 0; grey < 256; grey++) pixels.push([grey, grey, grey]);
    for (const pixel of pixels) {
      for (const leds of [3, 30]) {
        const frame = Buffer.alloc(leds * 3, Buffer.from(pixel));
        assert.equal(decodePayload(frame), frame);
      }
    }
  });

  it('takes dark LEDs for pixels, not for spaces around a word', () => {
    for (const dark of [
      [32, 32, 32],
      [10, 10, 10],
      [13, 10, 9],
    ]) {
      for (const lit of ['fff', 'f00', 'red', '123', '[1]', '"a"', 'ff8800']) {
        for (const at of [0, 30, 180 - lit.length]) {
          const strip = Buffer.alloc(180, Buffer.from(dark));
          strip.write(lit, at);
          assert.equal(decodePayload(strip), strip, `${lit} on ${dark}`);
        }
      }
    }
    const greys = Buffer.from('   fff   ');
    assert.equal(decodePayload(greys), greys);
    assert.equal(decodePayload(Buffer.from(' fff\r\n')), 'fff');
    assert.deepEqual(decodePayload(Buffer.from('{"on":true}'.padEnd(30))), { on: true });
  });

  it('takes random printable pixels for pixels', () => {
    const printable = fc.array(fc.integer({ min: 32, max: 126 }), { minLength: 30, maxLength: 90 });
    fc.assert(
      fc.property(printable, (bytes) => Buffer.isBuffer(decodePayload(Buffer.from(bytes)))),
    );
  });
});

describe('parseUpdate', () => {
  const edit = (payload) => {
    const { start, count, color } = parseUpdate(payload).edit;
    return `${start}+${count} ${summary(color)}`;
  };

  it('reads edits and release', () => {
    assert.equal(edit('300,1,2,3'), '300+1 fill 3x8 1,2,3');
    assert.equal(edit(Buffer.from('2, 5, 1, 2, 3')), '2+4 fill 3x8 1,2,3');
    assert.equal(edit({ start: 2, count: 3, color: [1, 2, 3, 4] }), '2+3 fill 4x8 1,2,3,4');
    assert.equal(edit('{"Start":"7","Colour":"off"}'), '7+1 fill 3x8 0,0,0');
    for (const word of [' Release ', Buffer.from('release')]) {
      assert.deepEqual(parseUpdate(word), { kind: 'release' });
    }
  });

  it('names what is wrong with an edit', () => {
    refuses(parseUpdate, [
      [/last LED of an edit is "2", but must be a whole number from 5/, '5,2,0,0,0'],
      [/first LED of an edit is "-1"/, '-1,0,0,0'],
      [/Blue is "256"/, '1,0,0,256'],
      [/count of an edit is 0/, { start: 1, count: 0, color: 'red' }],
      [/must be one colour/, { start: 1 }],
      [/must be one colour/, { start: 1, color: ['red', 'blue'] }],
    ]);
  });

  it('reads back what updateParts wrote, whatever the bytes spell', () => {
    const shape = fc.record({ channels: fc.constantFrom(3, 4), depth: fc.constantFrom(8, 16) });
    fc.assert(
      fc.property(shape, fc.constantFrom('red', 'off', '[1]', '\0\xff'), (info, text) => {
        const data = Buffer.alloc((info.channels * info.depth) / 8, text, 'latin1');
        const frame = { ...info, data, fill: true };
        const edit = { start: 3, count: 2, color: frame };
        for (const update of [
          { kind: 'frame', frame },
          { kind: 'edit', edit },
          { kind: 'release' },
        ]) {
          const parts = updateParts(update);
          assert.deepEqual(parseUpdate(parts.payload, parts.frame), update);
        }
      }),
    );
  });

  it('answers anything with a whole frame or an InputError', () => {
    const keys =
      'r g b w h s v l a x y hue sat color rgb xy ct start count state brightness type data __proto__';
    const words = fc.constantFrom(
      'red',
      'Buffer',
      'on',
      '1,2,3',
      'hsl(',
      '50%',
      '#',
      'rgb()',
      '1e9K',
    );
    const anything = fc.anything({
      key: fc.constantFrom(...keys.split(' ')),
      values: [
        words,
        fc.nat(300),
        fc.double(),
        fc.string(),
        fc.constantFrom(null, undefined, true, Symbol()),
      ],
      withTypedArray: true,
      withBigInt: true,
      withSparseArray: true,
      withNullPrototype: true,
      withMap: true,
      maxDepth: 3,
    });
    const check = (payload, info) => {
      try {
        parseLightCommand(payload);
      } catch (error) {
        assert.equal(error.name, 'InputError', error.stack);
      }
      let update;
      try {
        update = parseUpdate(payload, info);
      } catch (error) {
        return assert.equal(error.name, 'InputError', error.stack);
      }
      const leds = ledCountOf(update.frame ?? update.edit.color);
      assert.ok(Number.isInteger(leds) && leds > 0);
    };
    fc.assert(fc.property(anything, fc.option(anything, { freq: 2 }), check), { numRuns: 3000 });
  });

  it('survives an edit that contains itself', () => {
    const cyclic = { start: 0 };
    cyclic.color = cyclic;
    assert.throws(() => parseUpdate(cyclic), { name: 'InputError' });
  });
});
