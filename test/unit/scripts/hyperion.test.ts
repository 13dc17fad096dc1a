import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { neopixelWithStrip } from '../../../lib/color/neopixel';
import { createHyperion } from '../../../lib/effects/hyperion/api';
import { Bitmap } from '../../../lib/effects/hyperion/bitmap';
import { parametersOf, SIGNATURES } from '../../../lib/effects/hyperion/signatures';
import { stripLayout } from '../../../lib/layout/layout';
import { SCRIPT_TYPES } from '../../../nodes/effect-generator/editor/script-types';
import qtCases from '../../fixtures/qt-cases.json';
import { fc } from '../../support/property';

const WHITE = [255, 255, 255];

function rig(width = 4, height = 3, pictures = []) {
  const shown = [];
  const hyperion = createHyperion(
    { ...stripLayout(3), image: { width, height } },
    {},
    {
      isAborted: () => false,
      showColors: (colors) => shown.push([...colors]),
      showImage: (image) => shown.push([...image.data]),
      readPictures: () => pictures,
    },
  );
  return { hyperion, shown };
}

function draw(width, height, calls) {
  const { hyperion, shown } = rig(width, height);
  for (const [name, ...values] of calls) hyperion[name](...values);
  hyperion.imageShow();
  return shown.at(-1);
}

/** Rows of # for lit pixels and . for dark ones. */
function sketch(width, height, ...calls) {
  const reds = draw(width, height, calls).filter((_, at) => at % 3 === 0);
  return reds
    .map((red) => (red ? '#' : '.'))
    .join('')
    .match(new RegExp(`.{${width}}`, 'g'));
}

/** Counts the pixels that are lit in either picture, and those of them within ±8. */
function compare({ width, height, calls, rgb }) {
  const [ours, theirs] = [draw(width, height, calls), Buffer.from(rgb, 'base64')];
  const score = { lit: 0, alike: 0 };
  for (let at = 0; at < theirs.length; at += 3) {
    const channels = [at, at + 1, at + 2];
    if (!channels.some((index) => ours[index] || theirs[index])) continue;
    score.lit++;
    if (channels.every((index) => Math.abs(ours[index] - theirs[index]) <= 8)) score.alike++;
  }
  return score;
}

test("97% of the lit pixels agree with Qt 5.15's, and 80% in every case", (t) => {
  const scores = qtCases.map((qtCase) => ({ name: qtCase.name, ...compare(qtCase) }));
  const [lit, alike] = ['lit', 'alike'].map((key) => scores.reduce((sum, s) => sum + s[key], 0));
  t.diagnostic(`${alike} of ${lit} lit pixels agree`);
  assert.ok(alike / lit >= 0.97);
  assert.deepEqual(
    scores.filter((score) => !(score.alike / score.lit >= 0.8)),
    [],
  );
});

describe('shapes', () => {
  test('a thin line has both its ends, and one pixel for each step of its longer axis', () => {
    const place = fc.nat(11);
    fc.assert(
      fc.property(place, place, place, place, (x1, y1, x2, y2) => {
        const rows = sketch(12, 12, ['imageDrawLine', x1, y1, x2, y2, 1, ...WHITE]);
        const steps = Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1));
        assert.equal(rows.join('').replaceAll('.', '').length, steps + 1);
        assert.equal(rows[y1][x1] + rows[y2][x2], '##');
      }),
    );
  });

  test('a translucent outline is as bright at its corners as along its sides', () => {
    for (const thickness of [1, 2, 3, 9]) {
      const pixels = draw(9, 9, [['imageDrawRect', 7, 7, -5, -5, thickness, ...WHITE, 100]]);
      assert.deepEqual(new Set([0, ...pixels]), new Set([0, 100]));
    }
  });
});

