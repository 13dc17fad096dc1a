import { InputError, messageOf } from '../../base/errors';
import { STEP } from '../../frame/frame';
import type { Pace } from '../../output/link';
import type { Board, BoardContext, GlowlineFacts } from '../board';
import { encodeLevels, levelsFrameLength } from '../encoders';
import { Fault } from '../fault';
import { encodeFrame, frameLength, type Framing } from '../framing';
import { deafTime, paceOf } from '../pace';
import { fieldValuesOf } from './board-fields';
import {
  type BoardSettings,
  checkWishes,
  STRIP_ORDERS,
  STRIP_TYPES,
  withPicture,
  withWishes,
} from './board-settings';
import { Client } from './client';
import { hasLostFrames, hasRestarted, type Heartbeat, takeHeartbeat } from './heartbeat';
import { encodeSettings, type Identity, parseIdentity } from './identity';
import { crc16, uint16 } from './messages';

const HEARTBEAT_INTERVAL = 2000;
const SCENE_PIECE_LEDS = 16;
/** Frames may be lost once, as when a cable is touched. */
const LOSSY_HEARTBEATS = 2;
const LOSS_ADVICE =
  'Frames are lost on the way to the board. A serial server such as ser2net must be in raw mode, ' +
  'not telnet, and at the same baud rate. Otherwise try 115200 or 500000 baud and a shorter USB ' +
  'cable, and check that no other program uses the port.';

/** A board that runs our firmware. */
export class GlowlineBoard implements Board {
  readonly title = 'Glowline';
  private readonly framing: Framing;
  private isStoring = false;
  private lossyHeartbeats = 0;

  private constructor(
    private readonly context: BoardContext,
    private readonly client: Client,
    private identity: Identity,
    private heartbeat: Heartbeat,
  ) {
    const { protocol, calibration } = context.settings;
    this.framing = { protocol: protocol === 'auto' ? 'awa' : protocol, calibration };
  }

  /** Asks the board who it is, and writes the user's settings if they differ. */
  static async adopt(context: BoardContext): Promise<GlowlineBoard> {
    const client = new Client(context);
    const identity = parseIdentity(await client.request('identify'));
    context.line.bytesPerSecond = identity.bytesPerSecond;
    const heartbeat = await takeHeartbeat(client, context.inbox);
    const board = new GlowlineBoard(context, client, identity, heartbeat);
    try {
      checkWishes(context.settings.wishes, identity);
      await board.store(withWishes(identity.settings, context.settings.wishes));
    } catch (error) {
      if (error instanceof Fault) throw error;
      context.warn(`The board settings were not written. ${messageOf(error)}`);
    }
    return board;
  }

  get description(): string {
    const { version, mostLeds, settings } = this.identity;
    const strip = STRIP_TYPES.at(settings.stripType)?.toUpperCase();
    const leds = `${this.ledCount ?? `up to ${mostLeds}`} LEDs`;
    const facts = [`Glowline ${version}`, strip, STRIP_ORDERS.at(settings.order), leds];
    return `${facts.filter(Boolean).join(', ')}${settings.strands ? ', on a Raspberry Pi Pico' : ''}.`;
  }

  get glowline(): GlowlineFacts {
    const { settings, showTime } = this.identity;
    return { values: fieldValuesOf(settings), showTime, isPico: settings.strands !== undefined };
  }

  get strands(): readonly number[] | undefined {
    const lengths = this.identity.settings.strands?.lengths;
    return lengths?.some(Boolean) ? lengths : undefined;
  }

  /** A 16-bit frame cannot carry the white calibration. */
  get takesLevels(): boolean {
    const { protocol, calibration } = this.context.settings;
    return this.identity.takesLevels && protocol === 'auto' && !calibration;
  }

  get ledCount(): number | undefined {
    return this.identity.settings.ledCount || undefined;
  }

  get assumedLedCount(): number {
    return this.mostLeds;
  }

  get mostLeds(): number {
    return this.ledCount ?? this.identity.mostLeds;
  }

  get isBusy(): boolean {
    return this.client.isBusy;
  }

  get isLosingFrames(): boolean {
    return this.lossyHeartbeats >= LOSSY_HEARTBEATS;
  }

