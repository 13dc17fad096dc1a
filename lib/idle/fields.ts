import { InputError } from '../base/errors';
import * as field from '../base/field-kinds';
import type { Field, FieldOptions, Fields } from '../base/fields';
import { describe } from '../base/values';
import type { Color } from '../color/color';
import { COLOR_FIELD } from '../color/color-field';
import { decodeIfText } from '../color/json-text';
import { parseColor } from '../color/parse-color';
import { EFFECT_FIELD, SCRIPT_AND_ARGS_FIELDS } from '../effects/fields';
import { type NightWindow, TIME_OF_DAY } from './night';
import { SENSOR_FIELDS } from './sensors/role-list';

// This file also runs in the browser.

const WEEK = 7 * 86_400;
const WARM_WHITE = '#ffb46b';
const MOST_COLORS = 4096;

function seconds(
  label: string,
  usual: number,
  options: FieldOptions & { min?: number } = {},
): Field<number> {
  return field.number(label, {
    ...field.SECONDS,
    max: WEEK,
    default: usual,
    initial: usual,
    ...options,
  });
}

export const LAMP_FIELDS = {
  look: field.choice('Show', {
    icon: 'lightbulb-o',
    choices: {
      color: 'One colour',
      gradient: 'A gradient',
      pixels: 'A colour per LED',
      effect: 'An effect',
    },
    default: 'color',
  }),
  color: field.parsed('Colour', {
    ...COLOR_FIELD,
    default: WARM_WHITE,
    initial: WARM_WHITE,
    when: { look: ['color'] },
  }),
  colors: field.required(
    field.parsed('Colours', {
      icon: 'tint',
      accepted: 'a list of colours',
      parse: parseColorList,
      initial: 'orangered, gold',
      when: { look: ['gradient', 'pixels'] },
      hint: 'With commas between them, or with semicolons if you write them as 255,136,0.',
    }),
  ),
  effect: { ...EFFECT_FIELD, when: { look: ['effect'] } },
  brightness: field.number('Brightness', { ...field.PERCENT, min: 1, default: 100, initial: 100 }),
  timeout: seconds('After', 5, { min: 0.01, unit: 'seconds without frames' }),
  presence: field.flag('Switch off in an empty room'),
  offDelay: seconds('Off delay', 120, {
    when: { presence: [true] },
    hint: "Counted from when the last sensor clears. Wire your sensors straight to this node's input.",
  }),
  broker: field.configNode('MQTT broker', {
    icon: 'home',
    configType: 'mqtt-broker',
    hint: "Choose Home Assistant's, and the strip appears there as a light.",
  }),
  ...field.group('What the node hears', SENSOR_FIELDS),
  ...field.group('Effect settings', SCRIPT_AND_ARGS_FIELDS, { look: ['effect'] }),
  ...field.group('Layout and fades', {
    layout: field.layout('Lets gradients and effects fit a matrix or a TV. A strip needs none.'),
    fade: seconds('Fade', 1, { icon: 'random' }),
    whenOff: field.choice('When off', {
      icon: 'power-off',
      choices: { black: 'Show black', release: 'Release the LEDs' },
      default: 'black',
    }),
    fps: field.frameRate({ min: 1, max: 120, default: 30, initial: 30 }),
  }),
  ...field.group('Live frames', {
    liveFade: seconds('Fade in', 0, { icon: 'random' }),
    blackIsSilent: field.flag('Treat a black picture as no frames'),
    frozenIsSilent: field.flag('Treat a frozen picture as no frames'),
    wake: field.flag('A new stream plays even after "off"'),
  }),
  ...field.group(
    'Sensors',
    {
      pulse: field.flag('My sensors never send "clear"'),
      property: field.text('Read from', {
        icon: 'search',
        hint: 'Name a property only if your sensor is not understood.',
      }),
      propertyType: field.choice('Read from', {
        control: 'hidden',
        choices: ['auto', 'msg', 'jsonata'],
        default: 'msg',
        initial: 'auto',
      }),
      darkBelow: field.number('Only below', {
        icon: 'sun-o',
        unit: 'lux',
        min: 0.1,
        max: 200_000,
        placeholder: 'any light',
      }),
      warning: seconds('Dim', 0, { icon: 'bell-o', unit: 'seconds before going off' }),
      manualHold: seconds('Manual hold', 3600, {
        icon: 'hand-paper-o',
        hint: 'How long "on" and "off" overrule the sensors. 0 is until "auto".',
      }),
      sensorTimeout: seconds('If silent', 14_400, {
        icon: 'hourglass-end',
        hint: 'How long "occupied" is believed without news. 0 is for ever.',
      }),
      unavailableTimeout: seconds('If offline', 300, {
        icon: 'chain-broken',
        hint: 'How long it is believed once the sensor is unavailable.',
      }),
    },
    { presence: [true] },
  ),
  ...field.group('Night', {
    nightStart: field.parsed('From', { ...TIME_OF_DAY, icon: 'moon-o', placeholder: 'e.g. 23:00' }),
    nightEnd: field.parsed('Until', {
      ...TIME_OF_DAY,
      icon: 'sun-o',
      placeholder: 'e.g. 06:30',
      hint: 'By the clock of the computer that runs Node-RED.',
    }),
    ...field.when(
      { nightStart: (start) => start !== undefined },
      {
        nightColor: field.parsed('Colour', { ...COLOR_FIELD, placeholder: 'as by day' }),
        nightBrightness: field.number('Brightness', { ...field.PERCENT, default: 30, initial: 30 }),
      },
    ),
  }),
};

export function readNightWindow(fields: Fields): NightWindow | undefined {
  const start = fields.readOne(LAMP_FIELDS, 'nightStart');
  const end = fields.readOne(LAMP_FIELDS, 'nightEnd');
  if (start !== undefined && end !== undefined) return { start, end };
  if (start === end) return undefined;
  throw new InputError('The night needs both "nightStart" and "nightEnd", or neither.');
}

/** A list, JSON, or text with commas between the colours: semicolons, if they hold commas themselves. */
export function parseColorList(value: unknown): Color[] {
  const decoded = decodeIfText(value);
  const items = typeof decoded === 'string' ? splitColors(decoded) : decoded;
  if (Array.isArray(items) && items.length >= 1 && items.length <= MOST_COLORS) {
    return Array.from(items, (item) => parseColor(item));
  }
  throw new InputError(
    `The colours are ${describe(value)}, but must be a list of 1 to ${MOST_COLORS}, like "red, #ff8800".`,
  );
}

function splitColors(text: string): string[] {
  const hasNumbers = /(^|,)\s*\d{1,3}\s*(,|$)/.test(text.replace(/\([^()]*\)/g, ''));
  const separator = /[;\n]/.test(text) || hasNumbers ? /[;\n]/ : /,(?![^()]{0,60}\))/;
  return text.split(separator, MOST_COLORS + 1).filter((item) => item.trim());
}
