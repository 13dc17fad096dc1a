import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { InputError } from '../base/errors';
import { asChoice } from '../base/fields';
import type { Status } from '../base/status';
import { Ticker } from '../base/ticker';
import { describe } from '../base/values';
import { builtInRhythm } from './built-in-rhythm';
import { Envelope } from './envelope';
import { SLICE } from './input/pacer';
import { PcmInput } from './input/pcm-input';
import { SyncInput } from './input/sync-input';
import { type Measures, measuresOf, type Reading, SILENCE } from './measures';
import type { MusicSettings } from './settings';
import { encodeSyncPacket, isOldSyncPacket, isSyncPacket } from './sound-sync';

// Times are in milliseconds.
/** Silence is told for this long, and then nothing is sent. */
const TOLD_SILENCE = 1000;
/** With no reading for this long, the input has stopped. */
const INPUT_GAP = 500;
const STATUS_EVERY = 250;
const METER = '▁▂▃▄▅▆▇█';
const NOT_PCM: Status = { level: 'error', text: 'not 16-bit PCM' };

type Origin = 'sound' | 'WLED' | 'demo';

export interface MusicOutputs {
  /** There is no packet for what came from a WLED: it would go round for ever. */
  readonly send: (measures: Measures, packet: Buffer | undefined) => void;
  readonly showStatus: (status: Status) => void;
}

/** The led-music node: takes sound, a WLED's packets or "demo", and sends their measures. */
export class MusicSource {
  private readonly pcm: PcmInput;
  private readonly sync: SyncInput;
  private readonly demo: Ticker;
  private readonly delayed: { readonly due: number; readonly send: () => void }[] = [];
  private readonly delayAlarm: Alarm;
  private readonly inputAlarm: Alarm;
  private readonly envelope = new Envelope();
  private origin: Origin = 'sound';
  private readAt = -Infinity;
  private soundAt = -Infinity;
  private packetSentAt = -Infinity;
  private statusAt = -Infinity;

  constructor(
    private readonly settings: MusicSettings,
    private readonly clock: Clock,
    private readonly outputs: MusicOutputs,
  ) {
    this.pcm = new PcmInput(settings, clock, (reading) => this.take(reading, 'sound'));
    this.sync = new SyncInput(clock, (reading) => this.take(reading, 'WLED'));
    this.demo = new Ticker(clock, SLICE, () => {
      const now = clock.now();
      this.take(builtInRhythm(Math.max(this.readAt, now - INPUT_GAP) / 1000, now / 1000), 'demo');
    });
    this.delayAlarm = new Alarm(clock, () => this.sendWhatIsDue());
    this.inputAlarm = new Alarm(clock, () => this.endInput());
    this.endInput();
  }

  receive(payload: unknown): void {
    const word = asChoice(['demo', 'stop']).parse(payload);
    if (word) {
      this.pcm.stop();
      this.demo.stop();
      this.endInput();
      if (word === 'demo') this.demo.start();
      return;
    }
    try {
      this.receiveBytes(bytesOf(payload));
    } catch (error) {
      this.outputs.showStatus(NOT_PCM);
      throw error;
    }
  }

  close(): void {
    this.pcm.stop();
    this.demo.stop();
    this.inputAlarm.clear();
    this.delayAlarm.clear();
    // A WLED would go on showing the last packet.
    if (this.isSending || this.delayed.length > 0) this.sender(SILENCE, Infinity)();
  }

  private get isSending(): boolean {
    return this.clock.now() < this.soundAt + TOLD_SILENCE;
  }

  private receiveBytes(bytes: Buffer): void {
    if (isSyncPacket(bytes)) {
      // While the node sends packets, those that come in are most likely its own.
      if (this.clock.now() > this.packetSentAt + INPUT_GAP) this.sync.push(bytes);
    } else if (isOldSyncPacket(bytes)) {
      throw new InputError('The sound sync packet is version 1, but must be 2. Update that WLED.');
    } else if (bytes.length > 0) {
      this.pcm.push(bytes);
    }
  }

  private take(reading: Reading, origin: Origin): void {
    const now = this.clock.now();
    if (origin !== this.origin) {
      // Whichever has sound keeps the lights, but real sound ends the demo.
      const isTaken = this.isSending || this.demo.running;
      if (isTaken && origin !== 'demo' && reading.level === 0) return;
      if (origin !== 'demo') this.demo.stop();
      this.origin = origin;
    }
    if (reading.level > 0) this.soundAt = now;
    if (this.isSending) this.sendLater(this.sender(reading, now - this.readAt));
    this.readAt = now;
    this.inputAlarm.setAt(now + INPUT_GAP);
    if (now < this.statusAt + STATUS_EVERY) return;
    this.statusAt = now;
    this.outputs.showStatus(this.statusOf(reading));
  }

  private endInput(): void {
    if (this.clock.now() < this.soundAt + TOLD_SILENCE + INPUT_GAP)
      this.sendLater(this.sender(SILENCE, Infinity));
    this.soundAt = this.statusAt = -Infinity;
    this.inputAlarm.clear();
    this.outputs.showStatus(this.pcm.isNotPcm ? NOT_PCM : { level: 'resting', text: 'no sound' });
  }

  private sender(reading: Reading, sinceLast: number): () => void {
    this.envelope.follow(reading, sinceLast / 1000);
    const packet = this.origin === 'WLED' ? undefined : encodeSyncPacket(reading, this.envelope);
    return (): void => {
      if (packet) this.packetSentAt = this.clock.now();
      this.outputs.send(measuresOf(reading), packet);
    };
  }

  private sendLater(send: () => void): void {
    this.delayed.push({ due: this.clock.now() + 1000 * this.settings.delay, send });
    this.sendWhatIsDue();
  }

  private sendWhatIsDue(): void {
    const { delayed } = this;
    while (delayed.length > 0 && delayed[0].due <= this.clock.now()) delayed.shift()?.send();
    this.delayAlarm.setAt(delayed.at(0)?.due ?? Infinity);
  }

  private statusOf({ bpm }: Reading): Status {
    const { isNotPcm, isTooFast } = this.pcm;
    if (isNotPcm && this.origin === 'sound') return NOT_PCM;
    if (!this.isSending) return { level: 'resting', text: 'silence' };
    const { level } = this.envelope;
    const parts = [
      `${METER[Math.round(level * (METER.length - 1))]} ${Math.round(100 * level)}%`,
      bpm > 0 ? `${Math.round(bpm)} BPM` : 'no beat yet',
    ];
    if (this.origin !== 'sound') parts.push(this.origin);
    if (isTooFast) parts.push('comes too fast');
    return { level: isTooFast ? 'warning' : 'active', text: parts.join(', ') };
  }
}

function bytesOf(payload: unknown): Buffer {
  if (ArrayBuffer.isView(payload))
    return Buffer.from(payload.buffer, payload.byteOffset, payload.byteLength);
  throw new InputError(
    `The payload is ${describe(payload)}, but must be a Buffer of 16-bit PCM, a WLED sound sync packet, "demo" or "stop". Set the node before this one to give Buffers.`,
  );
}
