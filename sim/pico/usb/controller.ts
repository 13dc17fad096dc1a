import { BasePeripheral, type RP2040 } from 'rp2040js';

const USB_INTERRUPT = 5;
const REGISTER = {
  address: 0x00,
  main: 0x40,
  frameNumber: 0x48,
  control: 0x4c,
  status: 0x50,
  buffersDone: 0x58,
  stallArm: 0x68,
  muxing: 0x74,
  power: 0x78,
  rawInterrupts: 0x8c,
  enabledInterrupts: 0x90,
  interrupts: 0x98,
};
const CONTROL = { pullUp: 1 << 16, reportEndpointZero: 1 << 29 };
const STATUS = {
  lineJ: 1 << 2,
  suspended: 1 << 4,
  resumed: 1 << 11,
  connected: 1 << 16,
  setup: 1 << 17,
  reset: 1 << 19,
};
const INTERRUPT = { buffers: 1 << 4, frame: 1 << 17 };
const INTERRUPT_OF_STATUS = [
  [STATUS.reset, 1 << 12],
  [STATUS.suspended, 1 << 14],
  [STATUS.resumed, 1 << 15],
  [STATUS.setup, 1 << 16],
];
const MUXING = { phy: 1, pads: 4 };
const FORCED_VBUS = 0b1100;
const DEBUG_PIN = { number: 15, function: 8 };

/** Offsets in USB RAM, and the bits of the words there. */
const RAM = { bufferControls: 0x80, endpointZeroBuffer: 0x100, otherBuffers: 0x180 };
const ENDPOINT = { enabled: 1 << 31, reports: 1 << 29, bulk: 2 };
const BUFFER = { length: 0x3ff, available: 1 << 10, stall: 1 << 11, data1: 1 << 13, full: 1 << 15 };

const CYCLES_BEFORE_AVAILABLE = 12;
/** In nanoseconds. */
const IDLE_UNTIL_CONNECTED = 800_000;
const LATE_IN_FRAME = { from: 800_000, to: 1_000_000 };

export const IN = 0x80;

export interface Packet {
  bytes: Uint8Array;
  isData1: boolean;
}

/** How the device takes a token. */
export type Answer = 'ready' | 'nak' | 'stall' | 'silence';

/** The registers list each endpoint's IN direction, and then its OUT. */
const indexOf = (endpoint: number): number => 2 * (endpoint & ~IN) + (endpoint & IN ? 0 : 1);

/**
 * The RP2040's USB controller as a device with single buffers, a token at a time. It throws when
 * the firmware breaks a rule of the datasheet that a real chip would only punish now and then.
 */
export class UsbController extends BasePeripheral {
  /** Erratum E5: with other devices' packets on the line, it is never idle after a reset. */
  isBehindBusyHub = false;

  private readonly registers = new Map<number, number>();
  private readonly ram: DataView;
  private readonly lastBufferWrites = new Map<number, { value: number; cycle: number }>();
  private isInReset = false;
  private connectsAt = Infinity;
  private frameStartedAt = -Infinity;
  private frameIsNew = false;

  constructor(mcu: RP2040) {
    super(mcu, 'USB');
    this.ram = mcu.usbDPRAMView;
    mcu.usbDPRAM.fill(0xa5);
    mcu.usbCtrl.DPRAMUpdated = (offset, value): void => this.checkRamWrite(offset, value);
  }

  get isPulledUp(): boolean {
    const hasVbus = (this.get(REGISTER.power) & FORCED_VBUS) === FORCED_VBUS;
    return hasVbus && (this.get(REGISTER.control) & CONTROL.pullUp) !== 0;
  }

  setReset(isInReset: boolean): void {
    this.isInReset = isInReset;
    this.connectsAt =
      isInReset || this.isBehindBusyHub ? Infinity : this.now + IDLE_UNTIL_CONNECTED;
    if (isInReset) this.raise(REGISTER.status, STATUS.reset);
  }

  setSuspended(isSuspended: boolean): void {
    this.raise(REGISTER.status, STATUS.suspended | (isSuspended ? 0 : STATUS.resumed));
  }

  startFrame(frameNumber: number): void {
    if (!this.listens) return;
    this.frameStartedAt = this.now;
    this.frameIsNew = true;
    this.set(REGISTER.frameNumber, frameNumber & 0x7ff);
  }

  /** Gives whether it was acknowledged. */
  setup(address: number, bytes: Uint8Array): boolean {
    if (!this.answersTo(address)) return false;
    this.rp2040.usbDPRAM.set(bytes);
    this.set(REGISTER.stallArm, 0);
    this.raise(REGISTER.status, STATUS.setup);
    return true;
  }

  token(address: number, endpoint: number): Answer {
    const index = indexOf(endpoint);
    if (!this.answersTo(address)) return 'silence';
    if (index >= 2 && !(this.endpointControl(index) & ENDPOINT.enabled)) return 'silence';
    const control = this.bufferControl(index);
    const mayStall = index >= 2 || this.get(REGISTER.stallArm) & (1 << index);
    if (control & BUFFER.stall && mayStall) return 'stall';
    const isFull = (control & BUFFER.full) !== 0;
    return control & BUFFER.available && isFull === endpoint >= IN ? 'ready' : 'nak';
  }

  /** What an IN endpoint that is ready sends. */
  offer(endpoint: number): Packet {
    const index = indexOf(endpoint);
    const control = this.bufferControl(index);
    const bytes = this.buffer(index).slice(0, control & BUFFER.length);
    return { bytes, isData1: (control & BUFFER.data1) !== 0 };
  }

  /** The host has acknowledged the offer. */
  sent(endpoint: number): void {
    const index = indexOf(endpoint);
    this.complete(index, this.bufferControl(index) & ~BUFFER.full);
  }

