import { after, before, describe } from 'node:test';
import { startNodeRed } from '../../support/node-red';
import { itBehavesAsReleased } from './released';
import { examplesIn } from './rig';

let red;
before(async () => (red = await startNodeRed()));
after(() => red.stop());

describe('the released examples', () => {
  itBehavesAsReleased(examplesIn('test/fixtures/released-examples', () => red));
});
