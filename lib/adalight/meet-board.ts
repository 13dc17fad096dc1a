import type { Board, BoardContext } from './board';
import { Fault } from './fault';
import { ForeignBoard } from './foreign-board';
import { hasWishes } from './glowline/board-settings';
import { GlowlineBoard } from './glowline/glowline-board';
import { mayBeGlowline, probe, warnOfUnwrittenSettings } from './probe';

/** How long a board gets to answer the probe before frames begin. A later answer counts too. */
const PATIENCE = { withBoardSettings: 2000, afterGreeting: 500, otherwise: 100 };

/** What is known from the line before this one. */
export interface Past {
  /** Our firmware was there and fell silent, so silence cannot be taken for another sketch. */
  readonly mustAnswer: boolean;
  /** The most bytes that the board may still expect of a frame that was cut short. */
  readonly owedBytes: number;
}

/** Waits for the board to start, and finds out whether it runs our firmware. */
export async function meetBoard(context: BoardContext, past: Past): Promise<Board> {
  const { line, inbox, settings } = context;
  await line.until(() => inbox.greeter !== undefined, settings.bootDelay);

  if (!inbox.lastReply && mayBeGlowline(context)) {
    await probe(context);
    await line.until(() => inbox.lastReply !== undefined, line.backlog + patienceFor(context));
  }
  if (inbox.hasHeardTelnet) {
    context.warn(`${line.path} is in telnet mode, which spoils frames. Set it to raw mode.`);
  }
  if (inbox.lastReply) return GlowlineBoard.adopt(context);
  if (past.mustAnswer && !inbox.hasHeardAnything) throw new Fault('stalled', line.path);

  if (past.owedBytes > 0 && !inbox.greeter) {
    // WLED would finish the old frame with our next one, and read the rest of that as commands.
    line.write(Buffer.alloc(past.owedBytes));
    await line.sleep(line.backlog);
  }
  warnOfMismatch(context);
  return new ForeignBoard(context);
}

/** Board settings say that Glowline is expected, and frames should not show before they are set. */
function patienceFor({ inbox, settings }: BoardContext): number {
  if (hasWishes(settings.wishes)) return PATIENCE.withBoardSettings;
  return inbox.greeter ? PATIENCE.afterGreeting : PATIENCE.otherwise;
}

function warnOfMismatch(context: BoardContext): void {
  const { inbox, settings } = context;
  if (inbox.greeter === 'hyperserial' && settings.protocol !== 'awa') {
    context.warn('The board runs HyperSerial, which takes only AWA. Choose that protocol.');
  }
  if (!inbox.greeter && inbox.hasHeardRubbish && !inbox.hasHeardTelnet) {
    context.warn(
      'What the board sent is unreadable. If the strip stays dark, check the baud rate.',
    );
  }
  if (!mayBeGlowline(context)) warnOfUnwrittenSettings(context);
}
