import type { CPU } from 'avr8js';
import { BITS_UNTIL_RECEIVED, type Line } from './line';

const [UCSR0A, UCSR0B, UBRR0L, UBRR0H, UDR0] = [0xc0, 0xc1, 0xc4, 0xc5, 0xc6];
const [RXC, TXC, UDRE, FE, DOR, U2X] = [0x80, 0x40, 0x20, 0x10, 0x08, 0x02];
const [RXEN, TXEN] = [0x10, 0x08];
const FIFO_DEPTH = 2;

type Interrupt = Parameters<CPU['setInterruptFlag']>[0];

// Each interrupt's enable bit in UCSR0B has the place of its flag in UCSR0A.
const interrupt = (address: number, mask: number, constant: boolean): Interrupt => ({
  address,
  flagRegister: UCSR0A,
  flagMask: mask,
  enableRegister: UCSR0B,
  enableMask: mask,
  constant,
});
const RECEIVED = interrupt(0x24, RXC, true);
const READY_TO_SEND = interrupt(0x26, UDRE, true);
const ALL_SENT = interrupt(0x28, TXC, false);

/**
 * The ATmega328P's USART, in 8N1. It stands in for that of avr8js, which buffers one byte, never
 * overruns, and clears the receive flag when a control register is written.
 */
export class Uart {
  /** Two bytes in the FIFO, and a third that waits in the shift register. */
  private received: { value: number; errors: number }[] = [];
  private overrun = false;
  private listening = false;

  constructor(
    private readonly cpu: CPU,
    private readonly rx: Line,
    private readonly tx: Line,
  ) {
    cpu.data[UCSR0A] = UDRE;
    cpu.readHooks[UDR0] = (): number => this.read();
    cpu.writeHooks[UDR0] = (value): boolean => {
      if (cpu.data[UCSR0B] & TXEN) this.transmit(value);
      return true;
    };
    cpu.writeHooks[UCSR0A] = (value, old): boolean => {
      cpu.data[UCSR0A] = (old & ~U2X) | (value & U2X);
      cpu.clearInterruptByFlag(ALL_SENT, value);
      return true;
    };
    cpu.writeHooks[UCSR0B] = (value): boolean => {
      cpu.data[UCSR0B] = value;
      if (!(value & RXEN)) this.received = [];
      for (const each of [RECEIVED, READY_TO_SEND, ALL_SENT])
        cpu.updateInterruptEnable(each, value);
      this.updateFlags();
      this.listen();
      return true;
    };
  }

  /** Cycles per bit, or undefined while the receiver is off. */
  get activeBitTime(): number | undefined {
    return this.cpu.data[UCSR0B] & RXEN ? this.bitTime : undefined;
  }

  /** Waits for the next start bit. Call it when bytes were queued on the line. */
  listen(after = this.cpu.cycles): void {
    if (this.listening || this.activeBitTime === undefined) return;
    this.rx.forget(after);
    const start = this.rx.nextStart(after, this.bitTime);
    if (start === undefined) return;
    this.listening = true;
    this.at(start, () => this.shiftIn(start));
  }

  private get bitTime(): number {
    const { data } = this.cpu;
    return (((data[UBRR0H] << 8) | data[UBRR0L]) + 1) * (data[UCSR0A] & U2X ? 8 : 16);
  }

  private shiftIn(start: number): void {
    if (this.received.length > FIFO_DEPTH) {
      this.received.pop();
      this.overrun = true;
    }
    const { bitTime } = this;
    const end = start + BITS_UNTIL_RECEIVED * bitTime;
    this.at(end, () => {
      const { value, framingError } = this.rx.sample(start, bitTime);
      const errors = (framingError ? FE : 0) | (this.overrun ? DOR : 0);
      if (this.activeBitTime !== undefined) this.received.push({ value, errors });
      this.overrun = false;
      this.listening = false;
      this.updateFlags();
      this.listen(end);
    });
  }

  private read(): number {
    const value = this.received.shift()?.value ?? 0;
    this.updateFlags();
    return value;
  }

  private updateFlags(): void {
    const { cpu } = this;
    const next = this.received.at(0);
    cpu.data[UCSR0A] = (cpu.data[UCSR0A] & ~(FE | DOR)) | (next?.errors ?? 0);
    if (next) cpu.setInterruptFlag(RECEIVED);
    else cpu.clearInterrupt(RECEIVED);
  }

  private transmit(value: number): void {
    const { cpu, tx } = this;
    if (!(cpu.data[UCSR0A] & UDRE)) return;
    cpu.clearInterrupt(READY_TO_SEND);
    this.at(tx.freeAt, () => cpu.setInterruptFlag(READY_TO_SEND));
    tx.write(Uint8Array.of(value), cpu.cycles, this.bitTime);
    const end = tx.freeAt;
    this.at(end, () => {
      if (tx.freeAt === end) cpu.setInterruptFlag(ALL_SENT);
    });
  }

  private at(cycle: number, action: () => void): void {
    this.cpu.addClockEvent(action, Math.ceil(cycle) - this.cpu.cycles);
  }
}
