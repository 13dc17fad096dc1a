import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Fields } from '../../../lib/base/fields';
import { geometryOf } from '../../../lib/effects/drawing/geometry';
import { ImageMapper } from '../../../lib/layout/image-mapper';
import { blacklistedLeds } from '../../../lib/layout/layout';
import { isRewiredMatrix } from '../../../lib/layout/matrix';
import { planOf } from '../../../lib/layout/plan';
import { readLayout } from '../../../lib/layout/read-layout';
import { fc } from '../../support/property';

const read = (fields) => readLayout(new Fields(fields));
const paste = (json, more = {}) =>
  read({ kind: 'custom', json: typeof json === 'string' ? json : JSON.stringify(json), ...more });

/** The lit LEDs' numbers where built-in effects take them to be, with a dot where there is none. */
function picture(layout) {
  const { steps, lanes, step, lane } = geometryOf(layout, false);
  const rows = Array.from({ length: lanes }, () => Array(steps).fill('.'));
  const dark = blacklistedLeds(layout);
  step.forEach((column, led) => {
    if (!dark.includes(led)) rows[lane[led]][column] = led.toString(16);
  });
  return rows.map((row) => row.join('')).join(' ');
}

describe('panels', () => {
  const tiled = (options) =>
    read({ kind: 'matrix', width: 4, height: 4, panelWidth: 2, panelHeight: 2, ...options });
  for (const [options, expected] of [
    [{}, '0145 3276 89cd bafe'],
    [{ panelCabling: 'snake' }, '0145 3276 cd89 feba'],
    [{ panelDirection: 'vertical', cabling: 'parallel' }, '0189 23ab 45cd 67ef'],
    [{ panelCorner: 'bottom-right', direction: 'vertical' }, 'cf8b de9a 4703 5612'],
    [{ panelHeight: '' }, '0189 32ba 45cd 76fe'],
  ]) {
    test(`are wired as ${expected} with ${JSON.stringify(options)}`, () =>
      assert.equal(picture(tiled(options)), expected));
  }

  test('must fill the matrix', () =>
    assert.throws(() => tiled({ panelWidth: 3 }), /Panels of 3 × 2 do not fill a matrix of 4 × 4/));
});

describe("WLED's ledmap.json", () => {
  for (const [pasted, expected, fields] of [
    [{ n: 'Sign', width: 3, height: 2, map: [2, -1, 0, 1, 3, -1] }, '2.0 13.'],
    [{ width: 4, height: 2, map: [-1, 0, -1, 1, -1, -1, -1, -1] }, '.0.1 ....'],
    [{ map: [1, 2, -1, 0] }, '12.0'],
    [{ map: [1, 2, 65535, 0] }, '12 .0', { width: 2, height: 2 }],
    [{ width: '2', map: ['1', '0', '2', '3'] }, '10 23'],
    [{ width: 3, height: 2, map: [2, 1, 0] }, '210 345'],
    ['```json\n“map”: [1, 2, 0,], // mine\n```', '120'],
    ['[1, 2, 0]', '120'],
    ['1, 2, 0', '120'],
  ]) {
    test(`${JSON.stringify(pasted)} is ${expected}`, () =>
      assert.equal(picture(paste(pasted, fields)), expected));
  }

  test('leaves the LEDs that it does not name dark', () => {
    const layout = paste({ width: 2, height: 2, map: [0, 1, 4, 3] });
    assert.deepEqual([layout.areas.length, blacklistedLeds(layout)], [5, [2]]);
  });

  test('gives each LED the pixel of its place', () => {
    const leds = Array.from({ length: 12 }, (_, led) => led);
    const maps = fc.shuffledSubarray(leds, { minLength: 12 });
    fc.assert(
      fc.property(maps, fc.constantFrom(1, 3, 4, 12), (map, width) => {
        const image = Uint8Array.from(map.flatMap((led) => [led, 0, 0]));
        const shown = new ImageMapper(paste({ width, map }), width, 12 / width).map(image);
        assert.deepEqual([...shown.filter((_, at) => at % 3 === 0)], leds);
      }),
    );
  });

  test('is drawn by places, also as a strip', () => {
    const { boxes } = planOf(paste({ map: [1, -1, 0] }), { width: 30, height: 30 });
    assert.deepEqual([boxes[0].x, boxes[1].x], [20, 0]);
  });

  for (const [pasted, error] of [
    [{ map: [0, 1.5] }, /Place 1 of the layout is 1.5/],
    [{ map: [0, 1e9] }, /Place 1 of the layout is 1000000000/],
    [{ map: [-1, -1] }, /has 0 LEDs/],
    [{ width: 2, height: 1, map: [0, 1, 2] }, /3 places, but says that it is 2 × 1/],
    [{ width: 60_000, height: 60_000, map: [0] }, /from 1 to 65536/],
  ]) {
    test(`is refused with ${error}`, () => assert.throws(() => paste(pasted), error));
  }
});

