import type { Clock } from '../../base/clock';
import { InputError } from '../../base/errors';
import { Analysis } from '../analysis/analysis';
import { combine, type Reading, SILENCE } from '../measures';
import type { SoundFormat } from '../sound-format';
import { fileKindOf, looksLikePcm } from './not-pcm';
import { SoundPacer } from './pacer';
import { beginsLikeWav, readWav } from './wav';

/** After so many milliseconds with no input, what comes is a new stream. */
const STREAM_GAP = 2000;
/** So many slices in a row change the verdict on a stream: a crash or a lull is shorter. */
const SLICES_TO_DOUBT = 12;
const SLICES_TO_TRUST = 20;
const NOTHING = Buffer.alloc(0);

/** Turns chunks of sound, raw or WAV, into a reading for every 20 ms as it passes. */
export class PcmInput {
  private pacer: SoundPacer;
  private analysis: Analysis | undefined;
  /** What may be the first part of a WAV header. */
  private held: Buffer = NOTHING;
  /** The rest of a file that was refused is ignored. */
  private isRefused = false;
  private isPcm: boolean | undefined;
  /** Above 0 for slices in a row that look like PCM, below 0 for those that do not. */
  private streak = 0;
  private activeAt = -Infinity;

  constructor(
    private format: SoundFormat,
    private readonly clock: Clock,
    private readonly onReading: (reading: Reading) => void,
  ) {
    this.pacer = this.newPacer();
  }

  get isNotPcm(): boolean {
    return this.isRefused || this.isPcm === false;
  }

  get isTooFast(): boolean {
    return this.clock.now() < this.pacer.droppedAt + STREAM_GAP;
  }

  push(chunk: Buffer): void {
    if (this.clock.now() > this.activeAt + STREAM_GAP) this.startStream();
    this.activeAt = this.clock.now();
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    this.held = NOTHING;
    let pcm: Buffer;
    try {
      pcm = this.withoutHeader(bytes);
    } catch (error) {
      this.isRefused = true;
      throw error;
    }
    if (!this.isRefused) this.pacer.push(pcm);
  }

  /** Drops the sound that waits. */
  stop(): void {
    this.pacer.clear();
    this.activeAt = -Infinity;
    this.startStream();
  }

  private startStream(): void {
    this.analysis = this.isPcm = undefined;
    this.isRefused = false;
    this.held = NOTHING;
  }

  private withoutHeader(bytes: Buffer): Buffer {
    const kind = fileKindOf(bytes);
    if (kind) {
      throw new InputError(
        `The sound is ${kind}, but must be 16-bit PCM, raw or WAV. This command decodes a file: ffmpeg -re -i FILE -f wav -`,
      );
    }
    if (!beginsLikeWav(bytes)) return bytes;
    const wav = readWav(bytes);
    if (!wav) {
      this.held = bytes;
      return NOTHING;
    }
    const { sampleRate, channels } = this.format;
    this.pacer.clear();
    this.isRefused = false;
    if (wav.format.sampleRate !== sampleRate || wav.format.channels !== channels) {
      this.format = wav.format;
      this.pacer = this.newPacer();
      this.startStream();
    }
    return wav.pcm;
  }

  private newPacer(): SoundPacer {
    return new SoundPacer(this.format, this.clock, (slices) => {
      this.activeAt = this.clock.now();
      const readings = slices.flatMap((slice) =>
        this.judge(slice) ? (this.analysis ??= new Analysis(this.format)).push(slice) : SILENCE,
      );
      this.onReading(readings.reduce(combine));
    });
  }

  /** Whether the stream counts as PCM, with this slice. */
  private judge(slice: Buffer): boolean {
    const looksRight = looksLikePcm(slice, this.format.channels);
    this.streak = looksRight ? Math.max(this.streak, 0) + 1 : Math.min(this.streak, 0) - 1;
    this.isPcm ??= looksRight;
    if (this.streak >= SLICES_TO_TRUST) this.isPcm = true;
    if (this.streak <= -SLICES_TO_DOUBT) {
      this.isPcm = false;
      this.analysis = undefined;
      this.streak = 0;
      // One lost byte makes noise of good PCM, and one more makes it good again.
      this.pacer.skipByte();
    }
    return this.isPcm;
  }
}
