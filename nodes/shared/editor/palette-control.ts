import { MOST_PALETTE_COLORS, palette, readArgument } from '../../../lib/effects/arguments';
import { Palette, PALETTE_NAMES } from '../../../lib/effects/drawing/palette';
import { toHex, WHITE } from '../../../lib/effects/drawing/pixels';
import type { EditorNode } from './dialog';

const OWN = 'own';

/** A list of the named palettes, above a picker for each colour. Changing one makes it your own. */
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
    )
    .val(typeof initial === 'string' ? initial.trim().toLowerCase() : OWN)
    .appendTo(row);
  const bar = $('<div class="glowline-swatches">').appendTo(row);
  let colors = colorsOf(initial);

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

  showSwatches();
  return select.on('change', () => {
    if (select.val() === OWN) {
      reportOwn();
      return;
    }
    colors = colorsOf(select.val());
    showSwatches();
    report(select.val());
  });
}

function colorsOf(value: unknown): string[] {
  try {
    const read = readArgument('palette', palette('rainbow'), value);
    if (read instanceof Palette) return read.colors.map(toHex);
  } catch {
    // The row's hint says what is wrong.
  }
  return [toHex(WHITE)];
}
