import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, test } from 'node:test';
import { Fields } from '../../../lib/base/fields';
import { ImageMapper } from '../../../lib/layout/image-mapper';
import {
  CABLINGS,
  CORNERS,
  DIRECTIONS,
  isRewiredMatrix,
  plainRowsLayout,
} from '../../../lib/layout/matrix';
import { planOf } from '../../../lib/layout/plan';
import { readLayout } from '../../../lib/layout/read-layout';
import { TYPESCRIPT } from '../../../scripts/paths';
import { fc } from '../../support/property';

const read = (fields) => readLayout(new Fields(fields));
const paste = (json, more = {}) => read({ kind: 'custom', json, ...more });
const current = ({ left, right, top, bottom }) => ({
  hmin: left,
  hmax: right,
  vmin: top,
  vmax: bottom,
});
const asHyperion = (layout) => JSON.stringify(layout.areas.map(current));

/** The LED numbers as they lie on a grid, with a dot where there is none. */
function picture({ areas }, width, height) {
  const rows = Array.from({ length: height }, () => Array(width).fill('.'));
  areas.forEach(({ left, right, top, bottom }, led) => {
    rows[Math.floor(((top + bottom) / 2) * height)][Math.floor(((left + right) / 2) * width)] =
      led.toString(16);
  });
  return rows.map((row) => row.join('')).join(' ');
}

describe('a matrix', () => {
  for (const [options, expected] of [
    [{}, '012 543'],
    [{ cabling: 'parallel' }, '012 345'],
    [{ direction: 'vertical' }, '034 125'],
    [{ corner: 'bottom-right' }, '345 210'],
    [{ corner: 'top-right', direction: 'vertical', cabling: 'parallel' }, '420 531'],
  ]) {
    test(`is wired as ${expected} with ${JSON.stringify(options)}`, () => {
      assert.equal(
        picture(read({ kind: 'matrix', width: 3, height: 2, ...options }), 3, 2),
        expected,
      );
    });
  }

  test('is rewired unless it lies in plain rows from the top left', () => {
    const plain = plainRowsLayout({ width: 3, height: 2 });
    assert.equal(picture(plain, 3, 2), '012 345');
    const snake = read({ kind: 'matrix', width: 3, height: 2 });
    const others = [read({ count: 6 }), read({ kind: 'frame', top: 2, left: 2 })];
    assert.deepEqual([plain, paste(asHyperion(plain)), ...others].filter(isRewiredMatrix), []);
    assert.ok([snake, paste(asHyperion(snake))].every(isRewiredMatrix));
  });

  test('gives each pixel of an image of its size to exactly one LED', () => {
    const side = fc.integer({ min: 1, max: 15 });
    const options = fc.record({
      width: side,
      height: side,
      cabling: fc.constantFrom(...CABLINGS),
      direction: fc.constantFrom(...DIRECTIONS),
      corner: fc.constantFrom(...CORNERS),
    });
    fc.assert(
      fc.property(options, ({ width, height, ...rest }) => {
        const layout = read({ kind: 'matrix', width, height, ...rest });
        assert.deepEqual(layout.image, { width, height });
        const image = Uint8Array.from({ length: width * height * 3 }, (_, at) => at / 3);
        assert.deepEqual(new ImageMapper(layout, width, height).map(image).sort(), image);
      }),
    );
  });
});

describe('a TV frame', () => {
  const frame = (options) =>
    read({ kind: 'frame', top: 4, right: 1, bottom: 4, left: 1, ...options });
  for (const [options, expected] of [
    [{}, '0123 9..4 8765'],
    [{ anticlockwise: true }, '9876 0..5 1234'],
    [{ start: 'bottom-left' }, '1234 0..5 9876'],
    [{ offset: -2 }, '2345 1..6 0987'],
    [{ gap: 2 }, '0123 7..4 6..5'],
    [{ gap: 2, start: 'gap' }, '2345 1..6 0..7'],
    [{ gap: 2, start: 'gap', anticlockwise: true }, '5432 6..1 7..0'],
    [{ gap: 1, gapStart: 0, start: 'bottom-right' }, '.567 4..8 3210'],
    [{ bottom: '', start: 'bottom-left' }, '1234 0..5 ....'],
  ]) {
    test(`is wired as ${expected} with ${JSON.stringify(options)}`, () => {
      assert.equal(picture(frame(options), 4, 3), expected);
    });
  }

  test('looks as far into the picture as its depths say', () => {
    const { areas } = frame({ depth: 20, sideDepth: 10 });
    assert.deepEqual(areas[0], { left: 0, right: 0.25, top: 0, bottom: 0.2 });
    assert.deepEqual(areas[4], { left: 0.9, right: 1, top: 0, bottom: 1 });
  });

  test('refuses a gap that does not fit, and no LEDs at all', () => {
    assert.throws(() => frame({ gap: 3, gapStart: 8 }), /gap of 3 from place 8/);
    assert.throws(() => read({ kind: 'frame' }), /has 0 LEDs/);
  });
});