describe("where Hyperion's page promises more than Hyperion does", () => {
  test('a short setColor sets the first LEDs and keeps the rest', () => {
    const { hyperion, shown } = rig();
    hyperion.setColor(1, 2, 3);
    hyperion.setColor([9, 8, 7]);
    assert.deepEqual(shown.at(-1), [9, 8, 7, 1, 2, 3, 1, 2, 3]);
  });

  test('polygon bytes are unsigned', () => {
    const square = ['imageDrawPolygon', [200, 0, 201, 0, 201, 1, 200, 1], ...WHITE];
    assert.deepEqual(sketch(4, 2, ['imageCOffset', -199, 0], square), ['.##.', '.##.']);
  });

  test('a negative angle turns counter-clockwise', () => {
    const turned = [
      ['imageCOffset', 0, 3],
      ['imageCRotate', -90],
    ];
    const bar = ['imageSolidFill', 0, 0, 2, 1, ...WHITE];
    assert.deepEqual(sketch(2, 3, ...turned, bar), ['..', '#.', '#.']);
  });

  test('a focus equal to the rim is the plain gradient', () => {
    const stops = [0, 255, 0, 0, 255, 0, 0, 255];
    assert.deepEqual(
      draw(8, 8, [['imageRadialGradient', 4, 4, 3, 4, 4, 3, stops, 0]]),
      draw(8, 8, [['imageRadialGradient', 4, 4, 3, stops, 0]]),
    );
  });

  test('a pie with stops is a slice of the conical gradient', () => {
    const stops = [0, 255, 0, 0, 255, 255, 9, 0, 255, 255];
    assert.deepEqual(
      draw(4, 4, [['imageDrawPie', 2, 2, 9, '', stops]]),
      draw(4, 4, [['imageConicalGradient', 2, 2, 0, stops]]),
    );
    assert.deepEqual(sketch(4, 2, ['imageDrawPie', 2, 1, 9, 0, 90, '', stops]), ['..##', '....']);
  });
});

describe('the image', () => {
  test('grows in proportion, keeps its picture and loses its transform', () => {
    const { hyperion } = rig(32, 18);
    hyperion.imageSolidFill(10, 20, 30);
    hyperion.imageCOffset(5, 5);
    assert.deepEqual(hyperion.imageMinSize(8, 8), [32, 18]);
    assert.deepEqual(hyperion.imageMinSize(64, 64), [113, 64]);
    assert.deepEqual([hyperion.imageWidth(), hyperion.imageHeight()], [113, 64]);
    assert.deepEqual(hyperion.imageGetPixel(112, 63), [10, 20, 30]);
    hyperion.imageSolidFill(0, 0, 1, 1, ...WHITE);
    assert.deepEqual(hyperion.imageGetPixel(0, 0), WHITE);
    assert.deepEqual(hyperion.imageMinSize(226, 1), [226, 128]);
  });

  test('is not changed by snapshots, setImage or setColor', () => {
    const { hyperion, shown } = rig(1, 1);
    hyperion.imageSetPixel(0, 0, 257, 2, 3);
    assert.equal(hyperion.imageSave(), 0);
    hyperion.imageSolidFill(4, 5, 6);
    hyperion.imageShow(0);
    hyperion.setImage(2, 1, new Float32Array([1, 1, 1, 2.9, 2, 2]));
    hyperion.setColor(0, 0, 0);
    hyperion.imageShow(-1);
    assert.deepEqual(shown, [[1, 2, 3], [1, 1, 1, 2, 2, 2], Array(9).fill(0), [4, 5, 6]]);
  });

  test('has limits on its size and its snapshots', () => {
    const { hyperion } = rig(2048, 2048);
    assert.throws(() => hyperion.imageMinSize(1e9, 1), /limit is 4194304 pixels/);
    for (let id = 0; id < 10; id++) assert.equal(hyperion.imageSave(), id);
    assert.throws(() => hyperion.imageSave(), /limit is 10 snapshots/);
    hyperion.imageStackClear();
    assert.equal(hyperion.imageSave(), 0);
  });

  test("answers Qt's filler outside, and ignores a colour out of range", () => {
    assert.deepEqual(rig().hyperion.imageGetPixel(-1, 0), [0, 48, 57]);
    assert.deepEqual(sketch(2, 1, ['imageSolidFill', 256, 0, 0]), ['..']);
  });

  test('shows its part of a huge shape', () => {
    const far = 2e9;
    const slice = (radius) => sketch(9, 9, ['imageDrawPie', 0, 8, radius, 20, 50, ...WHITE]);
    assert.deepEqual(slice(far), slice(1000));
    const line = (thickness) => ['imageDrawLine', -far, 1, far, 1, thickness, ...WHITE];
    assert.deepEqual(sketch(3, 3, line(1)), ['...', '###', '...']);
    assert.deepEqual(sketch(3, 3, line(2)), ['###', '###', '...']);
    assert.deepEqual(sketch(3, 2, ['imageDrawRect', 1, 0, far, far, 1, ...WHITE]), ['.##', '.#.']);
    assert.deepEqual(sketch(2, 2, ['imageDrawPie', 0, 0, far, 0, 360, ...WHITE]), ['##', '##']);
    assert.deepEqual(sketch(2, 2, ['imageDrawPoint', 0, 0, far, ...WHITE]), ['##', '##']);
  });
});

