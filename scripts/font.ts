// Writes lib/effects/text/glyphs.json from the misc-fixed fonts, as Debian's xfonts-base has them:
//   node -r ./scripts/typescript.cjs scripts/font.ts /usr/share/fonts/X11/misc
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { ROOT } from './paths';

/** From the top, with `#` for a dot. */
type Rows = readonly string[];

const between = (first: number, last: number): string =>
  String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, index) => first + index));

const CHARACTERS = [
  between(0x21, 0x7e) + between(0xa1, 0xac) + between(0xae, 0x17e) + between(0x218, 0x21b),
  between(0x386, 0x38a) + between(0x38e, 0x3a1) + between(0x3a3, 0x3ce) + 'Ό',
  between(0x401, 0x45f) + 'Ґґ',
  '–—‘’‚“”„•‰€₂←↑→↓−≤≥♥♪',
].join('');

/** Our own shapes, for letters that three columns cannot tell apart and for leaner punctuation. */
const SMALL = {
  MМΜ: '#...# ##.## #.#.# #...# #...#',
  NΝ: '#..# ##.# #.## #..# #..#',
  W: '#...# #...# #.#.# ##.## #...#',
  m: '. ####. #.#.# #.#.# #.#.#',
  wω: '. #...# #.#.# #.#.# .#.#.',
  '0': '### #.# #.# #.# ###',
  '8': '### #.# ### #.# ###',
  '°': '## ##',
  '€': '..## .#.. ###. .#.. ..##',
  Д: '..##. .#.#. .#.#. ##### #...#',
  Ж: '#.#.# #.#.# .###. #.#.# #.#.#',
  И: '#...# #..## #.#.# ##..# #...#',
  Й: '.##.. #...# #..## #.#.# ##..#',
  Л: '.### .#.# .#.# .#.# #..#',
  ФΦ: '.###. #.#.# #.#.# .###. ..#..',
  Ц: '#.#. #.#. #.#. #### ...#',
  Ш: '#.#.# #.#.# #.#.# #.#.# #####',
  Щ: '#.#.#. #.#.#. #.#.#. ###### .....#',
  Ъ: '##.. .#.. .##. .#.# .##.',
  Ы: '#...# #...# ##..# #.#.# ##..#',
  Ю: '#..#. #.#.# ###.# #.#.# #..#.',
  Ψ: '#.#.# #.#.# .###. ..#.. ..#..',
  Ω: '.###. #...# #...# .#.#. ##.##',
};
const MEDIUM = {
  '.': '. . . . . . . #',
  ',': '. . . . . . .# .# #.',
  ':': '. . . # . . #',
  ';': '. . . .# . . .# .# #.',
  '-−': '. . . . ###',
};
const LARGE = {
  '♥': '. . . .##.##. ####### ####### ####### .#####. ..###.. ...#...',
  '.': '. . . . . . . . . ## ##',
  ':': '. . . . ## ## . . ## ##',
};

/** The glyphs of a PCF file whose cells are all of one size, with the highest bit first. */
function readFont(name: string): (character: string) => Rows | undefined {
  const file = gunzipSync(readFileSync(path.join(process.argv[2], `${name}.pcf.gz`)));
  const [metrics, bitmaps, encodings] = [4, 8, 32].map((type) => {
    let entry = 8;
    while (file.readUInt32LE(entry) !== type) entry += 16;
    return file.subarray(file.readUInt32LE(entry + 12));
  });
  const height = metrics[9] + metrics[10] - 256;
  const stride = 1 << (bitmaps[0] & 3);
  const firstRow = 24 + 4 * bitmaps.readUInt32BE(4);
  return (character) => {
    const index = encodings.readUInt16BE(14 + 2 * character.charCodeAt(0));
    if (index === 0xffff) return undefined;
    const start = firstRow + bitmaps.readUInt32BE(8 + 4 * index);
    return Array.from({ length: height }, (_, row) =>
      bitmaps[start + row * stride].toString(2).padStart(8, '0').replaceAll('1', '#'),
    );
  };
}

/** One bit for each dot of each character's cell, row by row. A missing glyph is blank. */
function pack(name: string, width: number, height: number, own: Record<string, string>): object {
  const glyphOf = readFont(name);
  const bytes = Buffer.alloc(Math.ceil((CHARACTERS.length * width * height) / 8));
  let bit = 0;
  for (const character of CHARACTERS) {
    const shape = Object.entries(own).find(([characters]) => characters.includes(character));
    const rows = shape?.[1].split(' ') ?? glyphOf(character) ?? [];
    for (let dot = 0; dot < width * height; dot++, bit++)
      if (rows.at(Math.floor(dot / width))?.[dot % width] === '#')
        bytes[bit >> 3] |= 1 << (bit & 7);
  }
  return { width, height, dots: bytes.toString('base64') };
}

const glyphs = {
  characters: CHARACTERS,
  small: pack('4x6', 6, 6, SMALL),
  medium: pack('6x10', 6, 10, MEDIUM),
  large: pack('7x13B', 7, 13, LARGE),
};
writeFileSync(
  path.join(ROOT, 'lib/effects/text/glyphs.json'),
  `${JSON.stringify(glyphs, null, 2)}\n`,
);