test("the image has the size that Hyperion's would", () => {
  assert.deepEqual(read({ count: 60 }).image, { width: 60, height: 30 });
  assert.deepEqual(read({ count: 300 }).image, { width: 80, height: 40 });
  const sides = { top: 32, right: 18, bottom: 32, left: 18 };
  assert.deepEqual(read({ kind: 'frame', ...sides }).image, { width: 34, height: 20 });
});

describe('a pasted layout', () => {
  const AREAS = [
    { left: 0, right: 0.5, top: 0, bottom: 0.1 },
    { left: 0.5, right: 1, top: 0.25, bottom: 1 },
  ];
  const leds = AREAS.map(current);
  const text = JSON.stringify(leds, null, 2);
  const older = AREAS.map((area) => ({
    h: { min: area.left, max: area.right },
    v: { min: area.top, max: area.bottom },
  }));
  const oldest = AREAS.map((area, index) => ({
    index,
    hscan: { minimum: area.left, maximum: area.right },
    vscan: { minimum: area.top, maximum: area.bottom },
  }));

  for (const [form, pasted] of Object.entries({
    'in the current form': text,
    'in the older form': JSON.stringify(older),
    'in the oldest form, within its configuration': `// Generated\n{"device": {"leds": 2},\n"leds": ${JSON.stringify(oldest)}, "endOfJson": "endOfJson"}`,
    'within an export': JSON.stringify({ global: {}, instances: [{ id: 0, settings: { leds } }] }),
    'within a backup of the database': JSON.stringify({
      settings: [{ type: 'leds', config: text }],
    }),
    'with a byte-order mark and Windows line ends': `\ufeff${text.replaceAll('\n', '\r\n')}`,
    'with comments and trailing commas': `/* TV */ ${text.replaceAll('\n  }', ', // edge\n}').replace(/\n]/, ',]')} // end`,
    'cut out with its key': `/// LEDs\n"leds" : ${text},`,
    'without its brackets': text.slice(1, -1),
    'through a word processor': text.replace(/"(\w+)"/g, '“$1”').replaceAll(' ', '\u00a0'),
    'from a forum': '```json\n' + text + '\n```',
    'with numbers in quotes': text.replace(/[\d.]+/g, '"$&"'),
  })) {
    test(`is read ${form}`, () => assert.deepEqual(paste(pasted).areas, AREAS));
  }

  test('has its values clamped and put in order', () => {
    assert.deepEqual(paste('[{"hmin": 2, "hmax": 0.5, "vmin": -1, "vmax": 0.2}]').areas, [
      { left: 0.5, right: 1, top: 0, bottom: 0.2 },
    ]);
  });

  test('can be any instance of an export', () => {
    const json = JSON.stringify({
      instances: [leds, leds.slice(1)].map((leds) => ({ settings: { leds } })),
    });
    assert.deepEqual(paste(json, { instance: 1 }).areas, AREAS.slice(1));
    assert.throws(() => paste(json, { instance: 2 }), /last one in the pasted text is 1/);
  });

  test('is known for a strip, a frame or a matrix', () => {
    for (const fields of [
      { count: 30 },
      { kind: 'frame', top: 16, right: 9, left: 9 },
      { kind: 'frame', top: 20, bottom: 20 },
      { kind: 'matrix', width: 32, height: 8 },
    ]) {
      const { shape, image, areas } = read(fields);
      const pasted = paste(asHyperion({ areas }));
      assert.deepEqual([pasted.shape, pasted.image], [shape, image]);
    }
  });

  for (const [pasted, error] of [
    ['', /is empty, but must be a list of LEDs/],
    ['{"device": {}}', /must be a list of LEDs/],
    [text.slice(0, -9), /ends too soon/],
    [text.replace('0.25', '0,25'), /layout, line 11: /],
    [text.replace('"vmax": 1', '"vmx": 1'), /LED 1 .* needs numbers for vmin and vmax/],
    [Buffer.from(text, 'utf16le').toString(), /UTF-16/],
    ['['.repeat(1e6), /nested too deeply/],
    [' '.repeat(2e7) + text, /characters; 16000000 is the most/],
    [`{${Array.from({ length: 100_001 }, (_, key) => `"${key}":0`)}}`, /too many keys/],
  ]) {
    test(`is refused with ${error}`, () => assert.throws(() => paste(pasted), error));
  }

  test('is refused within a small heap, whatever fills its 16 million characters', () => {
    const script = `
      const { parseLenientJson } = require('./lib/base/lenient-json.ts');
      for (const filler of ['{},', '[],', '0,', '[', '{"a":', '\\\\n', ' ', '\\u00a0 ', '“']) {
        const text = '[' + (filler[0] === '\\\\' ? '"' : '') + filler.repeat(15_999_000 / filler.length);
        try { parseLenientJson(text, 'It'); } catch (error) { console.log(error.name); }
      }`;
    const options = ['--max-old-space-size=256', '--require', TYPESCRIPT, '-e', script];
    assert.equal(String(execFileSync(process.execPath, options)), 'InputError\n'.repeat(9));
  });

  test('is read or clearly refused, however it is damaged', () => {
    const damage = fc.tuple(fc.nat(text.length), fc.nat(12), fc.oneof(fc.string(), fc.json()));
    fc.assert(
      fc.property(damage, ([at, cut, filler]) => {
        let layout;
        try {
          layout = paste(text.slice(0, at) + filler + text.slice(at + cut));
        } catch (error) {
          return error.name === 'InputError';
        }
        return layout.areas.flatMap(Object.values).every((edge) => edge >= 0 && edge <= 1);
      }),
    );
  });
});

