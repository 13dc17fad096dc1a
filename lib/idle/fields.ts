import { InputError } from '../base/errors';
import * as field from '../base/field-kinds';
import {
  type Condition,
  type Field,
  type FieldOptions,
  type Fields,
  numberIn,
} from '../base/fields';
import { describe } from '../base/values';
import type { Color } from '../color/color';
import { COLOR_FIELD } from '../color/color-field';
import { decodeIfText } from '../color/json-text';
import { parseColor } from '../color/parse-color';
import { EFFECT_FIELD, SCRIPT_AND_ARGS_FIELDS } from '../effects/fields';
import { MAX_LEDS } from '../frame/frame';
import { asTimeOfDay, type NightWindow } from './night';
import type { Place } from './sun';
import { SENSOR_FIELDS } from './sensors/role-list';

// This file also runs in the browser.

const WEEK = 7 * 86_400;
const WARM_WHITE = '#ffb46b';
const MOST_COLORS = 4096;
const MOST_STEPS = 256;
const LEDS_OF_A_STEP = { min: 1, max: MAX_LEDS, whole: true };
/** In lux, where `afterDark` has been given no limit. */
export const DARK_BELOW = 50;

const WITH_PRESENCE: Condition = { presence: [true] };
const WITH_SENSORS: Condition = {
  presence: (isOn, fields) => isOn === true || fields.boolean('afterDark') === true,
};
const WITH_SUN: Condition = { afterDark: (_, fields) => useOfPlace(fields) !== undefined };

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
      sun: 'White that follows the sun',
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
  presence: field.flag('Switch off in an empty room'),
  offDelay: seconds('Off delay', 120, {
    when: WITH_PRESENCE,
    hint: "Counted from when the last sensor clears. Wire your sensors straight to this node's input.",
  }),
  afterDark: field.flag('Only after dark', {
    hint: "Goes by a light sensor or Home Assistant's sun if one is wired, and else by the place.",
  }),
  ...field.sideBySide(
    { label: 'Place', icon: 'map-marker' },
    field.when(WITH_SUN, {
      latitude: field.number('Latitude', { min: -90, max: 90 }),
      longitude: field.number('Longitude', { min: -180, max: 180 }),
    }),
  ),
  broker: field.configNode('MQTT broker', {
    icon: 'home',
    configType: 'mqtt-broker',
    hint: "Choose Home Assistant's, and the strip appears there as a light.",
  }),
  ...field.group('Effect settings', SCRIPT_AND_ARGS_FIELDS, { look: ['effect'] }),
  ...field.group('What the node hears', SENSOR_FIELDS),
  ...field.group(
    'Sensors',
    {
      pulse: field.flag('My sensors never send "clear"', { when: WITH_PRESENCE }),
      property: field.text('Read from', {
        icon: 'search',
        when: WITH_PRESENCE,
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
        hint: `If empty: ${DARK_BELOW} with "Only after dark", and else no limit.`,
      }),
      warning: seconds('Dim', 0, {
        icon: 'bell-o',
        unit: 'seconds before going off',
        when: WITH_PRESENCE,
      }),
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
        when: WITH_PRESENCE,
        hint: 'How long it is believed once the sensor is unavailable.',
      }),
    },
    WITH_SENSORS,
  ),
  ...field.group(
    'Stairs',
    {
      sweep: seconds('Sweep', 0, {
        icon: 'long-arrow-right',
        unit: 'seconds from end to end',
        hint: 'Under "What the node hears", mark one sensor "start" and the other "end".',
      }),
      steps: field.parsed('Steps', {
        icon: 'signal',
        accepted: 'the number of LEDs on a step, or a list like "14, 14, 20"',
        parse: parseSteps,
        placeholder: 'no steps: a smooth run',
        when: { sweep: (sweep) => sweep !== 0 },
        hint: 'The LEDs on each step: 14, or 14, 14, 20 if they differ.',
      }),
    },
    WITH_PRESENCE,
  ),
  ...field.group('Night', {
    nightStart: field.parsed('From', {
      ...asTimeOfDay('22:30', ['sunset', 'dusk']),
      icon: 'moon-o',
      placeholder: 'e.g. 23:00, sunset or dusk',
    }),
    nightEnd: field.parsed('Until', {
      ...asTimeOfDay('06:30', ['dawn', 'sunrise']),
      icon: 'sun-o',
      placeholder: 'e.g. 06:30, dawn or sunrise',
      hint: 'By the clock of the computer that runs Node-RED. The sun needs the place, above.',
    }),
    ...field.when(
      { nightStart: (start) => start !== undefined },
      {
        nightColor: field.parsed('Colour', { ...COLOR_FIELD, placeholder: 'as by day' }),
        nightBrightness: field.number('Brightness', { ...field.PERCENT, default: 30, initial: 30 }),
      },
    ),
  }),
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
  ...field.group('Live frames, as from a TV', {
    timeout: seconds('Lamp after', 5, { min: 0.01, unit: 'seconds without frames' }),
    liveFade: seconds('Fade in', 0, { icon: 'random' }),
    blackIsSilent: field.flag('Treat a black picture as no frames'),
    frozenIsSilent: field.flag('Treat a frozen picture as no frames'),
    wake: field.flag('A new stream plays even after "off"'),
  }),
};

export function readNightWindow(fields: Fields): NightWindow | undefined {
  const start = fields.readOne(LAMP_FIELDS, 'nightStart');
  const end = fields.readOne(LAMP_FIELDS, 'nightEnd');
  if (start !== undefined && end !== undefined) return { start, end };
  if (start === end) return undefined;
  throw new InputError('The night needs both "nightStart" and "nightEnd", or neither.');
}

/** Undefined where nothing goes by the sun. */
export function readPlace(fields: Fields): Place | undefined {
  const use = useOfPlace(fields);
  if (!use) return undefined;
  const latitude = fields.readOne(LAMP_FIELDS, 'latitude');
  const longitude = fields.readOne(LAMP_FIELDS, 'longitude');
  if (latitude !== undefined && longitude !== undefined) return { latitude, longitude };
  if (use === 'needed')
    throw new InputError('To follow the sun, the lamp needs "latitude" and "longitude".');
  if (latitude === longitude) return undefined;
  throw new InputError('The place needs both "latitude" and "longitude", or neither.');
}

function useOfPlace(fields: Fields): 'needed' | 'optional' | undefined {
  const read = (name: keyof typeof LAMP_FIELDS): unknown => fields.readOne(LAMP_FIELDS, name);
  const hasSunEvent = [read('nightStart'), read('nightEnd')].some(
    (time) => typeof time === 'string',
  );
  if (hasSunEvent || read('look') === 'sun') return 'needed';
  return read('afterDark') ? 'optional' : undefined;
}

function parseSteps(value: unknown): number[] | undefined {
  const items = String(value)
    .split(/[\s,;[\]]+/, MOST_STEPS + 3)
    .filter(Boolean);
  const steps = items.flatMap((item) => numberIn(item, LEDS_OF_A_STEP) ?? []);
  return steps.length === items.length && steps.length <= MOST_STEPS ? steps : undefined;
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