test('getImage crops and greys each frame', () => {
  const frame = new Bitmap(2, 2, Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0, 0, 64, 128, 32));
  const { hyperion } = rig(1, 1, [frame]);
  assert.deepEqual(hyperion.getImage('a.gif', 1, 1, 0, 0, true), [
    { imageWidth: 1, imageHeight: 1, imageData: Uint8Array.of(91, 91, 91) },
  ]);
  assert.throws(() => hyperion.getImage('a.gif', 1, 0, 1), /leaves nothing of 2×2/);
});

test("a wrong call says what came and what is accepted, under Hyperion's kind of error", () => {
  const { hyperion, shown } = rig();
  const wrongCalls = [
    [['imageSetPixel', 1], 'TypeError', /got 1 argument\(s\), but takes \(x, y, r, g, b\)/],
    [['imageCOffset', '3', 0], 'TypeError', /"x" is "3", but must be a number/],
    [['imageCRotate', NaN], 'TypeError', /"angle" is NaN/],
    [['setColor', 1, 2], 'RuntimeError', /takes \(r, g, b\) or \(bytes\)/],
    [['setColor', 0, 256, 0], 'OverflowError', /"g" is 256, but must be from 0 to 255/],
    [['setColor', [0, -1, 0]], 'ValueError', /bytes\[1\] is -1/],
    [['setColor', 'red'], 'RuntimeError', /must be a list of bytes/],
    [['setColor', Array(12).fill(0)], 'RuntimeError', /colours for 4 LEDs, but there are 3/],
    [['setImage', 0, 1, []], 'ValueError', /"width" is 0/],
    [['setImage', 1, 2, [1, 2, 3]], 'RuntimeError', /got 3 bytes, but 1×2 pixels need 6/],
    [['imageConicalGradient', 0, 0, 0, [1, 2]], 'RuntimeError', /multiple of 5/],
    [['imageShow', 0], 'IndexError', /"id" is 0/],
  ];
  for (const [[call, ...values], name, message] of wrongCalls) {
    assert.throws(() => hyperion[call](...values), { name, message });
  }
  assert.deepEqual(shown, []);
});

test('any drawing at any size, under any transforms, ends and leaves a usable image', () => {
  const number = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer(), fc.maxSafeInteger());
  const valueFor = (parameter) => {
    if (parameter === 'text') return fc.constant('');
    if (['stops', 'points'].includes(parameter))
      return fc.uint8Array({ minLength: 20, maxLength: 20 });
    return ['r', 'g', 'b', 'alpha'].includes(parameter) ? fc.nat(255) : number;
  };
  const calls = Object.entries(SIGNATURES)
    .filter(([name]) => /^image(Draw|Solid|C|.*Gradient)/.test(name))
    .flatMap(([name, { forms }]) =>
      forms.map((form) => fc.tuple(fc.constant(name), ...parametersOf(form).map(valueFor))),
    );
  const shears = fc.array(fc.tuple(fc.constant('imageCShear'), number, number), { size: 'medium' });
  fc.assert(
    fc.property(fc.oneof(fc.constant([]), shears), fc.array(fc.oneof(...calls)), (first, rest) => {
      const cover = [['imageResetT'], ['imageSolidFill', 1, 2, 3]];
      assert.deepEqual(draw(5, 4, [...first, ...rest, ...cover]), Array(20).fill([1, 2, 3]).flat());
    }),
  );
});

test('completion declares all that hyperion and neopixel offer', () => {
  const strip = neopixelWithStrip(1);
  const methods = [
    ...Object.keys(strip),
    ...Object.getOwnPropertyNames(Object.getPrototypeOf(strip)),
  ].filter((name) => typeof strip[name] === 'function' && name !== 'constructor');
  const members = Object.keys(rig().hyperion);
  assert.equal(members.length, 31);
  for (const name of [...members, ...methods]) {
    assert.match(SCRIPT_TYPES, new RegExp(`^\\s*(readonly )?${name}[(:]`, 'm'));
  }
});
