import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { runInNewContext } from 'node:vm';
import { channelsOf, colorOf, hexOf } from '../../../lib/color/color';
import { colorShownBy, parseLightCommand } from '../../../lib/color/light-command';
import { colorToHsv } from '../../../lib/color/models';
import { neopixel, neopixelWithStrip } from '../../../lib/color/neopixel';
import { parseColor } from '../../../lib/color/parse-color';
import { payloadOf } from '../../../lib/frame/payload';
import { fc } from '../../support/property';

const fixture = (name) =>
  JSON.parse(readFileSync(`${__dirname}/../../fixtures/${name}.json`, 'utf8'), (_, value) =>
    value?.type === 'Buffer' ? Buffer.from(value.data) : value,
  );
const read = (value) => channelsOf(parseColor(value));
const byte = fc.integer({ min: 0, max: 255 });

describe('parseColor', () => {
  const forms = [
    [[255, 255, 255, 255], 0xffffffff],
    [[255, 140, 0], 'darkorange', ' Dark Orange ', 'DARK_ORANGE', '"darkorange"'],
    [
      [255, 136, 0],
      '#ff8800',
      'FF8800',
      '#F80',
      'f80',
      '0xff8800',
      0xff8800,
      '16746496',
      '#ff8800ff',
    ],
    [
      [255, 136, 0],
      '255,136,0',
      '255 136 0',
      '(255, 136, 0)',
      ' 255 , 136 ; 0 ',
      'RGB( 255, 136, 0 )',
      '[255,136,0]',
    ],
    [[255, 136, 0], [255, 135.6, 0], ['255', '136', '0'], Uint8Array.of(255, 136, 0)],
    [[255, 136, 0], { R: 255, G: 136, B: 0 }, { red: '255', green: '136', blue: '0' }],
    [[255, 136, 0], { colour: '#f80' }, { color: { rgb: { r: 255, g: 136, b: 0 } } }],
    [[255, 136, 0], Buffer.from('#ff8800\n'), Buffer.from('{"r":255,"g":136,"b":0}')],
    [[0x12, 0x34, 0x56], '123456'],
    [
      [128, 0, 0],
      'rgba(255,0,0,0.5)',
      'rgb(100% 0% 0% / 50 %)',
      '#ff000080',
      { r: 255, g: 0, b: 0, a: 0.5 },
    ],
    [
      [0, 255, 0],
      'hsl(120,100%,50%)',
      'hsl(120deg 100% 50%)',
      'hsl(-240 100 50)',
      'hwb(120 0% none)',
    ],
    [[0, 255, 255], 'hsv(0.5turn, 100%, 100%)', 'hsb(200grad 100 100)', { hs_color: [180, 100] }],
    [
      [0, 0, 128],
      { h: 240, s: 100, v: 50 },
      { h: 240, s: 1, v: 0.5 },
      { h: 240, s: '100%', l: '25%' },
    ],
    [[0, 0, 128], { hue: 240, saturation: 1, brightness: 0.5 }, { HSBColor: '240,100,50' }],
    [[0, 0, 255], { h: 240, s: 100 }, { hue: 43690, sat: 254 }, { x: 0.15, y: 0.06 }],
    [[255, 0, 0], 'lab(53.24 80.09 67.2)', 'lch(53.24% 104.55 40)', 'oklch(62.8% 0.2577 29.23)'],
    [
      [255, 0, 0],
      'oklab(0.628 0.2249 0.1258)',
      { xy_color: [0.64, 0.33] },
      { h: 360, s: 100, v: 100 },
    ],
    [
      [1, 2, 3, 4],
      '1,2,3,4',
      [1, 2, 3, 4],
      0x04010203,
      'rgbw(1,2,3,4)',
      { r: 1, g: 2, b: 3, w: 4 },
    ],
    [[1, 2, 3, 255], { rgbww_color: [1, 2, 3, 200, 200] }],
    [[0, 0, 0], 'off', 'transparent', '000', 0],
  ];
  for (const [expected, ...values] of forms) {
    it(`reads ${String(values[0]).trim()} and its like as ${expected}`, () => {
      for (const value of values) assert.deepEqual(read(value), expected, JSON.stringify(value));
    });
  }

  it('follows the black-body colours', () => {
    // Chromaticities of CIE illuminant A and of a black body at 6500 K.
    for (const [kelvin, x, y] of [
      [2856, 0.4476, 0.4074],
      [6500, 0.3135, 0.3236],
    ]) {
      const expected = read({ x, y });
      read({ kelvin }).forEach((value, at) => assert.ok(Math.abs(value - expected[at]) <= 2));
    }
    assert.deepEqual(read({ x: 0.3127, y: 0.329 }), [255, 255, 255]);
    const same = [
      '2500 k',
      '400 mireds',
      { mireds: 400 },
      { color_temp: 400 },
      { colorTemp: '2500K' },
    ];
    for (const value of same) assert.deepEqual(read(value), read('2500K'));
    assert.deepEqual(read('Warm White'), read('2700K'));
  });

  it('names what is wrong', () => {
    const cyclic = {};
    cyclic.color = cyclic;
    const cases = [
      ['blurple', /"blurple" is not a colour. Write one like "orange"/],
      ['constructor', /not a colour/],
      ['#ff88f', /not a colour/],
      [[255, 300, 0], /Green is 300, but must be from 0 to 255/],
      [[NaN, 0, 0], /Red is NaN/],
      ['0,NaN,0', /Green is "nan"/i],
      ['-1,0,0', /Red is "-1"/],
      [{ r: 1, g: 2 }, /Blue is undefined/],
      [{ h: 400, s: 50, v: 50 }, /Hue is 400/],
      ['hsl(0, 120%, 50%)', /Saturation is "120%"/],
      ['rgb(1,2)', /rgb takes 3 numbers/],
      ['500K', /"500", but must be 1000 to 40000 kelvin/],
      [1.5, /1.5 is not a packed colour/],
      [2 ** 32, /not a packed colour/],
      [1768071871000, /not a packed colour/],
      ['{"r":1,', /not valid JSON/],
      [cyclic, /not a colour/],
      [null, /null is not a colour/],
    ];
    for (const [value, message] of cases) {
      assert.throws(() => parseColor(value), { name: 'InputError', message });
    }
  });

  it('reads values made in a function node', () => {
    for (const code of ['[1,2,3]', '({r:1,g:2,b:3})', 'new Uint8Array([1,2,3])']) {
      assert.deepEqual(read(runInNewContext(code)), [1, 2, 3]);
    }
  });

  it('gives back any colour from each notation', () => {
    fc.assert(
      fc.property(fc.tuple(byte, byte, byte), (rgb) => {
        const color = colorOf(rgb);
        const { hue, saturation, value } = colorToHsv(color);
        const hsv = `hsv(${hue}, ${saturation * 100}%, ${value * 100}%)`;
        const packed = neopixel.Color(...rgb);
        for (const form of [hexOf(color), hexOf(color).slice(1), `${rgb}`, color, packed, hsv]) {
          assert.deepEqual(read(form), rgb);
        }
      }),
    );
  });
});

