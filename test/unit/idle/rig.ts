import { Fields } from '../../../lib/base/fields';
import { IdleLight } from '../../../lib/idle/idle-light';
import { readInput, refusalOf } from '../../../lib/idle/input';
import { readSensorRules } from '../../../lib/idle/sensors/role-list';
import { readSettings } from '../../../lib/idle/settings';
import { FakeClock } from '../../support/fake-clock';

/** An idle light on a fake clock, with all that it puts out. Times are in seconds. */
export function rig(
  fields = {},
  { layout = undefined, clock = new FakeClock(), stored = undefined, library = undefined } = {},
) {
  const updates = [];
  const states = [];
  const statuses = [];
  const errors = [];
  const light = new IdleLight(
    readSettings(new Fields({ color: '200,100,50', ...fields })),
    layout,
    clock,
    {
      update: (update) => updates.push(update),
      state: (state) => states.push(state),
      status: ({ text }) => statuses.push(text),
      error: ({ message }) => errors.push(message),
    },
    library,
  );
  if (stored) light.recall(JSON.parse(JSON.stringify(stored)));
  light.start();
  clock.advance(0);

  function send(payload, topic = undefined, rest: { retain?: boolean } = {}) {
    const input = readInput({ payload, topic, ...rest }, readSensorRules(new Fields(fields)));
    if (input.kind === 'unknown') throw refusalOf(input.message);
    if (input.kind === 'frame' && light.frame(input.frame))
      updates.push({ ...input, passed: true });
    if (input.kind === 'command') light.obey(input.command);
    if (input.kind === 'reports') light.hear(input.reports, rest.retain);
    if (input.kind === 'release') light.release();
  }

  return {
    light,
    clock,
    updates,
    states,
    errors,
    send,
    set: (payload) => send(payload, 'leds/set'),
    wait: (seconds) => clock.advance(seconds * 1000),
    /** Sends a frame each second. */
    play(seconds, pixelsAt = (second) => [second % 200, 20, 30]) {
      for (let second = 0; second < seconds; second++) {
        send(Buffer.from(pixelsAt(second)));
        clock.advance(1000);
      }
    },
    get state() {
      return states.at(-1);
    },
    get mode() {
      return states.at(-1).mode;
    },
    get status() {
      return statuses.at(-1);
    },
    get pixels() {
      const last = updates.at(-1);
      return last.kind === 'release' ? 'released' : [...last.frame.data];
    },
  };
}
