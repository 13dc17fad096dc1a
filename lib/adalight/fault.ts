import { messageOf } from '../base/errors';
import type { Outage } from '../base/outage-log';

/** For each kind of trouble: a status, and a message that says what to do. */
const FAULTS = {
  missing: {
    status: 'port not found',
    advice: (path: string): string =>
      `${path} does not exist. Plug the board in, or choose its port in the device settings. ` +
      'A container must be given the port (Docker: --device).',
  },
  unplugged: {
    status: 'unplugged',
    advice: (path: string): string =>
      `The board on ${path} is gone. Plug it in again, or check its cable and power.`,
  },
  locked: {
    status: 'port in use',
    advice: (path: string): string =>
      `${path} is in use. Close the program that has it open (the Arduino IDE's serial monitor, ` +
      'Hyperion), or remove the second device or serial node that names it.',
  },
  denied: {
    status: 'permission denied',
    advice: (path: string): string =>
      `Node-RED may not open ${path}. Add its user to the port's group ` +
      '(sudo usermod -aG dialout USER), then restart the computer.',
  },
  unusable: {
    status: 'cannot open port',
    advice: (path: string): string =>
      `${path} cannot be opened. Check that it is a serial port, and that it has this baud rate.`,
  },
  noDriver: {
    status: 'serial driver missing',
    advice: (): string =>
      'The serialport package cannot load its native part. Run "npm rebuild" in the Node-RED ' +
      'user directory, then restart Node-RED. Addresses with tcp:// work without it.',
  },
  unreachable: {
    status: 'unreachable',
    advice: (path: string): string =>
      `${path} cannot be reached. Check the address, and that the serial server is running.`,
  },
  dropped: {
    status: 'connection lost',
    advice: (path: string): string =>
      `The connection to ${path} ended. Check the network, the serial server and its board, ` +
      'and that no other program is connected to it.',
  },
  stalled: {
    status: 'board not responding',
    advice: (path: string): string =>
      `The board on ${path} has stopped responding. If it does not come back, unplug it for a ` +
      'moment, and check its cable and power.',
  },
  confused: {
    status: 'unexpected answer',
    advice: (path: string): string =>
      `The board on ${path} answered in a way that Glowline's firmware does not. Flash it again.`,
  },
  restarted: {
    status: 'board restarted',
    advice: (path: string): string =>
      `The board on ${path} restarted. If you did not reset it, the strip probably draws more ` +
      'than its supply gives: set a current limit, or use a stronger supply.',
  },
};

export type FaultKind = keyof typeof FAULTS;

/** These come back soon if their cause remains. */
const RELAPSING: readonly FaultKind[] = ['stalled', 'restarted'];
/** What an unplugged board or a lost server looks like at the next attempt. */
const SEQUELS: Partial<Record<FaultKind, FaultKind>> = {
  unplugged: 'missing',
  dropped: 'unreachable',
};

/** Trouble with a port or a board, in words for the user. */
export class Fault extends Error {
  override readonly name = 'Fault';
  readonly statusText: string;

  constructor(
    readonly kind: FaultKind,
    path: string,
    cause?: unknown,
  ) {
    const detail = cause === undefined ? '' : ` (${messageOf(cause).split('\n')[0]})`;
    super(FAULTS[kind].advice(path) + detail);
    this.statusText = FAULTS[kind].status;
  }

  get outage(): Outage {
    const { kind, message } = this;
    return {
      cause: SEQUELS[kind] ?? kind,
      message,
      level: kind === 'restarted' ? 'warn' : 'error',
      relapses: RELAPSING.includes(kind),
    };
  }
}
