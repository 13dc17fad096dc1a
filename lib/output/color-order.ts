import type { Channels } from '../frame/frame';

const CHANNEL_LETTERS = 'RGBW';

function permutations(letters: string): string[] {
  if (letters.length === 1) return [letters];
  return Array.from(letters).flatMap((first) =>
    permutations(letters.replace(first, '')).map((rest) => first + rest),
  );
}

export const COLOR_ORDERS: readonly string[] = [...permutations('RGB'), ...permutations('RGBW')];

/** Makes the step that puts R,G,B(,W) pixels into the given order, in place. */
export function reorderer(
  order: string,
  channels: Channels,
): (pixels: Uint8Array | Uint16Array) => void {
  const letters = channels === 3 ? order.replace('W', '') : order.padEnd(4, 'W');
  if (CHANNEL_LETTERS.startsWith(letters)) return (): void => undefined;

  const [red, green, blue, white] = Array.from(CHANNEL_LETTERS, (name) => letters.indexOf(name));
  return (pixels): void => {
    for (let at = 0; at < pixels.length; at += channels) {
      const r = pixels[at];
      const g = pixels[at + 1];
      const b = pixels[at + 2];
      if (channels === 4) pixels[at + white] = pixels[at + 3];
      pixels[at + red] = r;
      pixels[at + green] = g;
      pixels[at + blue] = b;
    }
  };
}
