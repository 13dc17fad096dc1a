import { FIFO, type RP2040 } from 'rp2040js';

const JOIN_TX = 1 << 30;
const PIO0_FUNCTION = 6;
const OUT = 0b011;
const PUSH_OR_PULL = 0b100;
/** How many instructions it may run ahead of the processor. */
const LONGEST_LEAD = 32;

/**
 * Runs PIO 0's first state machine by the clock, with its divider and delays, which rp2040js
 * ignores. Between two reads of its queue nothing can affect it, so it runs ahead that far.
 * @param onPins Gets the GPIOs that it drives high, and the time in nanoseconds.
 */
export function timePio(mcu: RP2040, onPins: (levels: number, nanos: number) => void): void {
  const [pio] = mcu.pio;
  const [machine] = pio.machines;
  let connected = 0;
  let lastLevels = 0;

  const tick = (): number =>
    ((machine.clockDivInt + machine.clockDivFrac / 256) * 1e9) / mcu.clkSys;
  const report = (nanos: number): void => {
    const levels = pio.pinValues & pio.pinDirections & connected;
    if (levels !== lastLevels) onPins((lastLevels = levels), nanos);
  };
  const readsQueue = (): boolean => {
    const kind = pio.instructions[machine.pc] >> 13;
    const isEmpty = machine.outputShiftCount >= machine.pullThreshold;
    return kind === PUSH_OR_PULL || (kind === OUT && isEmpty);
  };

  const alarm = mcu.clock.createAlarm(() => {
    if (!machine.enabled) return;
    const [now, firstCycle, nanosPerCycle] = [mcu.clock.nanos, machine.cycles, tick()];
    let lead = 0;
    for (let steps = 0; steps === 0 || (steps < LONGEST_LEAD && !readsQueue()); steps++) {
      machine.step();
      if (machine.waiting) return;
      report(now + lead);
      lead = (machine.cycles - firstCycle) * nanosPerCycle;
    }
    alarm.schedule(lead);
  });

  const writeFifo = machine.writeFIFO.bind(machine);
  machine.writeFIFO = (value): void => {
    const wasWaiting = machine.waiting;
    writeFifo(value);
    if (!wasWaiting || machine.waiting) return;
    // rp2040js has just carried out the instruction that waited.
    connected = 0;
    mcu.gpio.forEach((pin, index) => {
      if (pin.functionSelect === PIO0_FUNCTION) connected |= 1 << index;
    });
    report(mcu.clock.nanos);
    alarm.schedule((1 + machine.waitDelay) * tick());
  };
  pio.run = (): void => {
    if (machine.shiftCtrl & JOIN_TX) Object.assign(machine, { txFIFO: new FIFO(8) });
    alarm.schedule(0);
  };
}
