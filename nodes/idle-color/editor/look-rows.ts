import { InputError } from '../../../lib/base/errors';
import { isBlank } from '../../../lib/base/fields';
import { type Color, hexOf } from '../../../lib/color/color';
import { rawArgsOf, readArguments } from '../../../lib/effects/arguments';
import { BUILT_IN } from '../../../lib/effects/catalog';
import { parseColorList } from '../../../lib/idle/fields';
import { buildArgumentForm } from '../../shared/editor/argument-form';
import { control, type EditorNode, watch } from '../../shared/editor/dialog';

const MOST_PICKERS = 16;

/** Call before `prepareDialog`. */
export function listEffects(node: EditorNode): void {
  control(node, 'effect')
    .append(BUILT_IN.map(({ name }) => new Option(name, name)))
    .prop('selectedIndex', -1);
}

export function checkArguments(name: unknown, text: string): void {
  const args = rawArgsOf(text);
  if (!args) throw new InputError('The arguments must be a JSON object.');
  const effect = BUILT_IN.find((candidate) => candidate.name === name);
  if (effect) readArguments(effect.name, effect.args, args);
}

/** Shows the rows of the chosen look only. */
export function prepareLookRows(node: EditorNode): void {
  watch(node, ['look'], () => {
    const look = String(control(node, 'look').val());
    $('[data-looks]').each(
      (_, row) => void $(row).toggle(row.dataset.looks?.split(' ').includes(look)),
    );
  });
  let effect = control(node, 'effect').val();
  watch(node, ['effect'], () => {
    // One effect's arguments mean nothing to the next.
    if (control(node, 'effect').val() !== effect) control(node, 'args').val('').trigger('change');
    effect = control(node, 'effect').val();
    showArguments(node);
  });
  watch(node, ['colors'], () => showPickers(control(node, 'colors')));
}

/** A form, or the JSON itself where that is something that the form has no place for. */
function showArguments(node: EditorNode): void {
  const json = control(node, 'args');
  const effect = BUILT_IN.find(({ name }) => name === control(node, 'effect').val());
  const args = isBlank(json.val()) ? {} : rawArgsOf(json.val());
  const form = $('#glowline-effect-arguments').empty();
  const fits = effect && args && Object.keys(args).every((name) => name in effect.args);
  $('#glowline-idle-json').toggle(!fits);
  if (!fits) return;
  buildArgumentForm(node, form, effect.args, args, (changed) => {
    json.val(JSON.stringify(changed)).trigger('change');
  });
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