describe("WLED's 2d-gaps.json", () => {
  const GAPS = [1, -1, 1, 1, 1, 0];

  test('skips missing LEDs and darkens unused ones, along the wire of the matrix', () => {
    const size = { width: 3, height: 2 };
    assert.equal(picture(paste(GAPS, size)), '0.1 43.');
    assert.equal(picture(paste(GAPS, { ...size, cabling: 'parallel' })), '0.1 23.');
    assert.equal(picture(paste(GAPS, { ...size, panelWidth: 1 })), '0.3 12.');
    assert.equal(paste(GAPS, size).areas.length, 5);
  });

  test("must have the matrix's size", () =>
    assert.throws(() => paste(GAPS), /has 6 places, but the matrix is 16 × 16/));
});

test('a blacklisted LED adds no column or row to a pasted matrix', () => {
  const leds = [0, 1, 2, 3].map((cell) => {
    const [hmin, vmin] = [(cell % 2) / 2, (cell >> 1) / 2];
    return { hmin, hmax: hmin + 0.5, vmin, vmax: vmin + 0.5 };
  });
  assert.equal(picture(paste([{ hmin: 0, hmax: 0, vmin: 0, vmax: 0 }, ...leds])), '12 34');
});

describe('rings', () => {
  const ring = (rings, more = {}) => read({ kind: 'ring', rings, ...more });
  const hours = (layout) =>
    [...geometryOf(layout, false).angle].map((turn) => Math.round(turn * 12) % 12);

  test('begin at their angle and run either way', () => {
    assert.deepEqual(hours(ring(4)), [0, 3, 6, 9]);
    assert.deepEqual(hours(ring('6', { angle: 90, anticlockwise: true })), [3, 1, 11, 9, 7, 5]);
    assert.equal(geometryOf(ring(24), false).steps, 24);
  });

  test('lie one inside the other, whichever is wired first', () => {
    const radii = (rings) =>
      [...geometryOf(ring(rings), false).radius].map((radius) => Math.round(radius * 10));
    assert.deepEqual(radii('1, 6'), [0, ...Array(6).fill(10)]);
    assert.deepEqual(radii('12 6 1'), [...Array(12).fill(10), ...Array(6).fill(5), 0]);
  });

  test('stay within the picture, and no LED hides another', () => {
    const counts = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(counts, fc.nat(359), (rings, angle) => {
        const layout = ring(rings.join(), { angle });
        assert.ok(layout.areas.flatMap(Object.values).every((edge) => edge >= 0 && edge <= 1));
        assert.ok(!isRewiredMatrix(layout));
        const { boxes } = planOf(layout, { width: 200, height: 200 });
        const isApart = (one, other) =>
          Math.max(Math.abs(one.x - other.x), Math.abs(one.y - other.y)) >= one.width;
        return boxes.every((one, led) => boxes.slice(0, led).every((other) => isApart(one, other)));
      }),
    );
  });

  test('are refused unless they are counts of LEDs', () => {
    for (const rings of ['24, x', '0', '1.5', ',', '1,'.repeat(1e6)]) {
      assert.throws(() => ring(rings), /"rings" is .* but must be/);
    }
    assert.throws(() => ring('60000, 60000'), /has 120000 LEDs/);
  });
});
