import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MusicAnalyzer } from '../../../lib';
import { fc } from '../../support/property';
import { clicks, drums, hiss, pcm, type Sound, tone } from './sound';

const SMALL = { sampleRate: 11_025, channels: 1 };

const hear = (sound: Sound, seconds: number, format = SMALL) =>
  new MusicAnalyzer(format).push(pcm(sound, seconds, format));

/** The seconds at which it was told. */
const timesOf = (all, kind: 'beat' | 'onset', from = 0) =>
  all.flatMap((one, step) => (one[kind] && step >= 100 * from ? (step + 1) / 100 : []));

function assertOnTheBeat(all, bpm: number, from: number, start = 0) {
  const period = 60 / bpm;
  const beats = timesOf(all, 'beat', from).map((time) => (time - start) / period);
  const due = (all.length / 100 - from) / period;
  assert.ok(Math.abs(beats.length - due) <= 1, `${beats.length} beats of ${due} at ${bpm}`);
  for (const beat of beats)
    assert.ok(Math.abs(beat - Math.round(beat)) * period < 0.04, `beat ${beat} at ${bpm}`);
  assert.ok(Math.abs(all.at(-1).bpm - bpm) < 1, `${all.at(-1).bpm} for ${bpm}`);
}

test('any chunking gives the same measures', () => {
  const format = { sampleRate: 11_025, channels: 2 };
  const sound = pcm(drums(120), 0.4, format);
  const whole = new MusicAnalyzer(format).push(sound);
  assert.equal(whole.length, 40);
  assert.deepEqual(Object.keys(whole[0]), ['level', 'bands', 'onset', 'beat', 'bpm']);
  const sizes = fc.array(fc.oneof(fc.nat(5), fc.nat(3000)), { maxLength: 30 });
  const sameAsWhole = (cuts: number[]) => {
    const analyzer = new MusicAnalyzer(format);
    let at = 0;
    const parts = [...cuts, Infinity].map((size) => sound.subarray(at, (at += size)));
    assert.deepEqual(
      parts.flatMap((part) => analyzer.push(part)),
      whole,
    );
  };
  fc.assert(fc.property(sizes, sameAsWhole), { numRuns: 30 });
});

test('beats fall on the clicks, and on the kick drum rather than the hi-hat', () => {
  for (const bpm of [60, 72, 100, 140, 174]) assertOnTheBeat(hear(clicks(bpm), 12), bpm, 6);
  for (const bpm of [104, 128, 150]) assertOnTheBeat(hear(drums(bpm), 12), bpm, 6);
});

test('the sample rate and the channels do not matter', () => {
  for (const [sampleRate, channels] of [
    [8000, 1],
    [22_050, 3],
    [48_000, 2],
  ])
    assertOnTheBeat(hear(drums(124), 7, { sampleRate, channels }), 124, 4);
});

test('it follows a new tempo, and sooner after a gap', () => {
  const [slow, fast] = [drums(100), drums(132)];
  const mixed = (time) => (time < 12 ? slow(time) : fast(time - 12));
  assertOnTheBeat(hear(mixed, 26), 132, 20, 12);
  const tracks = (time) => (time < 12 ? slow(time) : time < 14 ? 0 : fast(time - 14));
  assertOnTheBeat(hear(tracks, 20), 132, 17, 14);
});

test('each onset is told once, within 30 ms', () => {
  const onsets = timesOf(hear(clicks(100), 5.9), 'onset', 0.3);
  assert.equal(onsets.length, 9);
  onsets.forEach((time, index) => {
    const delay = time - 0.6 * (index + 1);
    assert.ok(delay > 0 && delay < 0.031, `${delay}`);
  });
});

test('quiet and loud music look alike', () => {
  const [loud, quiet] = [0.8, 0.008].map((gain) => hear(drums(120, gain), 4).slice(100));
  loud.forEach(({ level, bands, onset }, step) => {
    assert.ok(Math.abs(level - quiet[step].level) < 0.03);
    assert.ok(bands.every((band, index) => Math.abs(band - quiet[step].bands[index]) < 0.1));
    assert.equal(onset, quiet[step].onset);
  });
  assert.ok(quiet.some(({ level }) => level > 0.9));
});

test('silence, hiss, hum and an offset stay dark', () => {
  for (const sound of [() => 0, hiss(0.0001), hiss(0.003), tone(50, 0.003), () => 0.1]) {
    for (const { level, bands, onset, beat, bpm } of hear(sound, 3))
      assert.deepEqual([level, Math.max(...bands), onset, beat, bpm], [0, 0, false, false, 0]);
  }
});

test('the beat ends with the music', () => {
  const music = drums(120);
  const all = hear((time) => (time < 5.9 ? music(time) : 0), 9);
  assert.deepEqual(timesOf(all, 'beat', 6.3), []);
  assert.deepEqual([all[580].bpm > 0, all.at(-1).bpm], [true, 0]);
});

test('steady sound has no beat', () => {
  for (const sound of [hiss(0.3), hiss(0.3, 7), tone(440)])
    assert.deepEqual(timesOf(hear(sound, 10), 'beat'), []);
});

test("a tone lights WLED's band for it, and no far one", () => {
  for (const [hertz, band] of [
    [60, 0],
    [250, 3],
    [1000, 7],
    [8000, 15],
  ]) {
    const { bands } = hear(tone(hertz), 0.3, { sampleRate: 44_100, channels: 2 }).at(-1)!;
    assert.ok(bands[band] > 0.95);
    assert.ok(bands.every((value, index) => Math.abs(index - band) < 2 || value < 0.1));
  }
});

test('wrong settings and input are refused', () => {
  assert.throws(() => new MusicAnalyzer({ sampleRate: 44.1 }), /"sampleRate" is 44.1/);
  assert.throws(() => new MusicAnalyzer({ channels: 0 }), /"channels" is 0/);
  assert.throws(() => new MusicAnalyzer().push('la' as never), /must be a Buffer/);
});
