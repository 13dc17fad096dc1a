import { isDeepStrictEqual } from 'node:util';
import type { Log } from '../base/status';
import { TEST_PATTERN_MILLISECONDS } from '../output/test-pattern';
import type { Board } from './board';
import { AdalightDevice, type DeviceSettings } from './device';
import type { AdalightLink } from './link';
import { pause } from './pause';
import type { PortLender } from './port-lender';
import type { System } from './system';

export interface TestReport {
  /** Who answered. */
  readonly description: string;
  readonly warnings: readonly string[];
}

/**
 * Shows the test pattern with settings that need not be deployed. Resolves when it begins, and
 * rejects with what keeps it from the board.
 */
export function testBoard(
  settings: DeviceSettings,
  lender: PortLender,
  system: System,
): Promise<TestReport> {
  // A deployed device with these very settings can show it without restarting the board.
  for (const { link, stage, settings: deployed } of lender.devices) {
    if (link.state.kind !== 'connected' || !isDeepStrictEqual(deployed, settings)) continue;
    stage.showTestPattern();
    return Promise.resolve({ description: link.state.board.description, warnings: [] });
  }
  return new Promise((resolve, reject) => {
    lender
      .lend(settings.link.address, 'testing', (recall) =>
        testOnBorrowedPort(settings, system, recall, resolve),
      )
      .catch(reject);
  });
}

async function testOnBorrowedPort(
  settings: DeviceSettings,
  system: System,
  recall: AbortSignal,
  report: (report: TestReport) => void,
): Promise<void> {
  const warnings: string[] = [];
  // Faults reach the user as the test's failure.
  const log: Log = { warn: (text) => warnings.push(text), log: ignore, error: ignore };
  const link = { ...settings.link, parting: 'idle' } as const;
  const device = new AdalightDevice({ ...settings, link }, system, log);
  try {
    const { description } = await connect(device.link, recall);
    device.stage.showTestPattern();
    report({ description, warnings });
    await pause(system.clock, TEST_PATTERN_MILLISECONDS, recall);
  } finally {
    await device.close();
  }
}

function connect(link: AdalightLink, recall: AbortSignal): Promise<Board> {
  return new Promise((resolve, reject) => {
    const check = (): void => {
      const { state } = link;
      if (recall.aborted) reject(new Error('The port was needed for something else.'));
      else if (state.kind === 'failed') reject(state.fault);
      else if (state.kind === 'connected') resolve(state.board);
    };
    recall.addEventListener('abort', check);
    link.changed.subscribe(check);
    link.open();
  });
}

function ignore(): void {}
