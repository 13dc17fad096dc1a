import { isAscii } from 'node:buffer';
import type { Signal } from '../base/signal';
import { parseReply, type Reply } from './glowline/messages';

/** Longer than any line that matters, so that endless chatter takes no memory. */
const LONGEST_LINE = 512;

/** WILL, WON'T, DO or DON'T and an option, twice: how a telnet server opens. */
const TELNET_OPENING = /^(?:\xff[\xfb-\xfe][^]){2}/;

/** `sketch` is ours, the original, or one of the many that copy its greeting. */
export type Greeter = 'sketch' | 'wled' | 'hyperserial';

/** What a board has said on one line. */
export class Inbox {
  hasHeardAnything = false;
  /** Bytes outside ASCII, as a wrong baud rate gives. */
  hasHeardRubbish = false;
  hasHeardTelnet = false;
  greeter: Greeter | undefined;
  greetingCount = 0;
  /** Only our firmware sends these. */
  lastReply: Reply | undefined;
  private unfinishedLine = '';

  constructor(received: Signal<Buffer>) {
    received.subscribe((bytes) => this.take(bytes));
  }

  private take(bytes: Buffer): void {
    this.hasHeardAnything = true;
    this.hasHeardRubbish ||= !isAscii(bytes);
    const text = this.unfinishedLine + bytes.toString('latin1');
    this.hasHeardTelnet ||= TELNET_OPENING.test(text);
    const lines = text.split('\n');
    this.unfinishedLine = lines.pop()?.slice(-LONGEST_LINE) ?? '';
    for (const line of lines) this.read(line.slice(-LONGEST_LINE));
  }

  private read(line: string): void {
    const greeter = greeterOf(line);
    if (greeter) {
      this.greeter = greeter;
      this.greetingCount++;
    } else {
      this.lastReply = parseReply(line) ?? this.lastReply;
    }
  }
}

function greeterOf(line: string): Greeter | undefined {
  if (line.endsWith('Ada')) return 'sketch';
  if (line.endsWith('Ada\r')) return 'wled';
  return line.includes('Awa driver') ? 'hyperserial' : undefined;
}
