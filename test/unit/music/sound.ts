// Sound that the tests make themselves: functions from seconds to a sample between -1 and 1.

export type Sound = (seconds: number) => number;

export function pcm(sound: Sound, seconds: number, { sampleRate = 44_100, channels = 2 } = {}) {
  const samples = new Int16Array(Math.round(seconds * sampleRate) * channels);
  for (let at = 0; at < samples.length; at += channels) {
    const sample = Math.max(-1, Math.min(sound(at / channels / sampleRate), 1));
    for (let channel = 0; channel < channels; channel++)
      samples[at + channel] = Math.round(32_767 * sample);
  }
  return Buffer.from(samples.buffer);
}

export const tone =
  (hertz: number, gain = 0.5): Sound =>
  (seconds) =>
    gain * Math.sin(2 * Math.PI * hertz * seconds);

export function hiss(gain: number, seed = 1): Sound {
  return () => {
    seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) | 0;
    return (gain * seed) / 2 ** 31;
  };
}

export function clicks(bpm: number, gain = 0.5): Sound {
  const noise = hiss(gain);
  return (seconds) => noise(seconds) * Math.exp(-200 * (seconds % (60 / bpm)));
}

/** A kick drum on every beat, and a hi-hat between the beats. */
export function drums(bpm: number, gain = 0.5, hiHat = 0.2): Sound {
  const noise = hiss(hiHat);
  const period = 60 / bpm;
  return (seconds) => {
    const since = seconds % period;
    const kick = Math.sin(2 * Math.PI * (55 * since + 2 * (1 - Math.exp(-40 * since))));
    const hat = noise(seconds) * Math.exp(-60 * ((seconds + period / 2) % period));
    return gain * (kick * Math.exp(-18 * since) + hat);
  };
}

/** With a chunk of odd length before the samples, as taggers leave one. */
export function wav(sound: Sound, seconds: number, format = { sampleRate: 44_100, channels: 2 }) {
  const samples = pcm(sound, seconds, format);
  const header = Buffer.from(
    `RIFF....WAVEfmt \x10\0\0\0${'\0'.repeat(16)}LIST\x03\0\0\0abc\0data....`,
  );
  header.writeUInt32LE(header.length - 8 + samples.length, 4);
  header.writeUInt16LE(1, 20);
  header.writeUInt16LE(format.channels, 22);
  header.writeUInt32LE(format.sampleRate, 24);
  header.writeUInt32LE(2 * format.channels * format.sampleRate, 28);
  header.writeUInt16LE(2 * format.channels, 32);
  header.writeUInt16LE(16, 34);
  header.writeUInt32LE(samples.length, header.length - 4);
  return Buffer.concat([header, samples]);
}
