import assert from 'node:assert/strict';
import { test } from 'node:test';
import { OutageLog } from '../../../lib/base/outage-log';
import { FakeClock } from '../../support/fake-clock';

const MINUTE = 60_000;
const outage = (cause, relapses = false) => ({ cause, message: cause, level: 'warn', relapses });

function recorded() {
  const lines = [];
  const record = (text) => lines.push(text);
  const clock = new FakeClock();
  return { lines, clock, log: new OutageLog({ log: record, warn: record, error: record }, clock) };
}

test('each cause is logged once in an outage, and its end once', () => {
  const { lines, clock, log } = recorded();
  log.recovered('back');
  for (const cause of ['gone', 'gone', 'locked', 'gone']) {
    log.failed(outage(cause));
    clock.advance(60 * MINUTE);
  }
  log.recovered('back');
  log.recovered('back');
  log.failed(outage('gone'));
  assert.deepEqual(lines, ['gone', 'locked', 'back', 'gone']);
});

test('a device that comes and goes is logged every ten minutes', () => {
  const { lines, clock, log } = recorded();
  for (let minute = 0; minute < 15; minute++) {
    log.failed(outage('gone', true));
    log.recovered('back');
    log.happened(outage('restart', true));
    clock.advance(MINUTE);
  }
  assert.deepEqual(lines, ['gone', 'back', 'restart', 'gone', 'back', 'restart']);
});

test('a relapse that lasts is logged in the end', () => {
  const { lines, clock, log } = recorded();
  log.failed(outage('gone', true));
  log.recovered('back');
  for (let minute = 0; minute < 30; minute++) {
    log.failed(outage('gone', true));
    clock.advance(MINUTE);
  }
  assert.deepEqual(lines, ['gone', 'back', 'gone']);
});

test('advice is given once for each topic', () => {
  const { lines, log } = recorded();
  for (const count of [1, 2]) log.warnOnce(`${count} lost`, 'loss');
  for (const text of ['a', 'b', 'a']) log.warnOnce(text);
  assert.deepEqual(lines, ['1 lost', 'a', 'b']);
});