  paceFor(ledCount: number): Pace {
    const length = this.takesLevels
      ? levelsFrameLength(ledCount)
      : frameLength(this.framing, ledCount);
    return paceOf(
      this.context.line.wireTime(length),
      this.identity.showTime,
      this.shownOf(ledCount),
    );
  }

  send(pixels: Uint8Array): void {
    // The board's gamma and peaks are for other hosts, and leave 16-bit frames alone.
    if (this.takesLevels) this.sendLevels(new Uint16Array(pixels).map((value) => value * STEP));
    else this.sendFrame(encodeFrame(this.framing, pixels), pixels.length / 3);
  }

  sendLevels(levels: Uint16Array): void {
    this.sendFrame(encodeLevels(levels), levels.length / 3);
  }

  part(ledCount: number): Promise<void> {
    const { settings } = this.context;
    return this.client.withoutFrames(async () => {
      if (settings.parting === 'black') {
        // Its reply shows that the board has finished all that came before.
        await this.client.request('counters');
        this.send(new Uint8Array(3 * ledCount));
      }
      await this.client.request(settings.parting === 'idle' ? 'idleNow' : 'hold');
    });
  }

  async storeIdle(pixels: Uint8Array): Promise<void> {
    if (this.isStoring) throw new InputError('The board is still storing the picture before.');
    const scene = this.sceneOf(pixels);
    this.isStoring = true;
    try {
      for (let led = 0; 3 * led < scene.length; led += SCENE_PIECE_LEDS) {
        const piece = scene.subarray(3 * led, 3 * (led + SCENE_PIECE_LEDS));
        await this.client.request('writeScene', Buffer.concat([uint16(led), piece]));
      }
      const summary = Buffer.concat([uint16(scene.length / 3), uint16(crc16(scene))]);
      await this.client.request('commitScene', summary);
      await this.store(withPicture(this.identity.settings, this.context.settings.wishes));
    } finally {
      this.isStoring = false;
    }
  }

  async startBootLoader(): Promise<void> {
    await this.client.request('bootLoader');
  }

  async watch(): Promise<never> {
    const { line, inbox } = this.context;
    for (;;) {
      const before = this.heartbeat;
      await line.until(() => inbox.greetingCount > before.greetingCount, HEARTBEAT_INTERVAL);
      this.heartbeat = await takeHeartbeat(this.client, inbox);
      if (hasRestarted(before, this.heartbeat)) this.context.restarted();
      else this.noteLoss(hasLostFrames(before, this.heartbeat));
    }
  }

  private sendFrame(bytes: Buffer, ledCount: number): void {
    this.client.sendFrame(bytes, deafTime(this.identity.showTime, this.shownOf(ledCount)));
  }

  private noteLoss(hasLost: boolean): void {
    const wasLosing = this.isLosingFrames;
    this.lossyHeartbeats = hasLost ? this.lossyHeartbeats + 1 : 0;
    if (this.isLosingFrames === wasLosing) return;
    if (this.isLosingFrames) this.context.warn(LOSS_ADVICE);
    this.context.changed();
  }

  /** How many LEDs the board draws for a frame of this many. */
  private shownOf(ledCount: number): number {
    return this.ledCount ?? Math.min(ledCount, this.mostLeds);
  }

  private async store(settings: BoardSettings): Promise<void> {
    const bytes = encodeSettings(settings);
    if (bytes.equals(encodeSettings(this.identity.settings))) return;
    await this.client.request('setSettings', bytes);
    // The settings decide the show time.
    this.identity = parseIdentity(await this.client.request('identify'));
  }

  private sceneOf(pixels: Uint8Array): Uint8Array {
    const visible = pixels.subarray(0, 3 * this.mostLeds);
    // LEDs past the scene's end are black anyway.
    const ledCount = Math.max(Math.ceil((visible.findLastIndex(Boolean) + 1) / 3), 1);
    const { mostSceneLeds } = this.identity;
    if (ledCount <= mostSceneLeds) return visible.subarray(0, 3 * ledCount);
    throw new InputError(
      `The picture has ${ledCount} LEDs, but the board stores ${mostSceneLeds} at most. ` +
        'Enter the LED count, or choose an idle colour, in the device settings.',
    );
  }
}
