// What an expose means, told by its access, unit, values and description: none of which the node
// sees. These rules are model-labelled, and name no device.
import type { Expose } from './catalog';

const OF_PEOPLE = /occupan|presence|motion|movement|people|human|target type/i;
const OF_OTHER_THINGS = /neutral|potentials|event|direction|trigger|vibrat|tilt|light on/i;
const NOBODY = /^(none|absence|clear|unoccupied|inactive|no_presence)$/i;
/** Values that say neither. */
const UNDECIDED = /unknown|offline|disabled|leaving|sensor_close|no_movement|_\d+min$/;

const DARK = /^(dark|dim|low-?|below_target)$/i;
const BRIGHT = /^(bright|high\+?|strong|above_target)$/i;

/** The values that a reading takes in either of its two states. */
export interface Meaning {
  readonly no: readonly unknown[];
  readonly yes: readonly unknown[];
}

/** No: the room is empty. Yes: somebody is there. */
export function presenceMeaning(expose: Expose): Meaning | undefined {
  const { type, name, description, values = [] } = expose;
  const words = values.map(String);
  const about = `${name} ${description} ${words.includes('presence') ? 'presence' : ''}`;
  const isOfPeople =
    name === 'occupancy' || (OF_PEOPLE.test(about) && !OF_OTHER_THINGS.test(about));
  if (!isReading(expose) || !isOfPeople) return undefined;
  if (type === 'binary') return { no: [expose.value_off], yes: [expose.value_on] };
  if (type === 'numeric')
    return /^people/i.test(description ?? '') ? { no: [0], yes: [1, 3] } : undefined;
  const no = words.filter((word) => NOBODY.test(word));
  const yes = words.filter((word) => !NOBODY.test(word) && !UNDECIDED.test(word));
  return no.length > 0 && yes.length > 0 ? { no, yes } : undefined;
}

/** No: it is dark. Yes: it is bright. */
export function lightMeaning(expose: Expose): Meaning | undefined {
  const { name, description, unit = '', values = [] } = expose;
  if (!isReading(expose)) return undefined;
  if (/^(lx|lux)$/i.test(unit)) return { no: [0, 1, 4], yes: [600] };
  if (!isAboutLight(expose) || /warning/i.test(`${name} ${description}`)) return undefined;
  const no = values.filter((value) => DARK.test(String(value)));
  const yes = values.filter((value) => BRIGHT.test(String(value)));
  return no.length > 0 && yes.length > 0 ? { no, yes } : undefined;
}

/** Light on some scale of the device's own, which has no right reading in lux. */
export function isUnscaledLight(expose: Expose): boolean {
  return isReading(expose) && /luminance/.test(expose.name ?? '') && !lightMeaning(expose);
}

function isAboutLight({ name, description }: Expose): boolean {
  return /illumin|light|brightness/i.test(`${name} ${description}`);
}

/** Published, but neither a setting nor a diagnostic. */
function isReading({ access = 0, category }: Expose): boolean {
  return (access & 2) === 0 && category === undefined;
}
