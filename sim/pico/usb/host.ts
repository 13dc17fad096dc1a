import { Bus, MILLISECOND, PACKET_BYTES, type Activity } from './bus';
import type { UsbController } from './controller';
import type { Port } from './descriptors';
import { SYSTEMS, type System } from './systems';

const POLL_INTERVAL = MILLISECOND / 4;
const NOTIFY_INTERVAL = 32 * MILLISECOND;

export type Job = (bus: Bus, port: Port) => Activity<unknown>;

/**
 * A computer with the board's serial port open. It is as quick as the bus allows: a packet that
 * is refused is tried again at once, and nothing else shares the bus.
 */
export class UsbHost {
  /** Undefined until the device has been met and its port opened. */
  port: Port | undefined;
  /** While false, no IN token goes to the port. */
  reads = true;
  /** Bytes that the device has yet to take. */
  backlog = 0;
  /** What to do between two transactions. Each is removed when it is done. */
  readonly jobs: Job[] = [];
  private readonly writes: Uint8Array[] = [];
  private heard: number[] = [];
  /** As with a real driver, bytes are held back until a packet that is not full ends them. */
  private unfinished: number[] = [];

  constructor(private readonly system: System) {}

  write(bytes: Uint8Array): void {
    this.writes.push(bytes);
    this.backlog += bytes.length;
  }

  read(): Buffer {
    return Buffer.from(this.heard.splice(0));
  }

  /** Bytes under way are lost. */
  detach(): void {
    this.port = undefined;
    this.backlog = this.writes.length = this.unfinished.length = 0;
  }

  /** All that it does with a device, for as long as that has power. */
  *serve(device: UsbController): Activity {
    while (!device.isPulledUp) yield MILLISECOND;
    const bus = new Bus(device);
    const port = (this.port = yield* SYSTEMS[this.system](bus));
    for (let [readAt, notifyAt] = [0, 0]; ;) {
      if (this.jobs.length > 0) {
        yield* this.jobs[0](bus, port);
        this.jobs.shift();
      } else if (bus.now >= notifyAt) {
        notifyAt = bus.now + NOTIFY_INTERVAL;
        if ((yield* bus.read(port.notify)) === 'stall') throw new Error('Notifications are halted');
      } else if (this.reads && bus.now >= readAt) {
        if (!(yield* this.readPacket(bus, port))) readAt = bus.now + POLL_INTERVAL;
      } else if (this.writes.length > 0) {
        yield* this.writePacket(bus, port);
      } else {
        yield* bus.wait(POLL_INTERVAL);
      }
    }
  }

  /** Gives whether there was one. */
  private *readPacket(bus: Bus, port: Port): Activity<boolean> {
    const packet = yield* bus.read(port.toHost);
    if (packet === 'stall') throw new Error('The port is halted towards the host');
    if (packet === 'nak') return false;
    this.unfinished.push(...packet);
    if (packet.length < PACKET_BYTES) this.heard.push(...this.unfinished.splice(0));
    return true;
  }

  private *writePacket(bus: Bus, port: Port): Activity {
    const [bytes] = this.writes;
    const packet = bytes.subarray(0, PACKET_BYTES);
    const answer = yield* bus.write(port.fromHost, packet);
    if (answer === 'stall') throw new Error('The port is halted towards the device');
    if (answer === 'nak') return;
    this.backlog -= packet.length;
    if (bytes.length > PACKET_BYTES) this.writes[0] = bytes.subarray(PACKET_BYTES);
    else this.writes.shift();
  }
}
