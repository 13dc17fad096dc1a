import { type Reading, SILENCE, STEPS_PER_SECOND } from '../measures';
import type { SoundFormat } from '../sound-format';
import { AutomaticGain } from './gain';
import { OnsetDetector, SpectralFlux } from './onsets';
import { Rhythm, TRACK_GAP } from './rhythm';
import { binAt, BINS, Spectrum } from './spectrum';

const BASS_BINS = binAt(150);
/** Until then the spectrum's window is not full, and would show a click. In steps. */
const WARM_UP = 5;

/** From 16-bit little-endian PCM to a reading for every hundredth of a second of it. */
export class Analysis {
  private readonly spectrum: Spectrum;
  private readonly gain = new AutomaticGain();
  private readonly flux = new SpectralFlux(BINS, BASS_BINS);
  private readonly onsets = new OnsetDetector();
  private readonly rhythm = new Rhythm();
  /** The first byte of a sample whose second is still to come. */
  private lowByte: number | undefined;
  /** The sum of one moment's channels so far, and how many they are. */
  private sum = 0;
  private summed = 0;
  /** Counts up to the sample rate, so that a step need not be a whole number of samples. */
  private progress = 0;
  private warmUp = WARM_UP;
  private silentSteps = 0;

  constructor(private readonly format: SoundFormat) {
    this.spectrum = new Spectrum(format.sampleRate);
  }

  push(pcm: Uint8Array): Reading[] {
    const readings: Reading[] = [];
    let at = 0;
    if (this.lowByte !== undefined && pcm.length > 0) {
      this.add(this.lowByte, pcm[at++], readings);
      this.lowByte = undefined;
    }
    for (; at + 1 < pcm.length; at += 2) this.add(pcm[at], pcm[at + 1], readings);
    if (at < pcm.length) this.lowByte = pcm[at];
    return readings;
  }

  private add(lowByte: number, highByte: number, readings: Reading[]): void {
    const { channels, sampleRate } = this.format;
    this.sum += ((highByte << 24) >> 16) | lowByte;
    if (++this.summed < channels) return;
    this.spectrum.add(this.sum / (32_768 * channels));
    this.sum = this.summed = 0;
    this.progress += STEPS_PER_SECOND;
    if (this.progress < sampleRate) return;
    this.progress -= sampleRate;
    readings.push(this.warmUp > 0 && --this.warmUp > 0 ? SILENCE : this.measure());
  }

  private measure(): Reading {
    const { spectrum, gain } = this;
    spectrum.measure();
    const level = gain.level(spectrum.amplitudes);
    this.silentSteps = level > 0 ? 0 : this.silentSteps + 1;
    if (this.silentSteps === TRACK_GAP) gain.forgetPeaks();

    const flux = this.flux.next(spectrum.amplitudes, gain.peak);
    const onset = this.onsets.next(level > 0 ? flux.all : 0);
    const { beat, bpm } = this.rhythm.next(flux, level, onset);
    if (level === 0) return { ...SILENCE, beat, bpm };
    const bands = gain.bands(spectrum.amplitudes);
    return { level, bands, onset, beat, bpm, mainFrequency: spectrum.mainFrequency };
  }
}
