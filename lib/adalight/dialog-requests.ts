import { isDeepStrictEqual } from 'node:util';
import type { Clock, Timer } from '../base/clock';
import { InputError } from '../base/errors';
import type { Log } from '../base/status';
import { TEST_PATTERN_MILLISECONDS } from '../output/test-pattern';
import type { Board, GlowlineFacts } from './board';
import { AdalightDevice, type DeviceSettings } from './device';
import type { AdalightLink } from './link';
import { pause } from './pause';
import type { Address } from './port/address';
import type { PortLender } from './port-lender';
import type { System } from './system';

// What a dialog may ask of a board, with settings that need not be deployed.

/** How much longer our firmware gets to answer, before the dialog is told of another. */
const PATIENCE = { afterFlashing: 25_000, otherwise: 3000 };

class Recalled extends Error {}

export interface BoardReport {
  /** Who answered. */
  readonly description: string;
  readonly warnings: readonly string[];
  readonly glowline?: GlowlineFacts;
}

/** Opens no port, so gives undefined unless a deployed device has the board. */
export async function askDeployedBoard(
  address: Address,
  lender: PortLender,
  { clock }: System,
): Promise<BoardReport | undefined> {
  for (const { link } of lender.devicesAt(address)) {
    const never = new AbortController().signal;
    const board = await identify(link, lender, clock, never).catch(() => undefined);
    if (board) return reportOf(board);
  }
  return undefined;
}

/** Sends no frame and writes no setting. Gives undefined if the user has gone on to something else. */
export async function askBoard(
  settings: DeviceSettings,
  lender: PortLender,
  system: System,
): Promise<BoardReport | undefined> {
  const deployed = await askDeployedBoard(settings.link.address, lender, system);
  if (deployed) return deployed;
  try {
    return await borrow(withoutWishes(settings), lender, system, ({ report }) => report());
  } catch (error) {
    if (error instanceof Recalled) return undefined;
    throw error;
  }
}

/** Shows the test pattern. Resolves when it begins, and rejects with what keeps it from the board. */
export function testBoard(
  settings: DeviceSettings,
  lender: PortLender,
  system: System,
): Promise<BoardReport> {
  // A deployed device with these very settings can show it without restarting the board.
  for (const { link, stage, settings: deployed } of lender.devices) {
    if (link.state.kind !== 'connected' || !isDeepStrictEqual(deployed, settings)) continue;
    stage.showTestPattern();
    return Promise.resolve(reportOf(link.state.board));
  }
  return borrow(settings, lender, system, async ({ device, recall, report }) => {
    device.stage.showTestPattern();
    report();
    await pause(system.clock, TEST_PATTERN_MILLISECONDS, recall);
  });
}

/** Makes a Pico appear as a drive, for new firmware to be copied to. */
export function startBootLoader(
  settings: DeviceSettings,
  lender: PortLender,
  system: System,
): Promise<BoardReport> {
  return borrow(withoutWishes(settings), lender, system, async ({ board, report }) => {
    if (!board.glowline?.isPico)
      throw new InputError('The board is not a Pico that runs Glowline.');
    await board.startBootLoader?.();
    report();
  });
}

interface Borrowed {
  readonly device: AdalightDevice;
  readonly board: Board;
  readonly recall: AbortSignal;
  /** Answers the dialog. The port stays borrowed until the job ends. */
  readonly report: () => void;
}

function borrow(
  settings: DeviceSettings,
  lender: PortLender,
  system: System,
  job: (borrowed: Borrowed) => Promise<void> | void,
): Promise<BoardReport> {
  const warnings: string[] = [];
  // Faults reach the user as the request's failure.
  const log: Log = { warn: (text) => warnings.push(text), log: ignore, error: ignore };
  const link = { ...settings.link, parting: 'idle' } as const;
  return new Promise((resolve, reject) => {
    const onBorrowedPort = async (recall: AbortSignal): Promise<void> => {
      const device = new AdalightDevice({ ...settings, link }, system, log);
      try {
        device.link.open();
        const board = await identify(device.link, lender, system.clock, recall);
        await job({ device, board, recall, report: () => resolve(reportOf(board, warnings)) });
      } finally {
        await device.close();
      }
    };
    lender.lend(link.address, 'testing', onBorrowedPort).catch(reject);
  });
}

/** Waits until it is known who is on the link. */
function identify(
  link: AdalightLink,
  lender: PortLender,
  clock: Clock,
  recall: AbortSignal,
): Promise<Board> {
  const longest = lender.hasFlashed(link.address) ? PATIENCE.afterFlashing : PATIENCE.otherwise;
  return new Promise((resolve, reject) => {
    let patience: Timer | undefined;
    let isLate = false;
    const check = (): void => {
      const { state } = link;
      if (!recall.aborted && state.kind === 'connecting') return;
      if (!recall.aborted && state.kind === 'connected' && state.board.mayYetAnswer && !isLate) {
        patience ??= clock.after(longest, () => {
          isLate = true;
          check();
        });
        return;
      }
      patience?.cancel();
      unsubscribe();
      recall.removeEventListener('abort', check);
      if (state.kind === 'failed') reject(state.fault);
      else if (state.kind === 'connected' && !recall.aborted) resolve(state.board);
      else reject(new Recalled('The port was needed for something else.'));
    };
    recall.addEventListener('abort', check);
    const unsubscribe = link.changed.subscribe(check);
    check();
  });
}

function reportOf({ description, glowline }: Board, warnings: string[] = []): BoardReport {
  return { description, warnings, glowline };
}

function withoutWishes(settings: DeviceSettings): DeviceSettings {
  return { ...settings, link: { ...settings.link, wishes: {} } };
}

function ignore(): void {}
