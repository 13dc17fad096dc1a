import type { Fields, ValuesOf } from '../base/fields';
import { DEFAULT_LED_COUNT, stripLayout, type Layout } from '../layout/layout';
import { EFFECT_FIELDS } from './fields';
import type { RawArgs } from './running-effect';

export interface PlayerSettings {
  readonly layout: Layout;
  /** No layout or count was given, so one colour is sent as a fill frame. */
  readonly fill: boolean;
  readonly fps: number;
  /** Seconds of cross-fade for commands that give none. */
  readonly transition: number;
  readonly onStop: ValuesOf<typeof EFFECT_FIELDS>['onStop'];
}

export function readPlayerSettings(fields: Fields, layout: Layout | undefined): PlayerSettings {
  const { count, fps, transition, onStop } = fields.readAll(EFFECT_FIELDS);
  return {
    layout: layout ?? stripLayout(count ?? DEFAULT_LED_COUNT),
    fill: layout === undefined && count === undefined,
    fps,
    transition,
    onStop,
  };
}

export function readArgs(fields: Fields): RawArgs | undefined {
  return fields.readOne(EFFECT_FIELDS, 'args');
}
