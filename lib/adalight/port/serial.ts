import type { SerialPort } from 'serialport';
import { messageOf } from '../../base/errors';
import { Fault, type FaultKind } from '../fault';
import { reusingPollers } from './pollers';
import type { Port, PortListener, PortRequest } from './port';

type Binding = Awaited<ReturnType<typeof SerialPort.binding.open>>;

const READ_SIZE = 1024;
const PRESENCE_CHECK_INTERVAL = 2000;

/** serialport gives no error codes, only the system's words. Windows "denies" a port in use. */
const OPEN_ERRORS: readonly [RegExp, FaultKind][] = [
  [/no such (file|device)|file not found/i, 'missing'],
  [/cannot lock|busy|access denied/i, 'locked'],
  [/permission denied|not permitted/i, 'denied'],
];

/** Loaded at first use, so that a broken native part costs only the serial ports. */
export async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import('serialport')).SerialPort;
  } catch (error) {
    throw new Fault('noDriver', '', error);
  }
}

export async function openSerial(request: PortRequest, listener: PortListener): Promise<Port> {
  const { path } = request.address;
  const { binding } = await loadSerialPort();
  const open = (): Promise<Binding> => binding.open({ path, baudRate: request.baudRate });
  const opened = await reusingPollers(open).catch((error: unknown) => {
    const kind = OPEN_ERRORS.find(([words]) => words.test(messageOf(error)))?.[1];
    throw kind ? new Fault(kind, path) : new Fault('unusable', path, error);
  });
  const port = new Serial(opened, path, listener);
  // Windows opens with DTR alone. On an ESP board that holds the button down, and after 10 s of
  // that WLED erases its settings.
  await port.setControlLines(true);
  return port;
}

/** Uses serialport's binding without its stream, whose close and error events vary by failure. */
class Serial implements Port {
  private writing = Promise.resolve();
  private activity: 'none' | 'written' | 'checking' = 'none';
  private readonly presenceCheck: NodeJS.Timeout;

  constructor(
    private readonly binding: Binding,
    private readonly path: string,
    private readonly listener: PortListener,
  ) {
    this.presenceCheck = setInterval(() => this.checkPresence(), PRESENCE_CHECK_INTERVAL);
    this.readForever().catch(() => this.reportLoss());
  }

  write(bytes: Buffer, taken: () => void): void {
    if (this.activity === 'none') this.activity = 'written';
    this.writing = this.writing
      .then(() => this.binding.write(bytes))
      .then(taken)
      .catch(() => this.reportLoss());
  }

  async setControlLines(isRaised: boolean): Promise<void> {
    // A pty has no such lines.
    await this.binding.set({ dtr: isRaised, rts: isRaised }).catch(ignore);
  }

  async close(discard: boolean): Promise<void> {
    clearInterval(this.presenceCheck);
    // Both fail on a port that is gone, which is then closed all the same.
    if (discard) await this.binding.flush().catch(ignore);
    await this.binding.close().catch(ignore);
  }

  private async readForever(): Promise<never> {
    const buffer = Buffer.allocUnsafe(READ_SIZE);
    for (;;) {
      const { bytesRead } = await this.binding.read(buffer, 0, READ_SIZE);
      this.listener.received(Buffer.from(buffer.subarray(0, bytesRead)));
    }
  }

  /** A read that begins just after the port vanished spins and never fails. Other calls do fail. */
  private checkPresence(): void {
    const isIdle = this.activity === 'none';
    if (this.activity === 'written') this.activity = 'none';
    if (!isIdle) return;
    // One at a time: it occupies a thread for as long as bytes are stuck in the port.
    this.activity = 'checking';
    this.binding.drain().then(
      () => (this.activity = 'none'),
      () => this.reportLoss(),
    );
  }

  private reportLoss(): void {
    if (this.binding.isOpen) this.listener.lost(new Fault('unplugged', this.path));
  }
}

function ignore(): void {}
