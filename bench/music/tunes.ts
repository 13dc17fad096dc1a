import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { filesUnder, ROOT } from '../../scripts/paths';
import { readTiming } from './midi';

export const RATE = 44_100;
export const SECONDS = 40;
const BYTES = SECONDS * RATE * 4;
/** Notes that begin closer together than this are heard as one onset. */
const CHORD = 0.05;

export interface Tune {
  /** The rendering: raw 16-bit stereo. */
  readonly file: string;
  readonly beats: readonly number[];
  readonly onsets: readonly number[];
}

/** The MIDI tunes of a folder, by name. Each is rendered once, into .cache. */
export function tunesIn(folder: string, soundFont: string): Tune[] {
  const cache = path.join(ROOT, '.cache', 'music', soundFont, path.basename(folder));
  mkdirSync(cache, { recursive: true });
  return filesUnder(folder, '.mid').map((midi) => {
    const file = path.join(cache, `${path.basename(midi, '.mid')}.raw`);
    if (!existsSync(file)) writeFileSync(file, render(midi, soundFont));
    const { beats, notes } = readTiming(readFileSync(midi));
    const onsets: number[] = [];
    for (const note of notes) if (note - (onsets.at(-1) ?? -1) > CHORD) onsets.push(note);
    return { file, beats, onsets };
  });
}

function render(midi: string, soundFont: string): Buffer {
  const options = `-qni -F - -T raw -O s16 -g 0.5 -r ${RATE} -o synth.dynamic-sample-loading=1`;
  // A full buffer ends fluidsynth, which would otherwise play the tune to its end.
  const { stdout } = spawnSync(
    'fluidsynth',
    [...options.split(' '), `/usr/share/sounds/sf2/${soundFont}.sf2`, midi],
    { maxBuffer: BYTES, killSignal: 'SIGKILL' },
  );
  if (stdout.length < RATE) throw new Error(`fluidsynth could not render ${midi}.`);
  return Buffer.concat([stdout], BYTES);
}
