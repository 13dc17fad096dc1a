// Writes docs/gallery.md and its pictures from the declarations of the built-in effects.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { format } from 'prettier';
import { clamp } from '../lib/base/values';
import { Animation } from '../lib/effects/animation';
import type { Argument } from '../lib/effects/arguments';
import { aurora } from '../lib/effects/built-in/aurora';
import { bouncingBalls } from '../lib/effects/built-in/bouncing-balls';
import { comet } from '../lib/effects/built-in/comet';
import { fire } from '../lib/effects/built-in/fire';
import { fireworks } from '../lib/effects/built-in/fireworks';
import { swirl } from '../lib/effects/built-in/swirl';
import { BUILT_IN, builtInGroups } from '../lib/effects/catalog';
import type { Declaration } from '../lib/effects/declaration';
import { PALETTES } from '../lib/effects/drawing/palette';
import { toHex } from '../lib/effects/drawing/pixels';
import { stripLayout, type Layout } from '../lib/layout/layout';
import { matrixLayout } from '../lib/layout/matrix';
import { Thumbnail } from '../lib/layout/thumbnail';
import { tvFrameLayout } from '../lib/layout/tv-frame';
import { animatedPng } from './animated-png';
import { ROOT } from './paths';

const PICTURES = path.join(ROOT, 'docs', 'gallery');
const FPS = 10;
const SECONDS = 4;
const BACKDROP = Buffer.from([40, 42, 48, 255]);
/** Fewer shades make smaller files, and can hardly be told apart at this size. */
const SHADE_STEP = 15;
const STRIP = stripLayout(40);
const FRAME = tvFrameLayout({ top: 20, right: 11, bottom: 20, left: 11, depth: 9, sideDepth: 5 });
const MATRIX = matrixLayout({ width: 16, height: 16 });
const SHOWCASE = [
  [comet, swirl, fire],
  [bouncingBalls, aurora, fireworks],
];
const COMMON_ARGUMENTS = ['speed', 'reverse'];

// A fixed time in a fixed zone, so that the pictures change only when an effect does.
process.env.TZ = 'UTC';
const START = Date.UTC(2026, 0, 1, 10, 9, 30);

/** R,G,B per LED, for each frame. */
function framesOf(effect: Declaration, layout: Layout): Uint8Array[] {
  let now = 0;
  const clock = { now: (): number => now, wallTime: (): number => START + now };
  const animation = new Animation(effect, layout, {}, clock, { inStep: false });
  const hurry = clamp((effect.period ?? 0) / 6, 1, 3);
  return Array.from({ length: SECONDS * FPS }, (_, frame) => {
    now = (1000 * hurry * frame) / FPS;
    const leds = new Uint8Array(layout.areas.length * 3);
    animation.draw(leds, animation.tour(frame / (SECONDS * FPS)));
    return leds.map((byte) => Math.round(byte / SHADE_STEP) * SHADE_STEP);
  });
}

/** A strip, a TV frame and a matrix side by side. Each scene names an effect for each of them. */
function pictureOf(scenes: readonly (readonly Declaration[])[], ledSide: number): Buffer {
  const [room, gap] = [{ width: 40 * ledSide, height: 16 * ledSide }, 2 * ledSide];
  let width = gap;
  const height = room.height + 2 * gap;
  const panels = [STRIP, FRAME, MATRIX].map((layout, index) => {
    const thumbnail = new Thumbnail(layout, room);
    const [left, top] = [width, Math.round((height - thumbnail.height) / 2)];
    width += thumbnail.width + gap;
    return {
      thumbnail,
      left,
      top,
      frames: scenes.flatMap((scene) => framesOf(scene[index], layout)),
    };
  });

  const pictures = panels[0].frames.map((_, frame) => {
    const picture = Buffer.alloc(width * height * 4, BACKDROP);
    for (const { thumbnail, left, top, frames } of panels) {
      const rowBytes = thumbnail.width * 4;
      const panel = Buffer.alloc(rowBytes * thumbnail.height, BACKDROP);
      thumbnail.paint(frames[frame], panel);
      for (let y = 0; y < thumbnail.height; y++)
        panel.copy(picture, ((top + y) * width + left) * 4, y * rowBytes, (y + 1) * rowBytes);
    }
    return picture;
  });
  return animatedPng({ width, height }, pictures, FPS);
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
    case 'text':
      return 'a text or a number';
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
  const own = Object.entries(effect.args).filter(([name]) => !COMMON_ARGUMENTS.includes(name));
  const common = COMMON_ARGUMENTS.filter((name) => name in effect.args);
  const rows = own.map(([name, argument]) => {
    const initial = argument.type === 'color' ? toHex(argument.default) : String(argument.default);
    return `| \`${name}\` | \`${initial}\` | ${accepted(argument)} | ${argument.help} |`;
  });
  return `### ${effect.name}

${effect.summary}${common.length > 0 ? ` (${codeList(common)})` : ''}

![${effect.name}](gallery/${effect.name}.png)

| Argument | Default | Takes | Meaning |
|-|-|-|-|
${rows.join('\n')}
`;
}

function page(): string {
  const palettes = Object.entries(PALETTES).map(
    ([name, colors]) => `| \`${name}\` | ${codeList(colors.map(toHex))} |`,
  );
  const groups = builtInGroups();
  const link = ({ name }: Declaration): string => `[${name}](#${name})`;
  return `<!-- Written by \`npm run gallery\` from lib/effects/built-in. -->

# Gallery of built-in effects

Each picture shows an effect at its defaults on a strip, a TV frame and a 16×16 matrix. Slow ones are sped up, and those that need [music](music.md) get a built-in rhythm. Some flash. [Effects](effects.md) says how to play them.

Where they stand in brackets, an effect also takes \`speed\`, from 0 (still) to 100 times the usual 1, and \`reverse\`, which runs it the other way if \`true\`.

${groups.map(({ heading, effects }) => `- **${heading}:** ${effects.map(link).join(', ')}`).join('\n')}

${groups.map(({ heading, effects }) => `## ${heading}\n\n${effects.map(sectionOf).join('\n')}`).join('\n')}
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
    writeFileSync(
      path.join(PICTURES, `${effect.name}.png`),
      pictureOf([[effect, effect, effect]], 5),
    );
  writeFileSync(path.join(PICTURES, 'showcase.png'), pictureOf(SHOWCASE, 8));
  writeFileSync(`${PICTURES}.md`, await format(page(), { parser: 'markdown' }));
}

void main();
