import type { Pace } from '../output/link';
import { ASSUMED_LED_COUNT, type Board, type BoardContext } from './board';
import { Fault } from './fault';
import { encodeFrame, frameLength, type Framing } from './framing';
import { FOREIGN_SHOW_TIME, paceOf } from './pace';
import { mayBeGlowline, PROBE, probe, warnOfUnwrittenSettings } from './probe';
import { PROTOCOL_FACTS } from './protocols';

const CHECK_INTERVAL = 1000;
/** Counted in checks, not in time, so that a pause of our own process is not blamed on the board. */
const CLOGGED_CHECKS = 2;
/** After this much silence a sketch may greet without having restarted. */
const SILENCE = 950;
/** After this much, WLED may have left its live mode. */
const LONG_SILENCE = 2000;
/** A first greeting within this time is the end of a slow start. */
const SLOW_START = 10_000;
/** The first may be an old one from a serial server's buffer, and its probe hit the bootloader. */
const PROBED_GREETINGS = 2;
/** Our firmware may have been slow to start, or have missed the probe. So these checks repeat it. */
const PROBING_CHECKS = [1, 2, 4, 8, 16];
const LAST_CHECK_FOR_ANSWER = 20;
const HYPERSERIAL_MOST_LEDS = 4096;

/** A board with other people's firmware, which we can only feed and listen to. */
export class ForeignBoard implements Board {
  readonly title: string;
  readonly description: string;
  readonly ledCount = undefined;
  readonly assumedLedCount = ASSUMED_LED_COUNT;
  readonly mostLeds: number | undefined;
  isBusy = false;
  private readonly framing: Framing;
  private hasHadFrame = false;
  private isProbeDue = false;
  private checks = 0;
  private lastSentAt = -Infinity;
  private lastSilenceEndedAt = -Infinity;

  constructor(private readonly context: BoardContext) {
    const { inbox, settings } = context;
    const { protocol, calibration } = settings;
    this.framing = { protocol: protocol === 'auto' ? 'ada' : protocol, calibration };
    this.title = PROTOCOL_FACTS[this.framing.protocol].title;
    this.mostLeds = inbox.greeter === 'hyperserial' ? HYPERSERIAL_MOST_LEDS : undefined;
    const who = inbox.greeter ? 'has other firmware than Glowline' : 'has not said who it is';
    this.description = `The board ${who}, and is sent ${this.title}.`;
  }

  get mayYetAnswer(): boolean {
    return this.checks < LAST_CHECK_FOR_ANSWER && mayBeGlowline(this.context);
  }

  paceFor(ledCount: number): Pace {
    const onWire = this.context.line.wireTime(frameLength(this.framing, ledCount));
    return paceOf(onWire, FOREIGN_SHOW_TIME[this.framing.protocol], ledCount);
  }

  send(pixels: Uint8Array): void {
    const { line } = this.context;
    const { silence } = this;
    this.hasHadFrame = true;
    this.lastSentAt = line.clock.now();
    if (silence > SILENCE) this.lastSilenceEndedAt = this.lastSentAt;
    const frame = encodeFrame(this.framing, pixels);
    // Before a frame, since a board may be deaf after one.
    line.write(this.isProbeDue ? Buffer.concat([PROBE, frame]) : frame);
    this.isProbeDue = false;
    // WLED shows black for the frame that begins its live mode.
    if (silence > LONG_SILENCE) this.context.changed();
  }

  /** Many sketches would hold the last frame for ever, so their "idle scene" begins with black. */
  async part(ledCount: number): Promise<void> {
    const { line, settings } = this.context;
    if (settings.parting === 'leave') return;
    const { interval } = this.paceFor(ledCount);
    this.isBusy = true;
    await line.sleep(this.lastSentAt + interval - line.clock.now());
    this.send(new Uint8Array(3 * ledCount));
    await line.sleep(interval);
    this.isBusy = false;
    this.context.changed();
  }

  async watch(): Promise<void> {
    const { line, inbox } = this.context;
    const slowStartEndsAt = line.clock.now() + SLOW_START;
    for (let cloggedChecks = 0; cloggedChecks < CLOGGED_CHECKS;) {
      const { greetingCount } = inbox;
      const hasSpoken = (): boolean =>
        inbox.greetingCount > greetingCount || inbox.lastReply !== undefined;
      if (!(await line.until(hasSpoken, CHECK_INTERVAL))) {
        cloggedChecks = line.isClogged && line.backlog === 0 ? cloggedChecks + 1 : 0;
        if (!line.isClogged && this.mayYetAnswer) await this.askAgain(++this.checks);
        continue;
      }
      if (inbox.lastReply) return;
      const isSlowStart = greetingCount === 0 && line.clock.now() < slowStartEndsAt;
      if (this.isBeingFed && !isSlowStart) {
        this.hasHadFrame = false;
        this.context.restarted();
      }
      if (greetingCount < PROBED_GREETINGS) return;
    }
    throw new Fault('stalled', line.path);
  }

  private async askAgain(check: number): Promise<void> {
    if (check === LAST_CHECK_FOR_ANSWER) warnOfUnwrittenSettings(this.context);
    if (!PROBING_CHECKS.includes(check)) return;
    if (this.silence > SILENCE) await probe(this.context);
    else this.isProbeDue = true;
  }

  /** How long the board has had no frame from us. */
  private get silence(): number {
    const { line } = this.context;
    return this.hasHadFrame ? line.clock.now() - line.freeAt : Infinity;
  }

  /** Whether frames have come so steadily that the board has no reason to greet. */
  private get isBeingFed(): boolean {
    const sinceSilence = this.context.line.clock.now() - this.lastSilenceEndedAt;
    return this.silence <= SILENCE && sinceSilence > SILENCE;
  }
}
