import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const FOLDER = '/usr/share/arduino/hardware/arduino/avr/bootloaders';
const built = new Map();

/**
 * The Uno's bootloader as Intel HEX, built from the Arduino core's source. It blinks before it
 * listens, as on a bought board. With this compiler it then needs a boot section of 1 KiB.
 */
export function optiboot({ signature = [0x1e, 0x95, 0x0f], blinks = 3 } = {}) {
  const key = String([signature, blinks]);
  if (!built.has(key)) built.set(key, buildOptiboot(signature, blinks));
  return built.get(key);
}

/** The bootloader of older Nanos, which runs at 57600 baud. */
export function oldNanoBootloader() {
  return readFileSync(`${FOLDER}/atmega/ATmegaBOOT_168_atmega328.hex`, 'ascii');
}

function buildOptiboot(signature, blinks) {
  const source = readFileSync(`${FOLDER}/optiboot/optiboot.c`, 'latin1');
  const folder = mkdtempSync(path.join(tmpdir(), 'glowline-optiboot-'));
  const flags = [
    '-Os -fno-inline-small-functions -fno-split-wide-types -mmcu=atmega328p',
    `-DF_CPU=16000000L -DLED_START_FLASHES=${blinks} -DBAUD_RATE=115200 -I${FOLDER}/optiboot`,
    '-Wl,--section-start=.text=0x7c00,--relax,--gc-sections -nostartfiles -nostdlib',
    '-x c - -o boot.elf',
  ];
  const run = (command, args, input?) =>
    execFileSync(command, args.split(' '), { cwd: folder, input, stdio: 'pipe' });
  try {
    const input = source.replace(/SIGNATURE_(\d)/g, (_, index) => signature[index]);
    run('avr-gcc', flags.join(' '), input);
    run('avr-objcopy', '-j .text -O ihex boot.elf boot.hex');
    return readFileSync(path.join(folder, 'boot.hex'), 'ascii');
  } finally {
    rmSync(folder, { recursive: true });
  }
}
