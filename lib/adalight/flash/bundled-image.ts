import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { parseIntelHex } from './intel-hex';

/** Our firmware for the Uno and Nano, as it comes with the package. */
export async function readBundledImage(): Promise<Buffer> {
  return parseIntelHex(await readFile(pathOf('glowline-uno.hex'), 'latin1'));
}

export function readPicoImage(): Promise<Buffer> {
  return readFile(pathOf('glowline-pico.uf2'));
}

function pathOf(image: string): string {
  const isBuilt = path.basename(__dirname) === 'dist';
  return path.resolve(__dirname, isBuilt ? '..' : '../../..', 'firmware/images', image);
}
