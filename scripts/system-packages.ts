import { existsSync } from 'node:fs';
import path from 'node:path';

export interface Need {
  /** Debian's names. */
  readonly packages: readonly string[];
  isMet(): boolean;
}

export function findProgram(...names: string[]): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin', '/sbin'];
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => existsSync(file));
}

export function findChromium(): string | undefined {
  const lightestFirst = [
    'chromium-headless-shell',
    'chromium',
    'chromium-browser',
    'google-chrome',
  ];
  return process.env.CHROMIUM ?? findProgram(...lightestFirst);
}

const program = (name: string, debianPackage = name): Need => ({
  packages: [debianPackage],
  isMet: (): boolean => findProgram(name) !== undefined,
});

/** What some tests need from the system. */
export const NEEDS = {
  avr: {
    packages: ['gcc-avr', 'avr-libc', 'arduino-core-avr', 'arduino-builder'],
    isMet: (): boolean =>
      ['avr-gcc', 'arduino-builder'].every((name) => findProgram(name) !== undefined) &&
      existsSync('/usr/share/arduino/hardware/arduino/avr'),
  },
  avrdude: program('avrdude'),
  'g++': program('g++'),
  socat: program('socat'),
  git: program('git'),
  ip: program('ip', 'iproute2'),
  chromium: {
    packages: ['chromium-headless-shell'],
    isMet: (): boolean => findChromium() !== undefined,
  },
} satisfies Record<string, Need>;

/** What the Pico's firmware is built with. No test needs it. */
export const PICO_TOOLCHAIN: readonly Need[] = [
  program('arm-none-eabi-gcc', 'gcc-arm-none-eabi'),
  {
    // Of the C++ library only the headers: its binaries are 1.5 GB, and none is linked.
    packages: ['libnewlib-arm-none-eabi', 'libstdc++-arm-none-eabi-dev'],
    isMet: (): boolean =>
      ['/usr/lib/arm-none-eabi/newlib/libc.a', '/usr/include/newlib/c++'].every(existsSync),
  },
  ...['cmake', 'make', 'python3'].map((name) => program(name)),
];

export function missingPackages(needs: readonly Need[]): string[] {
  return needs.filter((need) => !need.isMet()).flatMap((need) => need.packages);
}
