// People test their own flows with Node-RED's helper, which loads one node file on its own.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { after, it } from 'node:test';
import helper from 'node-red-node-test-helper';
import { ROOT } from '../../scripts/paths';

const load = createRequire(path.join(ROOT, 'package.json'));

after(() => helper.unload());

it('runs under node-red-node-test-helper', async () => {
  helper.init(load.resolve('node-red'));
  await helper.load(load('./dist/nodes/gamma/gamma.js'), [
    { id: 'curve', type: 'gamma', wires: [['out']] },
    { id: 'out', type: 'helper' },
  ]);
  const arrival = once(helper.getNode('out'), 'input');
  helper.getNode('curve').receive({ payload: '#ff8000' });
  const [{ payload }] = await arrival;
  assert.deepEqual([...payload], [255, 42, 0]);
});
