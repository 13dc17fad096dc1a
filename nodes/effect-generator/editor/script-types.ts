import {
  BYTE_PARAMETERS,
  parametersOf,
  SIGNATURES,
  TEXT_PARAMETERS,
  type Signature,
} from '../../../lib/effects/hyperion/signatures';

function typeOf(parameter: string): string {
  if (BYTE_PARAMETERS.includes(parameter)) return 'ArrayLike<number>';
  if (TEXT_PARAMETERS.includes(parameter)) return 'string';
  return parameter === 'grayscale' ? 'boolean' : 'number';
}

function overloadsOf([name, { summary, forms, returns = 'void' }]: [string, Signature]): string[] {
  return forms.map((form) => {
    const parameters = parametersOf(form).map((parameter) => `${parameter}: ${typeOf(parameter)}`);
    return `/** ${summary} */\n${name}(${parameters.join(', ')}): ${returns};`;
  });
}

/** TypeScript declarations of what a JavaScript effect sees, for the code editor's completion. */
export const SCRIPT_TYPES = `
/** Waits for so many seconds. Write "await" before it. */
declare function sleep(seconds: number): Promise<void>;

/** Hyperion's effect API: draw on an image, then show it on the layout. */
declare const hyperion: {
  /** The number of LEDs in the layout. */
  readonly ledCount: number;
  /** The shortest useful time between frames, in milliseconds. */
  readonly latchTime: number;
  /** The arguments from the dialog and the message. */
  readonly args: Record<string, any>;
  /** What a music node wired to this one hears. All but bpm go from 0 to 1; beat and onset tell of one since the last call. */
  music(): { level: number; bands: number[]; pulse: number; beat: boolean; onset: boolean; bpm: number };
  ${Object.entries(SIGNATURES).flatMap(overloadsOf).join('\n')}
};

interface NeoPixelStrip {
  numPixels(): number;
  /** Sets one LED. Nothing changes until show(). */
  setPixelColor(index: number, color: number): void;
  setPixelColor(index: number, r: number, g: number, b: number, w?: number): void;
  getPixelColor(index: number): number;
  /** A count of 0 fills to the end. */
  fill(color?: number, first?: number, count?: number): void;
  clear(): void;
  rainbow(firstHue?: number, repeats?: number, saturation?: number, value?: number, gammify?: boolean): void;
  /** From 0 to 255. */
  setBrightness(brightness: number): void;
  getBrightness(): number;
  /** Shows the pixels, and gives them as bytes. */
  show(): Uint8Array;
}

/** The LEDs as a NeoPixel strip, as in an Arduino sketch. */
declare const neopixel: NeoPixelStrip & {
  /** Packs channels into one number. */
  Color(r: number, g: number, b: number, w?: number): number;
  /** A packed colour from a hue of 0 to 65535, and two values of 0 to 255. */
  ColorHSV(hue: number, saturation?: number, value?: number): number;
  /** One period of a sine from 0 to 255, as x goes from 0 to 256. */
  sine8(x: number): number;
  /** Gamma 2.6 on one channel. */
  gamma8(x: number): number;
  /** Gamma 2.6 on a packed colour. */
  gamma32(color: number): number;
  /** The NEO_ constant for an order such as "GRB". */
  str2order(order: string): number;
  /** A further strip, in memory only. */
  Strip: new (ledCount: number) => NeoPixelStrip;
};
`;
