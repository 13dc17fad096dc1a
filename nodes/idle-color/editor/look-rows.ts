import { Fields } from '../../../lib/base/fields';
import { kelvinToColor } from '../../../lib/color/chromaticity';
import { type Color, hexOf } from '../../../lib/color/color';
import { LAMP_FIELDS, parseColorList, readPlace } from '../../../lib/idle/fields';
import { gradientOn } from '../../../lib/idle/gradient';
import { kelvinOfSun } from '../../../lib/idle/sun';
import type { Layout } from '../../../lib/layout/layout';
import { EffectRows } from '../../effect-generator/editor/effect-rows';
import { control, currentValues, type EditorNode, watch } from '../../shared/editor/dialog';

const MOST_PICKERS = 16;

/** The preview of whatever the lamp shows, and the rows for its colours and its effect. */
export function prepareLookRows(node: EditorNode): EffectRows {
  const rows = new EffectRows(node, (layout) => stillPicture(node, layout));
  watch(node, ['look', 'color', 'colors', 'latitude', 'longitude'], () => rows.showPreview());
  watch(node, ['colors'], () => showPickers(control(node, 'colors')));
  watch(node, ['brightness'], () => {
    const percent = LAMP_FIELDS.brightness.parse(control(node, 'brightness').val()) ?? 100;
    $('#glowline-effect-canvas').css('filter', `brightness(${percent}%)`);
  });
  return rows;
}

function stillPicture(node: EditorNode, layout: Layout): number[] | undefined {
  const fields = new Fields(currentValues(node));
  try {
    const look = fields.readOne(LAMP_FIELDS, 'look');
    if (look === 'effect') return undefined;
    const colors = colorsOf(look, fields);
    const leds = look === 'pixels' ? colors : gradientOn(layout, colors);
    return leds.flatMap(({ r, g, b, w = 0 }) => [r + w, g + w, b + w]);
  } catch {
    // Half-typed, which the field's validator reports, or an environment variable.
    return [];
  }
}

function colorsOf(look: string, fields: Fields): Color[] {
  if (look === 'color') return [fields.readOne(LAMP_FIELDS, 'color')];
  if (look !== 'sun') return fields.readOne(LAMP_FIELDS, 'colors');
  const place = readPlace(fields);
  return place ? [kelvinToColor(kelvinOfSun(place, Date.now()))] : [];
}

/** One picker for each colour of the list. */
function showPickers(input: JQuery): void {
  const colors = colorsIn(input);
  const pickers = colors.slice(0, MOST_PICKERS).map((color, index) =>
    $('<input type="color" tabindex="-1">')
      .val(hexOf(color))
      .on('change', (event) => {
        const texts = colors.map(textOf).with(index, String($(event.target).val()));
        input.val(texts.join(', ')).trigger('change');
      }),
  );
  $('#glowline-idle-colors').empty().append(pickers);
}

function colorsIn(input: JQuery): Color[] {
  try {
    return parseColorList(input.val());
  } catch {
    // Half-typed text: the field's validator reports it.
    return [];
  }
}

function textOf(color: Color): string {
  const { r, g, b, w } = color;
  return w === undefined ? hexOf(color) : `rgbw(${r}, ${g}, ${b}, ${w})`;
}
