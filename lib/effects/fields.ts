import * as field from '../base/field-kinds';
import { LED_COUNT } from '../layout/layout';
import { rawArgsOf } from './arguments';
import { ACCEPTED_PLAYLISTS, readEntries, TRANSITION_SECONDS } from './playlist-entries';

export const DEFAULT_EFFECT = 'rainbow';
/** The name under which a node's own script is played. */
export const OWN_SCRIPT = 'script';
export const TRANSITION = { ...field.SECONDS, ...TRANSITION_SECONDS };

// The lamp has these as well. The dialog fills the list of effects, which depends on the folder.
export const EFFECT_FIELD = field.text('Effect', {
  icon: 'magic',
  control: 'select',
  default: DEFAULT_EFFECT,
});
export const SCRIPT_AND_ARGS_FIELDS = {
  language: field.choice('Language', {
    icon: 'code',
    choices: { javascript: 'JavaScript', python: 'Python, as in Hyperion' },
    default: 'javascript',
    when: { effect: [OWN_SCRIPT] },
  }),
  script: field.text('Script', { control: 'hidden', default: '' }),
  args: field.parsed('Arguments', {
    placeholder: '{}',
    accepted: 'an object such as {"speed": 2}',
    parse: rawArgsOf,
  }),
};

export const EFFECT_FIELDS = {
  layout: field.layout(),
  count: field.ledCount({
    ...LED_COUNT,
    placeholder: 'automatic',
    when: { layout: [undefined] },
    hint: 'Automatic fits the strip that this node is wired to.',
  }),
  effect: EFFECT_FIELD,
  ...SCRIPT_AND_ARGS_FIELDS,
  ...field.group('Playlist', {
    playlist: field.parsed('Playlist', {
      control: 'hidden',
      accepted: ACCEPTED_PLAYLISTS,
      parse: readEntries,
    }),
    shuffle: field.flag('Shuffle'),
  }),
  ...field.group(field.MORE, {
    autostart: field.flag('Start when the flow starts', { default: true }),
    fps: field.frameRate({ min: 0.01, max: 1000, default: 30 }),
    transition: field.number('Fade', {
      ...TRANSITION,
      icon: 'random',
      default: 0,
      hint: 'From one effect to the next, unless the command gives a transition.',
    }),
    onStop: field.choice('When stopped', {
      icon: 'stop',
      choices: { release: 'Release the LEDs', black: 'Show black', keep: 'Keep the last picture' },
      default: 'release',
    }),
  }),
};
