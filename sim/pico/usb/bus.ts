import { IN, type Answer, type UsbController } from './controller';

/** Something that a host does over time. It yields the nanoseconds that each step takes. */
export type Activity<Result = void> = Generator<number, Result>;

export const MILLISECOND = 1e6;
export const PACKET_BYTES = 64;
const BIT = 1000 / 12;
const TOKEN_BITS = 35;
/** Of a whole transaction, beside its data: USB 2.0, table 5-9. Stuffed bits are left out. */
const OVERHEAD_BITS = 13 * 8;
const RESET_TIME = 10 * MILLISECOND;
/** What USB 2.0 allows a device after a reset or a resume. */
const RECOVERY_TIME = 10 * MILLISECOND;
const IDLE_UNTIL_SUSPENDED = 3 * MILLISECOND;
const RESUME_TIME = 20 * MILLISECOND;
/** For each packet of a control transfer. */
const PATIENCE = 50 * MILLISECOND;

/** A SETUP packet. */
export interface Request {
  type: number;
  code: number;
  value?: number;
  index?: number;
  /** Of the data to read. */
  length?: number;
  /** To write. */
  data?: Uint8Array;
}

/** The host's end of a full-speed bus. It throws at anything that a device may not do. */
export class Bus {
  address = 0;
  /** In nanoseconds since the host began. */
  now = 0;
  /** The endpoints whose next packet is DATA1. */
  readonly toggles = new Set<number>();
  private nextFrameAt = 0;
  private frameNumber = 0;

  constructor(readonly device: UsbController) {}

  /** Sends nothing but the start of each frame. */
  *wait(nanos: number): Activity {
    const end = this.now + nanos;
    while (this.nextFrameAt <= end) {
      yield* this.pass(Math.max(0, this.nextFrameAt - this.now));
      this.device.startFrame(this.frameNumber++);
      this.nextFrameAt = this.now + MILLISECOND;
      yield* this.pass(TOKEN_BITS * BIT);
    }
    if (end > this.now) yield* this.pass(end - this.now);
  }

  *reset(recovery = RECOVERY_TIME): Activity {
    this.device.setReset(true);
    yield* this.pass(RESET_TIME);
    this.device.setReset(false);
    this.address = 0;
    this.toggles.clear();
    yield* this.wait(recovery);
  }

  *suspend(nanos: number): Activity {
    yield* this.pass(IDLE_UNTIL_SUSPENDED);
    this.device.setSuspended(true);
    yield* this.pass(nanos);
    this.device.setSuspended(false);
    yield* this.pass(RESUME_TIME);
    yield* this.wait(RECOVERY_TIME);
  }

  *setup({
    type,
    code,
    value = 0,
    index = 0,
    data,
    length = data?.length ?? 0,
  }: Request): Activity {
    const words = Uint16Array.of(type | (code << 8), value, index, length);
    yield* this.makeRoom(words.byteLength);
    yield* this.pass((OVERHEAD_BITS + 8 * words.byteLength) * BIT);
    if (!this.device.setup(this.address, new Uint8Array(words.buffer))) {
      throw new Error(`No device answers at address ${this.address}`);
    }
    this.toggles.add(0).add(IN);
  }

  /** One OUT transaction. Its data crosses the wire whatever the answer is. */
  *write(endpoint: number, bytes: Uint8Array): Activity<Exclude<Answer, 'silence'>> {
    const answer = yield* this.token(endpoint, bytes.length);
    yield* this.pass((OVERHEAD_BITS - TOKEN_BITS + 8 * bytes.length) * BIT);
    if (answer === 'ready')
      this.device.receive(endpoint, { bytes, isData1: this.toggle(endpoint) });
    return answer;
  }

  /** One IN transaction. */
  *read(endpoint: number): Activity<Uint8Array | 'nak' | 'stall'> {
    const answer = yield* this.token(endpoint, PACKET_BYTES);
    if (answer !== 'ready') {
      yield* this.pass(TOKEN_BITS * BIT);
      return answer;
    }
    const { bytes, isData1 } = this.device.offer(endpoint);
    if (bytes.length > PACKET_BYTES) throw new Error(`A packet has ${bytes.length} bytes`);
    if (isData1 !== this.toggle(endpoint)) {
      throw new Error(`Endpoint ${endpoint} sent the wrong data toggle`);
    }
    yield* this.pass((OVERHEAD_BITS - TOKEN_BITS + 8 * bytes.length) * BIT);
    this.device.sent(endpoint);
    return bytes;
  }

  /**
   * A whole control transfer.
   * @param mostPackets After so many packets of data it goes to the status stage in any case.
   */
  *control(request: Request, mostPackets = Infinity): Activity<Buffer | 'stall'> {
    const { length = 0, data = new Uint8Array() } = request;
    yield* this.setup(request);
    for (let at = 0; at < data.length; at += PACKET_BYTES) {
      const packet = data.subarray(at, at + PACKET_BYTES);
      if ((yield* this.insist(() => this.write(0, packet))) === 'stall') return 'stall';
    }
    // With nothing to read, the one packet that comes is the status, and must be empty.
    let reply = Buffer.alloc(0);
    for (let packets = 1; ; packets++) {
      const packet = yield* this.insist(() => this.read(IN));
      if (packet === 'stall') return 'stall';
      reply = Buffer.concat([reply, packet]);
      if (reply.length > length) throw new Error(`Asked for ${length} bytes, got ${reply.length}`);
      if (reply.length === length || packet.length < PACKET_BYTES || packets >= mostPackets) break;
    }
    if (length === 0) return reply;
    const status = yield* this.insist(() => this.write(0, new Uint8Array()));
    return status === 'stall' ? status : reply;
  }

  private *insist<Result>(attempt: () => Activity<Result | 'nak'>): Activity<Result> {
    for (const deadline = this.now + PATIENCE; this.now < deadline;) {
      const result = yield* attempt();
      if (result !== 'nak') return result;
    }
    throw new Error('A control transfer timed out');
  }

  private *token(endpoint: number, dataBytes: number): Activity<Exclude<Answer, 'silence'>> {
    yield* this.makeRoom(dataBytes);
    yield* this.pass(TOKEN_BITS * BIT);
    const answer = this.device.token(this.address, endpoint);
    if (answer === 'silence') throw new Error(`Endpoint ${endpoint} of ${this.address} is silent`);
    return answer;
  }

  /** No transaction may run into the next frame. */
  private *makeRoom(dataBytes: number): Activity {
    const left = this.nextFrameAt - this.now;
    if (left < (OVERHEAD_BITS + 8 * dataBytes) * BIT) yield* this.wait(Math.max(0, left) + 1);
  }

  /** Gives whether this packet is DATA1. */
  private toggle(endpoint: number): boolean {
    if (this.toggles.delete(endpoint)) return true;
    this.toggles.add(endpoint);
    return false;
  }

  private *pass(nanos: number): Activity {
    this.now += nanos;
    yield nanos;
  }
}