  /** For an OUT endpoint that is ready. */
  receive(endpoint: number, { bytes, isData1 }: Packet): void {
    const index = indexOf(endpoint);
    const control = this.bufferControl(index);
    if (isData1 !== ((control & BUFFER.data1) !== 0)) {
      throw new Error(`Endpoint ${endpoint} expects the wrong data toggle`);
    }
    if (bytes.length > (control & BUFFER.length)) {
      throw new Error(`Endpoint ${endpoint} has no room for ${bytes.length} bytes`);
    }
    this.buffer(index).set(bytes);
    this.complete(index, (control & ~BUFFER.length) | BUFFER.full | bytes.length);
  }

  override readUint32(offset: number): number {
    if (offset === REGISTER.frameNumber) {
      this.frameIsNew = false;
      this.updateInterrupt();
    }
    if (offset === REGISTER.status) {
      const line = this.isInReset && !this.forcesIdle ? 0 : STATUS.lineJ;
      return this.get(offset) | line | (this.now >= this.connectsAt ? STATUS.connected : 0);
    }
    if (offset === REGISTER.rawInterrupts) return this.rawInterrupts;
    if (offset === REGISTER.interrupts) return this.interrupts;
    return this.get(offset);
  }

  override writeUint32(offset: number, value: number): void {
    const isClearedByOnes = offset === REGISTER.status || offset === REGISTER.buffersDone;
    this.set(offset, isClearedByOnes ? this.get(offset) & ~this.rawWriteValue : value);
    if (offset === REGISTER.muxing && this.forcesIdle) {
      this.connectsAt = Math.min(this.connectsAt, this.now + IDLE_UNTIL_CONNECTED);
    }
    if (offset === REGISTER.control && value & CONTROL.pullUp && this.get(REGISTER.main) !== 1) {
      throw new Error('The pull-up is on before the controller is');
    }
  }

  protected bufferControl(index: number): number {
    return this.ram.getUint32(RAM.bufferControls + 4 * index, true);
  }

  protected buffer(index: number): Uint8Array {
    const offset = index < 2 ? RAM.endpointZeroBuffer : this.endpointControl(index) & 0xffff;
    if (index >= 2 && (offset < RAM.otherBuffers || offset % 64 !== 0)) {
      throw new Error(`No buffer may lie at ${offset}`);
    }
    return this.rp2040.usbDPRAM.subarray(offset);
  }

  protected complete(index: number, control: number): void {
    this.ram.setUint32(RAM.bufferControls + 4 * index, control & ~BUFFER.available, true);
    const reports =
      index < 2
        ? this.get(REGISTER.control) & CONTROL.reportEndpointZero
        : this.endpointControl(index) & ENDPOINT.reports;
    if (reports) this.raise(REGISTER.buffersDone, 1 << index);
  }

  protected checkRamWrite(offset: number, value: number): void {
    if (offset < RAM.bufferControls || offset >= RAM.endpointZeroBuffer) return;
    const index = (offset - RAM.bufferControls) / 4;
    const cycle = this.rp2040.core.cycles;
    const last = this.lastBufferWrites.get(index);
    this.lastBufferWrites.set(index, { value, cycle });
    if (!(value & BUFFER.available)) return;

    const restIsWritten = last?.value === (value & ~BUFFER.available) >>> 0;
    if (!restIsWritten || cycle - last.cycle < CYCLES_BEFORE_AVAILABLE) {
      throw new Error('AVAILABLE must be set well after the rest of a buffer control word');
    }
    const isBulk = index >= 2 && ((this.endpointControl(index) >> 26) & 3) === ENDPOINT.bulk;
    const intoFrame = this.now - this.frameStartedAt;
    const isLate = intoFrame >= LATE_IN_FRAME.from && intoFrame < LATE_IN_FRAME.to;
    if (isBulk && index % 2 === 0 && isLate) {
      throw new Error('Erratum E15: a bulk IN buffer was offered late in a frame');
    }
  }

  private endpointControl(index: number): number {
    return this.ram.getUint32(4 * index, true);
  }

  private get now(): number {
    return this.rp2040.clock.nanos;
  }

  private get listens(): boolean {
    return this.now >= this.connectsAt && (this.get(REGISTER.muxing) & MUXING.phy) !== 0;
  }

  private answersTo(address: number): boolean {
    return this.listens && address === this.get(REGISTER.address);
  }

  /** The way round E5: the controller hears a pin that is held high, in place of the line. */
  private get forcesIdle(): boolean {
    const pin = this.rp2040.gpio[DEBUG_PIN.number];
    const isHigh = pin.functionSelect === DEBUG_PIN.function && pin.inputValue;
    return isHigh && (this.get(REGISTER.muxing) & MUXING.pads) !== 0;
  }

  private get rawInterrupts(): number {
    const status = this.get(REGISTER.status);
    let raw = this.frameIsNew ? INTERRUPT.frame : 0;
    if (this.get(REGISTER.buffersDone)) raw |= INTERRUPT.buffers;
    for (const [cause, interrupt] of INTERRUPT_OF_STATUS) if (status & cause) raw |= interrupt;
    return raw;
  }

  private get interrupts(): number {
    return this.rawInterrupts & this.get(REGISTER.enabledInterrupts);
  }

  private get(register: number): number {
    return this.registers.get(register) ?? 0;
  }

  private set(register: number, value: number): void {
    this.registers.set(register, value);
    this.updateInterrupt();
  }

  private raise(register: number, bits: number): void {
    this.set(register, this.get(register) | bits);
  }

  private updateInterrupt(): void {
    this.rp2040.setInterrupt(USB_INTERRUPT, this.interrupts !== 0);
  }
}
