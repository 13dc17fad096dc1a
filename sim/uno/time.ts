/** Inside the simulator, time is counted in cycles of the Uno's crystal. */
export const CYCLES_PER_SECOND = 16_000_000;
export const CYCLES_PER_MILLI = CYCLES_PER_SECOND / 1e3;
export const CYCLES_PER_MICRO = CYCLES_PER_SECOND / 1e6;
