// Beats and onsets of rendered MIDI tunes, by the time at which each is told, beside aubio.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { MusicAnalyzer } from '../lib/music/music-analyzer';
import { BEAT_TOLERANCE, ONSET_TOLERANCE, score } from './music/score';
import { RATE, SECONDS, type Tune, tunesIn } from './music/tunes';
import { mean, median } from './report';

const PACKAGES = ['fluidsynth', 'timgm6mb-soundfont', 'openttd-openmsx', 'python3-aubio'];
const OPENMSX = '/usr/share/games/openttd/baseset/openmsx';
/** About 3 ms, so that the time of telling is known that well. */
const CHUNK_BYTES = 128 * 4;

/** In seconds of sound taken in. */
interface Told {
  readonly beats: number[];
  readonly onsets: number[];
}

/** MUSIC_TUNES and MUSIC_SOUND_FONT choose another folder of MIDI files, and other instruments. */
export function musicTable(): string {
  if (spawnSync('dpkg', ['--status', ...PACKAGES]).status !== 0)
    return `The music benchmark needs: apt-get install ${PACKAGES.join(' ')}`;
  const { MUSIC_TUNES = OPENMSX, MUSIC_SOUND_FONT = 'TimGM6mb' } = process.env;
  const tunes = tunesIn(MUSIC_TUNES, MUSIC_SOUND_FONT);
  const ours = tunes.map(listen);
  const load = (100 * mean(ours.map(({ cpuSeconds }) => cpuSeconds))) / SECONDS;
  const half = <Item>(items: Item[], first: number): Item[] =>
    items.filter((_, index) => index % 2 === first);
  return [
    '| Music | Beats, F-measure | Onsets, F-measure | Median delay of an onset |',
    '| --- | --- | --- | --- |',
    row(`aubio, ${tunes.length} tunes`, tunes, tunes.map(askAubio)),
    row(`Glowline, ${tunes.length} tunes`, tunes, ours),
    row('The 1st, 3rd, … tune', half(tunes, 0), half(ours, 0)),
    row('The 2nd, 4th, … tune', half(tunes, 1), half(ours, 1)),
    `\nThe analysis of 44.1 kHz stereo takes ${load.toFixed(2)}% of a core.`,
  ].join('\n');
}

function listen({ file }: Tune): Told & { cpuSeconds: number } {
  const pcm = readFileSync(file);
  const told: Told = { beats: [], onsets: [] };
  const before = process.cpuUsage();
  const analyzer = new MusicAnalyzer({ sampleRate: RATE, channels: 2 });
  for (let end = CHUNK_BYTES; end <= pcm.length; end += CHUNK_BYTES) {
    for (const { beat, onset } of analyzer.push(pcm.subarray(end - CHUNK_BYTES, end))) {
      if (beat) told.beats.push(end / 4 / RATE);
      if (onset) told.onsets.push(end / 4 / RATE);
    }
  }
  const { user, system } = process.cpuUsage(before);
  return { ...told, cpuSeconds: (user + system) / 1e6 };
}

function askAubio({ file }: Tune): Told {
  const answer = `${file}.aubio.json`;
  const program = path.join(__dirname, 'music', 'aubio-baseline.py');
  if (!existsSync(answer))
    writeFileSync(answer, execFileSync('/usr/bin/python3', [program, file, String(RATE)]));
  return JSON.parse(readFileSync(answer, 'utf8')) as Told;
}

function row(name: string, tunes: readonly Tune[], told: readonly Told[]): string {
  const beats = tunes.map((tune, index) => score(told[index].beats, tune.beats, BEAT_TOLERANCE));
  const onsets = tunes.map((tune, index) =>
    score(told[index].onsets, tune.onsets, ONSET_TOLERANCE),
  );
  const fMeasures = [beats, onsets].map((all) => mean(all.map((one) => one.fMeasure)).toFixed(2));
  const delay = 1000 * median(onsets.flatMap(({ delays }) => delays));
  return `| ${name} | ${fMeasures.join(' | ')} | ${delay.toFixed(0)} ms |`;
}
