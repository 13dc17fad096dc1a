/**
 * Builds the Pico's firmware, and renews the bundled image. With `--check` it only fails if the
 * image is not what the source builds. It installs the compiler and the SDK if they are missing.
 */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { installSystemPackages } from './install-system-packages';
import { ROOT } from './paths';
import { PICO_TOOLCHAIN } from './system-packages';

const SOURCE = path.join(ROOT, 'firmware/pico');
const BUILD = path.join(ROOT, '.cache/pico');
const IMAGE = path.join(ROOT, 'firmware/images/glowline-pico.uf2');

const UF2_BLOCK = 512;
const UF2_PAYLOAD = 256;
const UF2_MAGIC = { start: [0x0a324655, 0x9e5d5157], end: 0x0ab16f30 };
const UF2_HAS_FAMILY = 0x2000;
const RP2040_FAMILY = 0xe48bff56;
const FLASH_START = 0x10000000;

function packUf2(binary: Buffer): Buffer {
  const blocks = Math.ceil(binary.length / UF2_PAYLOAD);
  const image = Buffer.alloc(blocks * UF2_BLOCK);
  for (let index = 0; index < blocks; index++) {
    const block = image.subarray(index * UF2_BLOCK, (index + 1) * UF2_BLOCK);
    const offset = index * UF2_PAYLOAD;
    const header = [
      ...UF2_MAGIC.start,
      ...[UF2_HAS_FAMILY, FLASH_START + offset, UF2_PAYLOAD, index, blocks, RP2040_FAMILY],
    ];
    header.forEach((word, place) => block.writeUInt32LE(word, 4 * place));
    binary.copy(block, 4 * header.length, offset, offset + UF2_PAYLOAD);
    block.writeUInt32LE(UF2_MAGIC.end, UF2_BLOCK - 4);
  }
  return image;
}

function run(program: string, ...args: string[]): void {
  execFileSync(program, args, { cwd: SOURCE, stdio: 'pipe' });
}

async function main(onlyCheck: boolean): Promise<void> {
  const missing = await installSystemPackages(PICO_TOOLCHAIN);
  if (missing.length > 0) throw new Error(`The build needs: ${missing.join(' ')}`);
  if (onlyCheck) rmSync(BUILD, { recursive: true, force: true });
  if (onlyCheck || !existsSync(path.join(SOURCE, 'node_modules'))) {
    run('npm', 'ci', '--ignore-scripts');
  }
  run('cmake', '-S', SOURCE, '-B', BUILD);
  run('cmake', '--build', BUILD, '--parallel', '2');

  const binary = readFileSync(path.join(BUILD, 'glowline.bin'));
  const image = packUf2(binary);
  const name = path.relative('.', IMAGE);
  if (!onlyCheck) writeFileSync(IMAGE, image);
  if (!image.equals(readFileSync(IMAGE))) {
    throw new Error(`${name} is not what the source builds: run \`npm run firmware:pico\`.`);
  }
  console.log(`${name} is what the source builds: ${binary.length} bytes of flash`);
}

main(process.argv.includes('--check')).catch((error: unknown) => {
  console.error((error as Error).message);
  process.exitCode = 1;
});
