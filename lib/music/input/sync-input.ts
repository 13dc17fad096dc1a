import type { Clock } from '../../base/clock';
import { SpectralFlux } from '../analysis/onsets';
import { Rhythm, TRACK_GAP } from '../analysis/rhythm';
import { BANDS, combine, type Reading, SILENCE, STEPS_PER_SECOND } from '../measures';
import { decodeSyncPacket } from '../sound-sync';

const BASS_BANDS = 2;
/** WLED's bands are compressed already, so their flux is taken nearly as it is. */
const PEAK = 10;
const FLUX_OF_ONSET = 0.2;

/** Turns the packets of a WLED with a microphone into readings, and finds the beat in them. */
export class SyncInput {
  private readonly flux = new SpectralFlux(BANDS, BASS_BANDS);
  private rhythm = new Rhythm();
  private last = SILENCE;
  /** A packet that came in the same step as the one before it. */
  private early = SILENCE;
  private step = -Infinity;

  constructor(
    private readonly clock: Clock,
    private readonly onReading: (reading: Reading) => void,
  ) {}

  push(packet: Buffer): void {
    const reading = combine(this.early, decodeSyncPacket(packet));
    const step = Math.floor((this.clock.now() * STEPS_PER_SECOND) / 1000);
    this.early = step === this.step ? reading : SILENCE;
    if (step === this.step) return;
    if (step > this.step + TRACK_GAP) [this.rhythm, this.step] = [new Rhythm(), step - 1];

    // The beat tracker needs every step, so the last packet fills those that had none.
    let tracked = SILENCE;
    while (++this.step < step) tracked = combine(tracked, this.track(this.last));
    this.last = { ...reading, onset: false };
    this.onReading(combine(tracked, this.track(reading)));
  }

  private track(reading: Reading): Reading {
    const { all, bass } = this.flux.next(reading.bands, PEAK);
    const flux = { all: all + (reading.onset ? FLUX_OF_ONSET : 0), bass };
    return { ...reading, ...this.rhythm.next(flux, reading.level, reading.onset) };
  }
}
