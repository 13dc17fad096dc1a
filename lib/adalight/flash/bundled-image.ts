import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { parseIntelHex } from './intel-hex';

const IMAGE = 'firmware/images/glowline-uno.hex';

/** Our firmware for the Uno and Nano, as it comes with the package. */
export async function readBundledImage(): Promise<Buffer> {
  // The built code lies one folder deeper than its source.
  const top = path.resolve(__dirname, '../../..');
  const root = path.basename(top) === 'dist' ? path.dirname(top) : top;
  return parseIntelHex(await readFile(path.join(root, IMAGE), 'latin1'));
}
