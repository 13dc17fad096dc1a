import { isBlank } from '../../../lib/base/fields';
import { palette, readArgument } from '../../../lib/effects/arguments';
import { Palette, PALETTE_NAMES } from '../../../lib/effects/drawing/palette';
import { toHex, WHITE } from '../../../lib/effects/drawing/pixels';
import { MOST_PALETTE_COLORS } from '../../../lib/effects/read-palette';
import type { EditorNode } from './dialog';

const OWN = 'own';
const PASTED = 'pasted';

/**
 * A list of the named palettes, above a picker for each colour. Changing one makes it your own.
 * A palette from WLED is pasted as text instead, above a picture of it.
 */
export function addPaletteControl(
  node: EditorNode,
  row: JQuery,
  initial: unknown,
  report: (value: unknown) => void,
): JQuery {
  const select = $('<select>')
    .append(
      PALETTE_NAMES.map((name) => new Option(name)),
      new Option(node._('argument.ownColors'), OWN),
      new Option(node._('argument.wledPalette'), PASTED),
    )
    .val(choiceFor(initial))
    .appendTo(row);
  const bar = $('<div class="glowline-swatches">').appendTo(row);
  const pasted = $('<div class="glowline-pasted-palette">').appendTo(row);
  const text = $('<textarea rows="2" spellcheck="false">')
    .attr('placeholder', node._('argument.pastePalette'))
    .appendTo(pasted);
  const picture = $('<div>').appendTo(pasted);
  let colors = colorsOf(initial);
  if (select.val() === PASTED) {
    text.val(typeof initial === 'string' ? initial : JSON.stringify(initial));
  }

  const reportOwn = (): void => {
    select.val(OWN);
    report([...colors]);
  };
  const button = (icon: string, title: string, next: () => string[]): JQuery =>
    $(
      `<button type="button" class="red-ui-button red-ui-button-small"><i class="fa fa-${icon}"></i></button>`,
    )
      .attr('title', node._(title))
      .on('click', () => {
        colors = next();
        showSwatches();
        reportOwn();
      });
  const showSwatches = (): void => {
    const pickers = colors.map((color, index) => {
      const picker = $('<input type="color">').val(color);
      return picker.on('input', () => {
        colors[index] = String(picker.val());
        reportOwn();
      });
    });
    const fewer = button('minus', 'argument.fewerColors', () => colors.slice(0, -1));
    const more = button('plus', 'argument.moreColors', () => [...colors, toHex(WHITE)]);
    fewer.prop('disabled', colors.length === 1);
    more.prop('disabled', colors.length === MOST_PALETTE_COLORS);
    bar.empty().append(...pickers, fewer, more);
  };

  const showChoice = (): void => {
    const isPasted = select.val() === PASTED;
    bar.toggle(!isPasted);
    pasted.toggle(isPasted);
    picture.css('background', gradientOf(paletteOf(text.val())));
    showSwatches();
  };
  const reportChoice = (): void => {
    const choice = select.val();
    const value = choice === PASTED ? text.val() : choice;
    if (choice !== OWN) colors = colorsOf(value);
    showChoice();
    report(choice === OWN ? [...colors] : value);
  };

  showChoice();
  text.on('input', reportChoice);
  return select.on('change', reportChoice);
}

function choiceFor(value: unknown): string {
  const word = typeof value === 'string' ? value.trim().toLowerCase() : undefined;
  const isColorList = Array.isArray(value) && !paletteOf(value)?.positions;
  return PALETTE_NAMES.find((name) => name === word) ?? (isColorList ? OWN : PASTED);
}

function paletteOf(value: unknown): Palette | undefined {
  try {
    const read = isBlank(value) ? undefined : readArgument('palette', palette('rainbow'), value);
    return read instanceof Palette ? read : undefined;
  } catch {
    // The row's hint says what is wrong.
    return undefined;
  }
}

function colorsOf(value: unknown): string[] {
  return (paletteOf(value)?.colors ?? [WHITE]).map(toHex);
}

function gradientOf(shown: Palette | undefined): string {
  if (!shown) return 'none';
  const samples = Array.from({ length: 256 }, (_, step) => toHex(shown.at(step / 255)));
  return `linear-gradient(to right, ${samples.join()})`;
}
