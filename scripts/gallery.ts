// Writes docs/gallery.md and its pictures from the declarations of the built-in effects.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { format } from 'prettier';
import { Animation } from '../lib/effects/animation';
import type { Argument } from '../lib/effects/arguments';
import { BUILT_IN } from '../lib/effects/catalog';
import type { Declaration } from '../lib/effects/declaration';
import { PALETTES } from '../lib/effects/drawing/palette';
import { toHex } from '../lib/effects/drawing/pixels';
import { stripLayout, type Layout } from '../lib/layout/layout';
import { matrixLayout } from '../lib/layout/matrix';
import { planOf, type Box } from '../lib/layout/plan';
import { tvFrameLayout } from '../lib/layout/tv-frame';
import { ROOT } from './paths';

const PICTURES = path.join(ROOT, 'docs', 'gallery');
const HEIGHT = 80;
const GAP = 8;
const BACKDROP = [40, 42, 48];
const STRIP = stripLayout(60);
const STRIP_LED_WIDTH = 3;
const FRAME = tvFrameLayout({ top: 28, right: 16, bottom: 28, left: 16, depth: 10, sideDepth: 6 });
const MATRIX = matrixLayout({ width: 16, height: 16 });
/** Each picture of a frame or matrix, and how far into the run it is taken. */
const SNAPSHOTS: readonly (readonly [Layout, number])[] = [
  [FRAME, 0.27],
  [FRAME, 0.64],
  [MATRIX, 0.27],
  [MATRIX, 0.36],
  [MATRIX, 0.64],
];

// A fixed time in a fixed zone, so that the pictures change only when an effect does.
process.env.TZ = 'UTC';
const START = Date.UTC(2026, 0, 1, 10, 9, 30);

function secondsShown({ needsMusic, period = needsMusic ? 2 : 6 }: Declaration): number {
  return Math.min(Math.max(period, 2), 30);
}

function pixelsAt(effect: Declaration, layout: Layout, part: number): Uint8Array {
  let now = 0;
  const animation = new Animation(
    effect,
    layout,
    {},
    { now: (): number => now, wallTime: (): number => START + now },
  );
  now = part * secondsShown(effect) * 1000;
  const pixels = new Uint8Array(layout.areas.length * 3);
  animation.draw(pixels, animation.tour(part));
  return pixels;
}

function pictureOf(effect: Declaration): Buffer {
  const patches: { box: Box; color: ArrayLike<number> }[] = [];
  for (let y = 0; y < HEIGHT; y++) {
    const pixels = pixelsAt(effect, STRIP, y / (HEIGHT - 1));
    STRIP.areas.forEach((_, led) => {
      const box = { x: GAP + led * STRIP_LED_WIDTH, y: GAP + y, width: STRIP_LED_WIDTH, height: 1 };
      patches.push({ box, color: pixels.subarray(led * 3, led * 3 + 3) });
    });
  }
  let left = STRIP.areas.length * STRIP_LED_WIDTH + 2 * GAP;
  for (const [layout, part] of SNAPSHOTS) {
    const pixels = pixelsAt(effect, layout, part);
    const { boxes, width } = planOf(layout, { width: Infinity, height: HEIGHT });
    boxes.forEach((box, led) => {
      const color = pixels.subarray(led * 3, led * 3 + 3);
      if (box) patches.push({ box: { ...box, x: left + box.x, y: GAP + box.y }, color });
    });
    left += width + GAP;
  }

  const png = new PNG({ width: left, height: HEIGHT + 2 * GAP });
  paint(png, { x: 0, y: 0, width: png.width, height: png.height }, BACKDROP);
  for (const { box, color } of patches) paint(png, box, color);
  return PNG.sync.write(png, { colorType: 2, deflateStrategy: 0 });
}

function paint(png: PNG, box: Box, color: ArrayLike<number>): void {
  for (let y = Math.round(box.y); y < Math.round(box.y + box.height); y++) {
    for (let x = Math.round(box.x); x < Math.round(box.x + box.width); x++) {
      png.data.set([color[0], color[1], color[2], 255], (y * png.width + x) * 4);
    }
  }
}

function accepted(argument: Argument): string {
  switch (argument.type) {
    case 'number': {
      const range = argument.max > 1e6 ? 'a number' : `${argument.min} to ${argument.max}`;
      return `${range} ${argument.unit ?? ''}`.trim() + (argument.whole ? ', whole' : '');
    }
    case 'color':
      return 'a colour';
    case 'palette':
      return '[a palette](#palettes)';
    case 'flag':
      return '`true`, `false`';
    case 'choice':
      return codeList(argument.choices);
  }
}

function codeList(words: readonly string[]): string {
  return words.map((word) => `\`${word}\``).join(', ');
}

function sectionOf(effect: Declaration): string {
  const rows = Object.entries(effect.args).map(([name, argument]) => {
    const initial = argument.type === 'color' ? toHex(argument.default) : String(argument.default);
    return `| \`${name}\` | \`${initial}\` | ${accepted(argument)} | ${argument.help} |`;
  });
  return `## ${effect.name}

${effect.summary}

![${effect.name} on a strip, a frame and a matrix](gallery/${effect.name}.png)

| Argument | Default | Takes | Meaning |
|-|-|-|-|
${rows.join('\n')}
`;
}

function page(): string {
  const palettes = Object.entries(PALETTES).map(
    ([name, colors]) => `| \`${name}\` | ${codeList(colors.map(toHex))} |`,
  );
  return `<!-- Written by \`npm run gallery\` from lib/effects/built-in. -->

# Gallery of built-in effects

Each picture shows an effect at its defaults: a strip of ${STRIP.areas.length} LEDs with time running downwards, two moments on a TV frame, and three on a 16×16 matrix. Those from spectrum on need [music](music.md), and are shown with a built-in rhythm. [Effects](effects.md) says how to play them.

${BUILT_IN.map(({ name }) => `[${name}](#${name})`).join(' · ')}

${BUILT_IN.map(sectionOf).join('\n')}
## Palettes

A palette is a list of colours, such as \`["red", "#ffcc00"]\`, or one of the names below. It can also be a WLED custom palette: the file \`palette0.json\`, or its list in either form, \`[0, "ff0000", 255, "0000ff"]\` or \`[0, 255, 0, 0, 255, 0, 0, 255]\`.

| Name | Colours |
|-|-|
${palettes.join('\n')}
`;
}

async function main(): Promise<void> {
  rmSync(PICTURES, { recursive: true, force: true });
  mkdirSync(PICTURES, { recursive: true });
  for (const effect of BUILT_IN)
    writeFileSync(path.join(PICTURES, `${effect.name}.png`), pictureOf(effect));
  writeFileSync(`${PICTURES}.md`, await format(page(), { parser: 'markdown' }));
}

void main();
