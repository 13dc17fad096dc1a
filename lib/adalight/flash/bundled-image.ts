import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { parseIntelHex } from './intel-hex';

const IMAGE = 'firmware/images/glowline-uno.hex';

/** Our firmware for the Uno and Nano, as it comes with the package. */
export async function readBundledImage(): Promise<Buffer> {
  const isBuilt = path.basename(__dirname) === 'dist';
  const root = path.resolve(__dirname, isBuilt ? '..' : '../../..');
  return parseIntelHex(await readFile(path.join(root, IMAGE), 'latin1'));
}
