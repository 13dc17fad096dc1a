import assert from 'node:assert/strict';
import { test } from 'node:test';
import { allPassed, tableOf } from '../../bench/soak/checks';
import { REDEPLOYS } from '../../bench/soak/deploys';
import { MISHAPS } from '../../bench/soak/faults';
import { soak } from '../../bench/soak/soak';
import { needs } from '../support/needs';

test('the short soak passes, with every fault in it', needs('socat'), async () => {
  const faults = new Set();
  const { checks, log } = await soak({
    duration: 0,
    seed: process.env.SEED ?? '2812',
    // Python can take half a minute to start on a crowded machine.
    patience: 90_000,
    onOutcome: ({ fault }) => faults.add(fault),
  });
  assert.ok(allPassed(checks), `${tableOf(checks)}\n\n${log.join('\n')}`);
  for (const fault of Object.keys({ ...MISHAPS, ...REDEPLOYS }))
    assert.ok(faults.has(fault), fault);
});
