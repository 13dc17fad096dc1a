import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { effectsFolderIn } from '../../../lib/effects/scripts/scripts';
import { probe, startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';
import { scriptProcesses } from './processes';

test('settings.js can switch every script off', async (t) => {
  const red = await startNodeRed({ settings: { glowlineScripts: false } });
  t.after(() => red.stop());
  const script = 'hyperion.setColor(1, 2, 3);';
  mkdirSync(effectsFolderIn(red.userDir));
  writeFileSync(path.join(effectsFolderIn(red.userDir), 'plain.js'), script);
  const shows = (id, hex) =>
    until(() => assert.equal(red.received(id).at(-1).payload.toString('hex'), hex));

  await red.deploy([
    { id: 'fx', type: 'effect-generator', effect: 'script', script, wires: [['strip']] },
    {
      id: 'idle',
      type: 'idle-color',
      look: 'effect',
      effect: 'plain',
      color: 'blue',
      wires: [['lamp']],
    },
    probe('strip'),
    probe('lamp'),
  ]);
  await shows('lamp', '0000ff');
  for (const id of ['fx', 'idle']) {
    await until(() => assert.equal(red.status(id).text, 'scripts are switched off'));
    assert.match(red.logs.find((line) => line.id === id).text, /"glowlineScripts: false"/);
  }
  assert.match((await red.send('fx', { payload: 'plain' })).message, /switched off/);
  await red.send('fx', { payload: 'red' });
  await shows('strip', 'ff0000');

  const preview = await fetch(new URL('glowline/effect-preview/start', red.url), {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ script }),
  });
  assert.match((await preview.json()).error, /switched off/);
  assert.deepEqual(scriptProcesses(), []);
});
