import { LAMP_FIELDS } from '../../../lib/idle/fields';
import { isSunBelow, type Place, sunTimes } from '../../../lib/idle/sun';
import { control, type EditorNode, watch } from '../../shared/editor/dialog';

const EVENTS = ['dawn', 'sunrise', 'sunset', 'dusk'] as const;
/** Two numbers, as maps copy them. */
const PAIR = /^\s*(-?\d+\.\d+)\s*,\s*(-?\d+\.\d+)\s*$/;
const LONGEST_WAIT = 15_000;

/** Takes the place from the browser, and shows today's times, which give a wrong place away. */
export function preparePlaceRow(node: EditorNode): void {
  const inputs = [control(node, 'latitude'), control(node, 'longitude')];
  const note = $('#glowline-sun-times');
  const fillIn = (degrees: readonly number[]): void => {
    // Near enough for the sun, and an exported flow does not give the house away.
    for (const [index, input] of inputs.entries()) input.val(degrees[index].toFixed(1));
    for (const input of inputs) input.trigger('change');
  };

  watch(node, ['latitude', 'longitude'], () => {
    const latitude = LAMP_FIELDS.latitude.parse(inputs[0].val());
    const longitude = LAMP_FIELDS.longitude.parse(inputs[1].val());
    const isWhole = latitude !== undefined && longitude !== undefined;
    note.text(isWhole ? todayAt({ latitude, longitude }, node) : '');
  });
  inputs[0].on('change', () => {
    const pair = PAIR.exec(String(inputs[0].val()));
    if (pair) fillIn(pair.slice(1).map(Number));
  });
  $('#glowline-locate').on('click', () => {
    note.text(node._('place.asking'));
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => fillIn([coords.latitude, coords.longitude]),
      () => note.text(node._('place.refused')),
      { timeout: LONGEST_WAIT },
    );
  });
}

function todayAt(place: Place, node: EditorNode): string {
  const now = Date.now();
  const times = sunTimes(place, now);
  if (!times.sunset)
    return node._(isSunBelow('sunset', place, now) ? 'place.sunDown' : 'place.sunUp');
  const named = EVENTS.flatMap((event) => {
    const time = times[event]?.toTimeString().slice(0, 5);
    return time ? `${event} ${time}` : [];
  });
  return node._('place.today', { times: named.join(', ') });
}
