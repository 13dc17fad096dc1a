import type { Fields, NumberRange } from '../base/fields';
import { DEFAULT_LED_COUNT, stripLayout, type Layout } from '../layout/layout';
import { COUNT } from '../layout/read-layout';
import { rawArgsOf } from './arguments';
import type { RawArgs } from './running-effect';

export const DEFAULT_EFFECT = 'rainbow';
/** The name under which a node's own script is played. */
export const OWN_SCRIPT = 'script';
export const FPS: NumberRange = { min: 0.01, max: 1000 };
export const TRANSITION: NumberRange = { min: 0, max: 86_400 };
const STOP_ACTIONS = ['release', 'black', 'keep'] as const;

export interface PlayerSettings {
  readonly layout: Layout;
  /** No layout or count was given, so one colour is sent as a fill frame. */
  readonly fill: boolean;
  readonly fps: number;
  /** Seconds of cross-fade for commands that give none. */
  readonly transition: number;
  readonly onStop: (typeof STOP_ACTIONS)[number];
}

export function readPlayerSettings(fields: Fields, layout: Layout | undefined): PlayerSettings {
  const count = layout ? undefined : fields.number('count', COUNT);
  return {
    layout: layout ?? stripLayout(count ?? DEFAULT_LED_COUNT),
    fill: layout === undefined && count === undefined,
    fps: fields.number('fps', FPS) ?? 30,
    transition: fields.number('transition', TRANSITION) ?? 0,
    onStop: fields.choice('onStop', STOP_ACTIONS) ?? 'release',
  };
}

export function readArgs(fields: Fields): RawArgs | undefined {
  return fields.read('args', 'an object such as {"speed": 2}', rawArgsOf);
}
