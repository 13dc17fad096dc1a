import { test } from 'node:test';
import { checkMainJob } from '../support/main-job';
import { startNodeRed } from '../support/node-red';

test('an effect, and then the idle colour, reach the Uno and the WLED', async (t) => {
  const red = await startNodeRed();
  t.after(() => red.stop());
  await checkMainJob(red);
});
