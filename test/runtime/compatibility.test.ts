import assert from 'node:assert/strict';
import { after, before, it } from 'node:test';
import { deployEveryField } from '../support/every-field';
import { probe, startNodeRed } from '../support/node-red';
import { until } from '../support/until';

let red;
before(async () => (red = await startNodeRed()));
after(() => red.stop());

it('runs a flow that was saved with every field', async (t) => {
  const { uno, wled, stop } = await deployEveryField(red);
  t.after(async () => {
    await red.deploy([]);
    await stop();
  });
  await red.send('the-effect', { payload: 'start' });

  const level = (value, exponent, peak) => Math.round(255 * (value / 255) ** exponent * peak * 0.5);
  const greenRedBlue = [level(100, 2, 0.9), level(200, 1, 0.8), level(50, 3, 0.95)];
  const margin = Array(6).fill(0);
  const expected = Buffer.from([margin, ...Array(8).fill(greenRedBlue), margin].flat());
  await until(() => assert.deepEqual([uno.pixels, wled.pixels], [expected, expected]));
  await until(() => assert.equal(wled.state.bri, 204));
  assert.deepEqual(red.complaints(), []);
});

it("keeps idle-color's commands across a deploy with no context store", async () => {
  const flow = [
    { id: 'lamp', type: 'idle-color', fade: 0, wires: [['frames'], []] },
    probe('frames'),
  ];
  await red.deploy(flow);
  await red.send('lamp', { topic: 'set', payload: '#123456' });
  await red.deploy(flow);
  await until(() => assert.equal(red.received('frames').at(-1).payload.toString('hex'), '123456'));
});
