import { fraction } from './curves';
import { mix, type Packed } from './pixels';

export const PALETTES = {
  rainbow: [0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff],
  party: [0xff0070, 0xff8000, 0xffe000, 0x00d0ff, 0x8020ff],
  sunset: [0xffc040, 0xff6a20, 0xf02860, 0x8020c0],
  ocean: [0x0020a0, 0x0060e0, 0x00b0e0, 0x80ffe8],
  forest: [0x007030, 0x20b020, 0xa0e020, 0x00a070],
  aurora: [0x00ff70, 0x00e0b0, 0x3070ff, 0xc030ff],
  fire: [0x800000, 0xf02800, 0xff8000, 0xffc830, 0xfff0b0],
  ice: [0x1030c0, 0x3090ff, 0xa0e0ff, 0xffffff],
  warm: [0xff8020, 0xffb050, 0xffdca0],
  pastel: [0xffa0b8, 0xffe0a0, 0xa8ffc0, 0xa0d0ff, 0xd8a8ff],
  neon: [0xff00c0, 0x7000ff, 0x00e0ff],
  christmas: [0xff0000, 0x00c020, 0xffc060],
  halloween: [0xff7000, 0x9010e0, 0x50e000],
  traffic: [0x00ff00, 0x60ff00, 0xffe000, 0xff0000],
} as const satisfies Record<string, readonly Packed[]>;

export type PaletteName = keyof typeof PALETTES;
export const PALETTE_NAMES = Object.keys(PALETTES) as PaletteName[];

const STEPS_BETWEEN = 256;

/** Colours that run smoothly into each other, looked up in a table. */
export class Palette {
  /** Goes through every colour and back to the first, which it holds twice. */
  private readonly table: Int32Array;
  private readonly stepsToLast: number;
  private readonly stepsAround: number;

  /** `positions` rise from 0 to 1, one for each colour. Without them the colours are evenly spaced. */
  constructor(
    readonly colors: readonly Packed[],
    readonly positions?: readonly number[],
  ) {
    this.stepsAround = colors.length * STEPS_BETWEEN;
    this.stepsToLast = this.stepsAround - STEPS_BETWEEN;
    const stepOf = (index: number): number =>
      positions ? positions[index] * this.stepsToLast : index * STEPS_BETWEEN;
    this.table = new Int32Array(this.stepsAround + 1).fill(colors[0]);
    const blend = (from: Packed, to: Packed, start: number, end: number): void => {
      for (let step = Math.ceil(start); step < end; step++) {
        this.table[step] = mix(from, to, (step - start) / (end - start));
      }
    };
    const last = colors.length - 1;
    for (let index = 0; index < last; index++) {
      blend(colors[index], colors[index + 1], stepOf(index), stepOf(index + 1));
    }
    blend(colors[last], colors[last], stepOf(last), this.stepsToLast);
    blend(colors[last], colors[0], this.stepsToLast, this.stepsAround);
  }

  /** The first colour at 0 or less, the last at 1 or more. */
  at(place: number): Packed {
    return this.table[(Math.min(Math.max(place, 0), 1) * this.stepsToLast + 0.5) | 0];
  }

  /** Goes round all the colours once for each whole number, with no seam. */
  around(turns: number): Packed {
    return this.table[(fraction(turns) * this.stepsAround + 0.5) | 0];
  }

  /** The colours unmixed, counting round and round. */
  nth(index: number): Packed {
    const { length } = this.colors;
    return this.colors[((index % length) + length) % length];
  }
}

const named = new Map<PaletteName, Palette>();

export function namedPalette(name: PaletteName): Palette {
  const palette = named.get(name) ?? new Palette(PALETTES[name]);
  named.set(name, palette);
  return palette;
}
