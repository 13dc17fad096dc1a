import type { BoardContext } from './board';
import { hasWishes } from './glowline/board-settings';
import { tuneBaudRate } from './glowline/client';
import { encodeCommand } from './glowline/messages';

/** Only our firmware answers this. */
export const PROBE = encodeCommand('identify');

/** The probe means nothing to other firmware. Still, only those that might answer it get it. */
export function mayBeGlowline({ inbox, settings }: BoardContext): boolean {
  const { protocol, wishes } = settings;
  if (protocol === 'lbapa' || protocol === 'tpm2') return false;
  if (inbox.greeter) return inbox.greeter === 'sketch';
  return protocol === 'auto' || inbox.hasHeardAnything || hasWishes(wishes);
}

/** For a line on which no frames flow. */
export async function probe({ line, inbox }: BoardContext): Promise<void> {
  if (!inbox.greeter) await tuneBaudRate(line);
  line.write(PROBE);
}

export function warnOfUnwrittenSettings(context: BoardContext): void {
  if (!hasWishes(context.settings.wishes)) return;
  context.warn('The board settings were not written: the board has not answered as Glowline.');
}