describe('parseLightCommand', () => {
  for (const sample of fixture('payloads').colors) {
    it(`understands ${sample.source}, also as shouted JSON`, () => {
      const command = parseLightCommand(sample.payload);
      assert.equal(command.on, sample.on);
      assert.equal(command.kelvin, sample.kelvin);
      assert.equal(command.brightness?.toFixed(3), sample.brightness?.toFixed(3));
      const hasColor = !sample.noColor && !sample.partial && !sample.kelvin;
      assert.equal(command.color !== undefined, hasColor);
      if (sample.expect) assert.deepEqual(channelsOf(command.color), sample.expect);
      if (sample.expect) assert.deepEqual(read(sample.payload), sample.expect);

      // HomeKit's Brightness is told from Home Assistant's by its spelling alone.
      if (Buffer.isBuffer(sample.payload) || sample.payload.Brightness) return;
      const shouted = parseLightCommand(
        JSON.stringify(sample.payload, null, 2).replace(/".*?"/g, (text) => text.toUpperCase()),
      );
      assert.deepEqual({ ...shouted, effect: 0 }, { ...command, effect: 0 });
    });
  }

  it('reads other members of the same families', () => {
    const red = { r: 255, g: 0, b: 0 };
    const cases = [
      [{ Hue: 240 }, { hue: 240 }],
      [{ Saturation: 1 }, { saturation: 0.01 }],
      [
        { Hue: 0, Saturation: 1, Brightness: 1 },
        { hue: 0, saturation: 0.01, brightness: 0.01 },
      ],
      [
        { hue: 9, saturation: 1, brightness: 0.5 },
        { hue: 9, saturation: 1, brightness: 0.5 },
      ],
      [
        { On: 1, ColorTemperature: 250 },
        { on: true, kelvin: 4000 },
      ],
      [
        { color_name: 'red', brightness_pct: 20 },
        { color: red, brightness: 0.2 },
      ],
      [
        { color: 'red', brightness: '20%' },
        { color: red, brightness: 0.2 },
      ],
      [{ color: { hue: 0, saturation: 100 } }, { color: red }],
      [
        { color_mode: 'hs', color: { h: 0, s: 100, x: 0.7, y: 0.2 }, color_temp: 200 },
        { color: red },
      ],
      [
        { color_mode: 'color_temp', rgb_color: [1, 2, 3], color_temp_kelvin: 3000 },
        { kelvin: 3000 },
      ],
      [{ state: 'off', brightness: null, rgb_color: null }, { on: false }],
      [
        { POWER: 'ON', Dimmer: 50, Color: '800000', HSBColor: '0,100,50' },
        { on: true, color: red, brightness: 0.5 },
      ],
      [
        { on: true, bri: 254, hue: 0, sat: 127 },
        { on: true, hue: 0, saturation: 0.5, brightness: 1 },
      ],
      [
        { effect: 'fire', transition: '2.5' },
        { effect: 'fire', transition: 2.5 },
      ],
      [
        { state: 'on', attributes: { rgb_color: [255, 0, 0], brightness: 51 } },
        { on: true, color: red, brightness: 0.2 },
      ],
      [Buffer.from('OFF'), { on: false }],
    ];
    for (const [payload, expected] of cases) assert.deepEqual(parseLightCommand(payload), expected);
  });

  it('leaves alone what is no command, and refuses a bad one', () => {
    const others = [
      { battery: 9 },
      { state: 'offline' },
      {},
      'auto',
      '',
      null,
      ['red'],
      Buffer.alloc(9),
    ];
    for (const value of others) assert.equal(parseLightCommand(value), undefined);
    assert.throws(
      () => parseLightCommand({ Brightness: 140 }),
      /is 140, but must be from 0 to 100/,
    );
    assert.throws(() => parseLightCommand({ state: 'ON', color: 'rde' }), /"rde" is not a colour/);
    assert.throws(() => parseLightCommand({ transition: -1 }), /Transition is -1/);
  });

  it('shows black for a brightness of zero, though no colour is named', () => {
    const shown = (payload) => colorShownBy(parseLightCommand(payload));
    assert.deepEqual(shown({ brightness: 0 }), { r: 0, g: 0, b: 0 });
    assert.equal(shown({ brightness: 1 }), undefined);
  });

  it("takes Alexa's colour from beside the payload", () => {
    const shown = (msg) => colorShownBy(parseLightCommand(payloadOf(msg)));
    const msg = { payload: 'on', on: true, bri: 51, rgb: [250, 0, 0], ct: 400, colormode: 'hs' };
    assert.deepEqual(shown(msg), { r: 50, g: 0, b: 0 });
    assert.deepEqual(shown({ ...msg, bri: 254, colormode: 'ct' }), parseColor('2500K'));
    assert.deepEqual(shown({ ...msg, payload: 'off' }), { r: 0, g: 0, b: 0 });
    assert.deepEqual(shown({ ...msg, payload: 'blue' }), { r: 0, g: 0, b: 255 });
  });
});

