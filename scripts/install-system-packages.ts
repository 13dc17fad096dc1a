import { spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline/promises';
import { findProgram, missingPackages, NEEDS, type Need } from './system-packages';

/** Installs what is lacking, if it may. Gives the packages that are missing afterwards. */
export async function installSystemPackages(
  needs: readonly Need[] = Object.values(NEEDS),
): Promise<string[]> {
  const missing = (): string[] => missingPackages(needs);
  const packages = missing();
  if (packages.length === 0 || !findProgram('apt-get')) return packages;

  const isRoot = process.getuid?.() === 0;
  if (!isRoot && !(await userAgrees(`Install ${packages.join(', ')} with sudo? [y/N] `))) {
    return packages;
  }
  const aptGet = (...args: string[]): boolean => {
    const command = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
    const [program, ...rest] = isRoot ? command : ['sudo', ...command];
    return spawnSync(program, rest, { stdio: ['inherit', 'ignore', 'inherit'] }).status === 0;
  };
  console.log(`Installing ${packages.join(', ')}…`);
  aptGet('update');
  const install = (...names: string[]): boolean =>
    aptGet('install', '--yes', '--no-install-recommends', ...names);
  // One name that this distribution does not know would keep all others out.
  if (!install(...packages)) for (const name of packages) install(name);
  return missing();
}

async function userAgrees(question: string): Promise<boolean> {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await terminal.question(question);
  terminal.close();
  return /^y/i.test(answer.trim());
}
