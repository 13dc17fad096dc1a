/** When a MIDI file's quarter notes fall and its notes begin, in seconds. */
export interface Timing {
  readonly beats: readonly number[];
  readonly notes: readonly number[];
}

interface TempoChange {
  readonly tick: number;
  readonly quarterSeconds: number;
}

const META = 0xff;
const SET_TEMPO = 0x51;
const NOTE_ON = 0x90;
const ONE_DATA_BYTE = [0xc0, 0xd0];

export function readTiming(file: Buffer): Timing {
  const ticksPerQuarter = file.readUInt16BE(12);
  const tempos: TempoChange[] = [{ tick: 0, quarterSeconds: 0.5 }];
  const notes: number[] = [];
  for (let at = 0; at + 8 <= file.length; at += 8 + file.readUInt32BE(at + 4)) {
    if (file.toString('latin1', at, at + 4) !== 'MTrk') continue;
    readTrack(file.subarray(at + 8, at + 8 + file.readUInt32BE(at + 4)), tempos, notes);
  }
  tempos.sort((a, b) => a.tick - b.tick);
  notes.sort((a, b) => a - b);

  const secondsAt = (tick: number): number =>
    tempos.reduce((seconds, tempo, index) => {
      const end = Math.min(tick, tempos.at(index + 1)?.tick ?? Infinity);
      return seconds + (Math.max(end - tempo.tick, 0) / ticksPerQuarter) * tempo.quarterSeconds;
    }, 0);
  const length = Math.floor(notes[notes.length - 1] / ticksPerQuarter) + 1;
  return {
    beats: Array.from({ length }, (_, quarter) => secondsAt(quarter * ticksPerQuarter)),
    notes: notes.map(secondsAt),
  };
}

function readTrack(track: Buffer, tempos: TempoChange[], notes: number[]): void {
  let at = 0;
  const variableLength = (): number => {
    let value = 0;
    do value = (value << 7) | (track[at] & 0x7f);
    while (track[at++] & 0x80);
    return value;
  };
  for (let tick = 0, status = 0; at < track.length;) {
    tick += variableLength();
    if (track[at] >= 0xf0) {
      const type = track[at++] === META ? track[at++] : undefined;
      const length = variableLength();
      if (type === SET_TEMPO) tempos.push({ tick, quarterSeconds: track.readUIntBE(at, 3) / 1e6 });
      at += length;
      continue;
    }
    // An event may leave out its status byte, and then repeats the last.
    if (track[at] & 0x80) status = track[at++] & 0xf0;
    if (status === NOTE_ON && track[at + 1] > 0) notes.push(tick);
    at += ONE_DATA_BYTE.includes(status) ? 1 : 2;
  }
}
