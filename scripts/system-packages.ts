import { existsSync } from 'node:fs';
import path from 'node:path';

interface Need {
  /** Debian's and Ubuntu's names. */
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
  return process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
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
  chromium: { packages: ['chromium'], isMet: (): boolean => findChromium() !== undefined },
} satisfies Record<string, Need>;

export function missingPackages(needs: readonly Need[]): string[] {
  return needs.filter((need) => !need.isMet()).flatMap((need) => need.packages);
}
