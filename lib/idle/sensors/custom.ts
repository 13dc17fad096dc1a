import { InputError } from '../../base/errors';
import { isBlank } from '../../base/fields';
import { describe } from '../../base/values';
import { senderOf } from './read';
import { isLight, isPresence, type Reading, type SensorMessage } from './report';
import { presenceOfCount } from './values';

/**
 * Puts what the user's own property or expression gave in place of the presence that was recognised.
 * A message in which it finds nothing keeps what was recognised, such as a device going offline.
 */
export function withCustomPresence(
  message: SensorMessage,
  known: Reading[],
  value: unknown,
): Reading[] {
  if (isBlank(value) || known.some(({ kind }) => kind === 'unavailable')) return known;
  const kind = presenceOfCount(value);
  if (!kind) {
    throw new InputError(
      `The presence property gave ${describe(value)}, but must give true or false, a number, ` +
        'or a word like "on" or "clear".',
    );
  }
  const sensor = known.find(isPresence)?.sensor ?? senderOf(message);
  return [...known.filter(isLight), { kind, sensor }];
}
