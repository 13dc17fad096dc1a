import { InputError } from '../../base/errors';
import { numberIn } from '../../base/fields';
import { CHANNELS, SAMPLE_RATE, type SoundFormat } from '../sound-format';

const LONGEST_HEADER = 65_536;
const PCM = 1;
const EXTENSIBLE = 0xfffe;

export interface Wav {
  readonly format: SoundFormat;
  /** The samples that came with the header. */
  readonly pcm: Buffer;
}

/** Whether these bytes are the start of a WAV file, as far as they go. */
export function beginsLikeWav(bytes: Buffer): boolean {
  return (
    'RIFF'.startsWith(bytes.toString('latin1', 0, 4)) &&
    'WAVE'.startsWith(bytes.toString('latin1', 8, 12))
  );
}

/** Reads what `beginsLikeWav`. Undefined while the header is not complete. */
export function readWav(bytes: Buffer): Wav | undefined {
  let format: SoundFormat | undefined;
  for (let body = 20; body <= bytes.length;) {
    const name = bytes.toString('latin1', body - 8, body - 4);
    const size = bytes.readUInt32LE(body - 4);
    if (name === 'data') {
      if (!format) throw damaged();
      // A program that is still recording gives the size as 0, or as huge.
      return { format, pcm: bytes.subarray(body, size > 0 ? body + size : undefined) };
    }
    if (!/^[ -~]{4}$/.test(name)) throw damaged();
    if (body + size > bytes.length) break;
    if (name === 'fmt ') format = formatIn(bytes.subarray(body, body + size));
    body += size + (size % 2) + 8;
  }
  if (bytes.length > LONGEST_HEADER) throw damaged();
  return undefined;
}

function formatIn(chunk: Buffer): SoundFormat {
  if (chunk.length < 16) throw damaged();
  const isExtensible = chunk.readUInt16LE(0) === EXTENSIBLE && chunk.length >= 26;
  const isPcm = chunk.readUInt16LE(isExtensible ? 24 : 0) === PCM;
  const channels = chunk.readUInt16LE(2);
  const sampleRate = chunk.readUInt32LE(4);
  const bits = chunk.readUInt16LE(14);
  if (!isPcm || bits !== 16) {
    throw new InputError(
      `The WAV has ${bits}-bit ${isPcm ? 'PCM' : 'floating-point or compressed samples'}, but must have 16-bit PCM. Give arecord "-f S16_LE", or ffmpeg "-f s16le".`,
    );
  }
  if (!numberIn(sampleRate, SAMPLE_RATE) || !numberIn(channels, CHANNELS)) {
    throw new InputError(
      `The WAV has ${channels} channels at ${sampleRate} Hz, but must have 1 to ${CHANNELS.max} at ${SAMPLE_RATE.min} to ${SAMPLE_RATE.max} Hz.`,
    );
  }
  return { sampleRate, channels };
}

function damaged(): InputError {
  return new InputError('The WAV header is damaged. Send a whole WAV file, or raw 16-bit PCM.');
}
