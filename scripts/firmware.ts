/** Builds the sketch with Debian's Arduino packages. Run directly, it renews the bundled image. */
import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { promisify } from 'node:util';

const run = promisify(execFile);

export const SKETCH_FOLDER = join(__dirname, '../firmware/Glowline');
export const UNO_IMAGE = join(__dirname, '../firmware/images/glowline-uno.hex');

const BOARDS = {
  uno: 'arduino:avr:uno',
  mega: 'arduino:avr:mega:cpu=atmega2560',
  leonardo: 'arduino:avr:leonardo',
};

export interface Build {
  /** Intel HEX text. */
  image: string;
  flashBytes: number;
  /** Of variables, which leaves the rest for the stack. */
  ramBytes: number;
  /** Those of the compiler's warnings that concern the sketch. */
  warnings: string[];
}

/** @param defines Options of src/config.h, such as `{ LED_COUNT: 100 }`. */
export async function buildFirmware(
  board: keyof typeof BOARDS,
  defines: Record<string, string | number> = {},
): Promise<Build> {
  // Debian's Arduino core does not compile without the first.
  const flags = Object.entries({ DECIMAL_DIG: '__DECIMAL_DIG__', ...defines }).map(
    ([name, value]) => `-D${name}=${value}`,
  );
  const folder = await mkdtemp(join(tmpdir(), 'glowline-firmware-'));
  try {
    const { stderr } = await run('arduino-builder', [
      '-compile',
      '-hardware=/usr/share/arduino/hardware',
      '-hardware=/usr/share/arduino-builder',
      '-tools=/usr/bin',
      '-warnings=all',
      `-fqbn=${BOARDS[board]}`,
      `-prefs=compiler.cpp.extra_flags=${flags.join(' ')}`,
      `-build-path=${folder}`,
      join(SKETCH_FOLDER, 'Glowline.ino'),
    ]);
    const { stdout: sizes } = await run('avr-size', [join(folder, 'Glowline.ino.elf')]);
    const [text, data, bss] = sizes.split('\n')[1].trim().split(/\s+/).map(Number);
    const hex = await readFile(join(folder, 'Glowline.ino.hex'), 'ascii');
    return {
      image: hex.replaceAll('\r', ''),
      flashBytes: text + data,
      ramBytes: data + bss,
      warnings: stderr.split('\n').filter((line) => /^(?!\/usr\/).*warning:/.test(line)),
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function main(): Promise<void> {
  const { image, flashBytes, ramBytes, warnings } = await buildFirmware('uno');
  for (const warning of warnings) console.warn(warning);
  await writeFile(UNO_IMAGE, image);
  console.log(`${relative('.', UNO_IMAGE)}: ${flashBytes} bytes of flash, ${ramBytes} of RAM`);
}

if (require.main === module) {
  main().catch((error: unknown) => {
    const { code, message } = error as NodeJS.ErrnoException;
    const packages = 'gcc-avr avr-libc arduino-core-avr arduino-builder';
    console.error(code === 'ENOENT' ? `${message}\nThe build needs: ${packages}` : message);
    process.exitCode = 1;
  });
}
