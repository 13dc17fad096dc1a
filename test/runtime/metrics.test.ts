import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { test } from 'node:test';
import { probe, startNodeRed } from '../support/node-red';
import { until } from '../support/until';

test("a node makes Node-RED's metrics only if a log asks for them", async (t) => {
  const red = await startNodeRed();
  t.after(() => red.stop());
  await red.deploy([{ id: 'curve', type: 'gamma', wires: [['out']] }, probe('out')]);
  const events = [];
  const record = ({ event }) => event && events.push(event);
  const eventsOfOneFrame = async () => {
    await red.send('curve', { payload: 'red' });
    await until(() => events.includes('node.debug.receive'));
    return events.splice(0).filter((event) => event.includes('gamma'));
  };

  red.RED.log.addHandler(new EventEmitter().on('log', record));
  assert.deepEqual(await eventsOfOneFrame(), []);

  red.RED.log.init({ logging: { all: { level: 'info', metrics: true, handler: () => record } } });
  const steps = ['receive', 'send', 'done'].map((step) => `node.gamma.${step}`);
  assert.deepEqual(await eventsOfOneFrame(), steps);
});
