import assert from 'node:assert/strict';
import { showsDefect } from '../../../bench/soak/defects';

const LONGEST_TEXT = 1000;

/** Whether a text was written for users, and is short enough to read. */
export function isClear(text) {
  return text.length > 0 && text.length <= LONGEST_TEXT && !showsDefect(text);
}

/** What is wrong with the way a node answered a message, if anything. */
export function faultIn(error) {
  if (!error || (error.name === 'InputError' && isClear(error.message))) return undefined;
  return String(error.stack ?? error).slice(0, 400);
}

export function assertClearLog(red) {
  const unclear = red.complaints().filter((text) => !isClear(text));
  assert.deepEqual([...new Set(unclear.map((text) => text.slice(0, 400)))], []);
}