test('an LED gets the truncated mean of its area, and black for none', () => {
  const edge = fc.integer({ min: 0, max: 20 }).map((step) => step / 20);
  const leds = fc.array(fc.record({ hmin: edge, hmax: edge, vmin: edge, vmax: edge }), {
    minLength: 1,
  });
  const side = fc.integer({ min: 1, max: 12 });
  const bytes = fc.uint8Array({ minLength: 576, maxLength: 576 });
  fc.assert(
    fc.property(
      leds,
      side,
      side,
      fc.constantFrom(3, 4),
      bytes,
      (leds, width, height, stride, image) => {
        const layout = paste(JSON.stringify(leds));
        const range = (min, max, size) => {
          const first = Math.min(Math.round(min * size), size - 1);
          return Array.from(
            { length: Math.max(Math.round(max * size) - first, 1) },
            (_, step) => first + step,
          );
        };
        const expected = layout.areas.flatMap(({ left, right, top, bottom }) => {
          if (left === right || top === bottom) return [0, 0, 0];
          const pixels = range(top, bottom, height).flatMap((y) =>
            range(left, right, width).map((x) => y * width + x),
          );
          return [0, 1, 2].map((channel) =>
            Math.floor(
              pixels.reduce((sum, pixel) => sum + image[pixel * stride + channel], 0) /
                pixels.length,
            ),
          );
        });
        assert.deepEqual([...new ImageMapper(layout, width, height).map(image, stride)], expected);
      },
    ),
  );
});

test('a plan of any strip stays within its room', () => {
  for (const count of [1, 2, 60, 91, 300, 5000, 65_536]) {
    const { width, height, boxes } = planOf(read({ count }), { width: 400, height: 150 });
    assert.ok(width <= 400.001 && height <= 150.001, `${count}: ${width} × ${height}`);
    assert.ok(boxes.every((box) => box.width > 0 && box.y + box.height <= height + 0.001));
  }
});

test('in the plan of a frame, no LED hides another', () => {
  const layout = read({
    kind: 'frame',
    top: 16,
    right: 9,
    bottom: 16,
    left: 9,
    start: 'top-right',
  });
  const { boxes } = planOf(layout, { width: 400, height: 300 });
  const shared = (one, other, start, size) =>
    Math.min(one[start] + one[size], other[start] + other[size]) -
    Math.max(one[start], other[start]);
  for (const [led, one] of boxes.entries()) {
    for (const other of boxes.slice(0, led)) {
      assert.ok(
        Math.min(shared(one, other, 'x', 'width'), shared(one, other, 'y', 'height')) < 0.001,
      );
    }
  }
});

test('a short strip is drawn in one row, and a long one in equal rows', () => {
  const rowLengths = (count) => {
    const tops = planOf(read({ count }), { width: 256, height: 256 }).boxes.map(({ y }) => y);
    return [...new Set(tops)].map((top) => tops.filter((y) => y === top).length);
  };
  assert.deepEqual([60, 144, 300].map(rowLengths), [[60], [72, 72], [100, 100, 100]]);
});
