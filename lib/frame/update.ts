import type { Frame } from './frame';

/** Paints `count` LEDs from `start` in one colour, given as a fill frame. */
export interface Edit {
  readonly start: number;
  readonly count: number;
  readonly color: Frame;
}

/** All that a message can ask of a strip. */
export type Update =
  | { readonly kind: 'frame'; readonly frame: Frame }
  | { readonly kind: 'edit'; readonly edit: Edit }
  | { readonly kind: 'release' };
