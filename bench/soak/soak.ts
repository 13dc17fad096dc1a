import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { messageOf } from '../../lib/base/errors';
import { type Check, checkExit, checkLog, checkPictures } from './checks';
import { type Devices, startDevices } from './devices';
import { NodeRedProcess } from './node-red-process';
import { poll } from './poll';
import { Run, type SoakOptions } from './run';
import { installBrokenEffects } from './scripts';

export interface SoakResult {
  readonly checks: readonly Check[];
  /** Node-RED's. */
  readonly log: readonly string[];
}

/** Sets everything up, runs the soak, and leaves nothing behind. */
export async function soak(options: SoakOptions): Promise<SoakResult> {
  const userDir = mkdtempSync(path.join(tmpdir(), 'glowline-soak-'));
  process.once('exit', () => rmSync(userDir, { recursive: true, force: true }));
  const stops: (() => unknown)[] = [];
  try {
    installBrokenEffects(userDir);
    const red = new NodeRedProcess(userDir, options.patience);
    stops.push(() => red.terminate());
    const devices = await startDevices(userDir, (stop) => stops.push(stop));
    return { checks: await judge(red, devices, options), log: red.log };
  } finally {
    for (const stop of stops) await stop();
  }
}

async function judge(
  red: NodeRedProcess,
  devices: Devices,
  options: SoakOptions,
): Promise<Check[]> {
  const run = new Run(red, devices, options);
  const trouble = await red
    .start()
    .then(() => run.play())
    .then(() => undefined, messageOf);
  const exit = await red.terminate();
  const streaming = (): number => Object.values(devices.wleds).filter(({ live }) => live).length;
  const stillLive = await poll(streaming, (count) => count === 0, options.patience);

  return [
    { name: 'ran to its end', found: trouble ?? 'yes', allowed: 'yes', passed: !trouble },
    ...checkPictures(run.outcomes, options.patience),
    ...run.resourceChecks,
    ...checkLog(red.log, run.outcomes),
    ...checkExit(exit, stillLive),
  ];
}
