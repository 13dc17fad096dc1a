import assert from 'node:assert/strict';
import { test } from 'node:test';
import { palette, readArgument } from '../../../lib/effects/arguments';
import { fc } from '../../support/property';

const read = (value) => readArgument('palette', palette('rainbow'), value);
const HEX = [0, '851516', 109, '851516', 165, 'fdf9d8', 255, 'fdf9d8'];
const BYTES = [0, 133, 21, 22, 109, 133, 21, 22, 165, 253, 249, 216, 255, 253, 249, 216];
const FILE = JSON.stringify({ palette: HEX }, null, 2);

for (const [form, value] of Object.entries({
  'a list with hex colours': HEX,
  'a list of bytes': BYTES,
  'a list of bytes in quotes': BYTES.map(String),
  'a parsed file': { palette: BYTES },
  'the text of a file': FILE,
  'the bytes of a file': Buffer.from(`\ufeff${FILE}`),
  'text from a forum': '```json\n“palette”: ' + JSON.stringify(HEX) + ', // mine\n```',
  'a list with white channels': HEX.map((item, at) => (at % 2 ? `${item}80` : item)),
  'stops out of order that reach neither end': [165, 'fdf9d8', 109, '851516'],
})) {
  test(`a WLED palette is read from ${form}`, () => {
    const colors = read(value);
    const at = (position) => colors.at(position / 255);
    assert.deepEqual([0, 60, 108].map(at), Array(3).fill(0x851516));
    assert.deepEqual([166, 200, 255].map(at), Array(3).fill(0xfdf9d8));
    assert.ok(Math.abs((at(137) >> 16) - (133 + 253) / 2) <= 1);
    assert.equal(colors.around(0.99999), colors.around(0));
  });
}

test('two stops at one position make a hard edge', () => {
  const flag = read([0, 'ff0000', 128, 'ff0000', 128, '0000ff', 255, '0000ff']);
  assert.deepEqual([flag.at(127 / 255), flag.at(129 / 255)], [0xff0000, 0x0000ff]);
});

test('a list of colours stays one, though it holds small numbers', () => {
  for (const [list, second] of [
    [[255, 'red'], 0xff0000],
    [[0, 'red', 0, 'blue'], 0xff0000],
    [[0, 'red', 0x00ff00, 'blue'], 0xff0000],
    [[0, 255, 0, 255], 255],
    [[0, 32, 64, 96, 128, 160, 192, 255], 32],
    [[0, 0xff0000, 0, 0, 255, 0, 0, 255], 0xff0000],
  ]) {
    const { colors, positions } = read(list);
    assert.deepEqual([colors.length, colors[1], positions], [list.length, second, undefined]);
  }
});

test('a damaged WLED palette is refused', () => {
  assert.throws(() => read(HEX.slice(0, -1)), /the stop \[255\]/);
  assert.throws(() => read(BYTES.slice(0, -1)), /the stop \[255, 253, 249\]/);
  assert.throws(() => read({ palette: [0, 'ff0000', 300, '0000ff'] }), /the stop \[300/);
  assert.throws(() => read([0, 'ff0000', 255, 'gg0000']), /"gg0000" is not a colour/);
  assert.throws(() => read(FILE.slice(0, -4)), /ends too soon/);
});

test('any list gives a palette or a clear error', () => {
  const list = fc.array(fc.oneof(fc.nat(255), fc.constant('00ff80'), fc.jsonValue()));
  fc.assert(
    fc.property(fc.oneof(list, fc.record({ palette: list })), (value) => {
      try {
        return read(value).colors.every((color) => color >= 0 && color <= 0xffffff);
      } catch (error) {
        return error.name === 'InputError';
      }
    }),
  );
});