describe('neopixel', () => {
  const vectors = fixture('neopixel-vectors');

  it("equals the Arduino library's outputs", () => {
    const all = (compute) => Array.from({ length: 256 }, (_, x) => compute(x));
    assert.deepEqual(all(neopixel.sine8), vectors.sine8);
    assert.deepEqual(all(neopixel.gamma8), vectors.gamma8);
    for (const [h, s, v, packed] of vectors.colorHSV)
      assert.equal(neopixel.ColorHSV(h, s, v), packed);
  });

  it('packs, wraps and orders as C does', () => {
    assert.equal(neopixel.Color(1, 2, 3, 255), 0xff010203);
    assert.equal(
      neopixel.gamma32(0xff804000),
      neopixel.Color(vectors.gamma8[128], vectors.gamma8[64], 0, 255),
    );
    assert.equal(neopixel.ColorHSV(-21846), 0x0000ff);
    assert.equal(neopixel.sine8(256 + 64), 255);
    assert.deepEqual(
      ['RGB', 'grb', 'GRBW', 'WRGB'].map(neopixel.str2order),
      [0x06, 0x52, 0xd2, 0x1b],
    );
  });

  it('draws on a strip and ignores what falls off it', () => {
    const shown = [];
    const strip = neopixelWithStrip(4, { show: (pixels) => shown.push([...pixels]) });
    strip.fill(strip.Color(1, 1, 1, 9), 1);
    strip.fill(0x020202, 3, 50);
    strip.setPixelColor(0, 7, 8, 9);
    for (const index of [-1, 4, NaN]) strip.setPixelColor(index, 0xffffff);
    strip.show();
    assert.deepEqual(
      [1, 4].map((index) => strip.getPixelColor(index)),
      [0x010101, 0],
    );
    strip.clear();
    strip.show();
    assert.deepEqual(shown, [[7, 8, 9, 1, 1, 1, 1, 1, 1, 2, 2, 2], Array(12).fill(0)]);
  });

  it('loses nothing by dimming', () => {
    const strip = new neopixel.Strip(1, { channels: 4 });
    strip.setPixelColor(0, 255, 101, 3, 200);
    strip.setBrightness(127);
    assert.deepEqual([...strip.show()], [127, 50, 1, 100]);
    strip.setBrightness(0);
    assert.deepEqual([...strip.show()], [0, 0, 0, 0]);
    strip.setBrightness(255);
    assert.deepEqual([...strip.show()], [255, 101, 3, 200]);
  });

  it('draws rainbows either way', () => {
    const strip = new neopixel.Strip(3);
    strip.rainbow();
    assert.deepEqual([...strip.show()], [255, 0, 0, 0, 255, 0, 0, 0, 255]);
    strip.rainbow(0, -1, 255, 128, false);
    assert.deepEqual([...strip.show()], [128, 0, 0, 0, 0, 128, 0, 128, 0]);
  });
});
