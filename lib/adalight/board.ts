import type { Pace } from '../output/link';
import type { Inbox } from './inbox';
import type { ShowTime } from './pace';
import type { Line } from './port/line';
import type { LinkSettings } from './settings';

/** Covers most strips; sketches ignore what goes past their end. */
export const ASSUMED_LED_COUNT = 300;

/** What a board's driver works with, for as long as one line is open. */
export interface BoardContext {
  readonly line: Line;
  readonly inbox: Inbox;
  readonly settings: LinkSettings;
  /** The board is free again, or wants the picture once more. */
  changed(): void;
  restarted(): void;
  /** Something is amiss that does not stop the frames. Each text is logged once. */
  warn(text: string): void;
}

/** What a dialog learns of a board that runs our firmware. */
export interface GlowlineFacts {
  /** The board's settings as they are, by the names of their fields. */
  readonly values: Readonly<Record<string, string | undefined>>;
  readonly showTime: ShowTime;
  readonly isPico: boolean;
}

/** What is at the far end of a line, and how it has to be treated. */
export interface Board {
  /** A word for the status. */
  readonly title: string;
  /** A sentence for the dialog. */
  readonly description: string;
  readonly ledCount: number | undefined;
  /** How many LEDs one colour fills while nothing gives a count. */
  readonly assumedLedCount: number;
  /** The most LEDs that it drives, if it says. */
  readonly mostLeds: number | undefined;
  /** While true, no frame may be sent. */
  readonly isBusy: boolean;
  /** True while it is still asked, now and then, whether it runs our firmware after all. */
  readonly mayYetAnswer?: boolean;

  paceFor(ledCount: number): Pace;
  send(pixels: Uint8Array): void;
  /** Leaves a strip that has been sent this many LEDs as the user chose. */
  part(ledCount: number): Promise<void>;
  /** Rejects when the board is lost. Resolves if it has to be met again on the same line. */
  watch(): Promise<void>;

  // Only our firmware has the rest.
  readonly glowline?: GlowlineFacts;
  readonly isLosingFrames?: boolean;
  readonly strands?: readonly number[];
  readonly takesLevels?: boolean;
  sendLevels?(levels: Uint16Array): void;
  storeIdle?(pixels: Uint8Array): Promise<void>;
  startBootLoader?(): Promise<void>;
}
