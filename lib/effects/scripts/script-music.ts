// How the music reaches a script: as a row of numbers in its mailbox.
import { BANDS, type Measures } from '../../music/measures';
import type { Music } from '../../music/music';

export const MUSIC_NUMBERS = 5 + BANDS;

/** What `hyperion.music()` gives. `beat` and `onset` tell of one since the last call. */
export interface ScriptMusic extends Measures {
  readonly pulse: number;
}

export function readsMusic(source: string): boolean {
  return source.includes('hyperion.music(');
}

export function packMusic({ level, pulse, bpm, beats, onsets, bands }: Music): number[] {
  return [level, pulse, bpm, beats, onsets, ...bands];
}

export function musicReader(numbers: Float64Array): () => ScriptMusic {
  let told = { beats: 0, onsets: 0 };
  return () => {
    const [level, pulse, bpm, beats, onsets, ...bands] = numbers;
    const [beat, onset] = [beats !== told.beats, onsets !== told.onsets];
    told = { beats, onsets };
    return { level, bands, pulse, beat, onset, bpm };
  };
}
