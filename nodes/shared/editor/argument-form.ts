import { messageOf } from '../../../lib/base/errors';
import { isBlank } from '../../../lib/base/fields';
import {
  readArgument,
  type Argument,
  type Arguments,
  type NumberArgument,
} from '../../../lib/effects/arguments';
import { toHex } from '../../../lib/effects/drawing/pixels';
import type { RawArgs } from '../../../lib/effects/running-effect';
import { addColorPicker } from './color-picker';
import type { EditorNode } from './dialog';
import { addPaletteControl } from './palette-control';
import './argument-form.css';

const IN_PLAIN_WORDS = new Map([
  ['color', 'colour'],
  ['colors', 'colours'],
  ['min', 'minimum'],
  ['max', 'maximum'],
  ['duty', 'time lit'],
]);

/** Takes a control's new value. A blank one stands for the default. */
type Report = (value: unknown) => void;

/** Fills a container with a row for each argument, and reports the whole set at every change. */
export function buildArgumentForm(
  node: EditorNode,
  container: JQuery,
  declared: Arguments,
  initial: RawArgs,
  onChange: (args: RawArgs) => void,
): void {
  const args = new Map(Object.entries(initial));
  for (const [name, argument] of Object.entries(declared)) {
    const id = `glowline-argument-${name}`;
    const row = $('<div class="form-row">').appendTo(container);
    $('<label class="glowline-argument-name">')
      .attr({ for: id, title: `args.${name}` })
      .text(labelOf(name))
      .appendTo(row);
    const hint = $('<div class="glowline-hint">');
    const check = (): void => {
      const problem = problemWith(name, argument, args.get(name));
      hint.text(problem ?? argument.help).toggleClass('glowline-problem', problem !== undefined);
      control.toggleClass('input-error', problem !== undefined);
    };
    const control = addControl(node, row, argument, args.get(name), (value) => {
      if (isBlank(value) || value === argument.default) args.delete(name);
      else args.set(name, value);
      check();
      onChange(Object.fromEntries(args));
    });
    control.attr('id', id);
    row.append(hint);
    check();
  }
}

/** `colorStart` and `color-start` are both "Colour start". The style sheet adds the capital. */
function labelOf(name: string): string {
  const words = name.split(/[\s_-]+|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
  return words.map((word) => IN_PLAIN_WORDS.get(word) ?? word).join(' ');
}

function problemWith(name: string, argument: Argument, value: unknown): string | undefined {
  try {
    readArgument(name, argument, value);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function addControl(
  node: EditorNode,
  row: JQuery,
  argument: Argument,
  value: unknown,
  report: Report,
): JQuery {
  switch (argument.type) {
    case 'number':
      return addNumber(row, argument, value, report);
    case 'text':
      return addText(row, value, argument.default, report);
    case 'color': {
      const input = addText(row, value, toHex(argument.default), report);
      addColorPicker(input);
      return input;
    }
    case 'palette':
      return addPaletteControl(node, row, value ?? argument.default, report);
    case 'flag': {
      const box = $('<input type="checkbox" class="glowline-argument-flag">').appendTo(row);
      box.prop(
        'checked',
        value === undefined ? argument.default : value === true || value === 'true',
      );
      return box.on('change', () => report(box.prop('checked')));
    }
    case 'choice': {
      const select = $('<select>').append(argument.choices.map((choice) => new Option(choice)));
      select.val(typeof value === 'string' ? value.toLowerCase() : argument.default).appendTo(row);
      return select.on('change', () => report(select.val()));
    }
  }
}

function addText(
  row: JQuery,
  value: unknown,
  placeholder: string,
  report: (text: string) => void,
): JQuery {
  const input = $('<input type="text">').attr('placeholder', placeholder).appendTo(row);
  if (!isBlank(value)) input.val(typeof value === 'string' ? value : JSON.stringify(value));
  return input.on('input change', () => report(String(input.val()).trim()));
}

function addNumber(row: JQuery, argument: NumberArgument, value: unknown, report: Report): JQuery {
  const { min, max, whole, usual = max } = argument;
  const step = whole || usual > 20 ? 1 : 0.1;
  const slider = $('<input type="range" tabindex="-1">').attr({
    min: Math.ceil(min / step) * step,
    max: usual,
    step,
  });
  const input = addText(row, value, String(argument.default), (text) => {
    slider.val(text || argument.default);
    report(text !== '' && Number.isFinite(Number(text)) ? Number(text) : text);
  }).addClass('glowline-argument-number');
  $('<span class="glowline-unit glowline-argument-unit">')
    .text(argument.unit ?? '')
    .appendTo(row);
  if (usual > 0) {
    slider.val(Number(value ?? argument.default)).appendTo(row);
    slider.on('input', () => input.val(String(slider.val())).trigger('change'));
  }
  return input;
}
