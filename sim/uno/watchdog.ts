import type { CPU } from 'avr8js';
import { CYCLES_PER_MILLI } from './time';

const WDTCSR = 0x60;
const [WDP3, WDCE, WDE, WDP210] = [0x20, 0x10, 0x08, 0x07];
const SHORTEST_TIMEOUT = 16 * CYCLES_PER_MILLI;

/**
 * The watchdog in reset mode, by which optiboot starts the sketch. That of avr8js resets the core
 * alone, and is late when its timeout is shortened.
 */
export function attachWatchdog(cpu: CPU, onTimeout: () => void): void {
  const restart = (): void => {
    const control = cpu.data[WDTCSR];
    const doublings = ((control & WDP3) >> 2) | (control & WDP210);
    cpu.clearClockEvent(onTimeout);
    if (control & WDE) cpu.addClockEvent(onTimeout, SHORTEST_TIMEOUT * 2 ** doublings);
  };
  cpu.onWatchdogReset = restart;
  cpu.writeHooks[WDTCSR] = (value): boolean => {
    if (value & WDCE) return true;
    cpu.data[WDTCSR] = value;
    restart();
    return true;
  };
}
