import type { NodeAPI } from 'node-red';
import { Alarm } from '../../lib/base/alarm';
import type { Clock } from '../../lib/base/clock';
import { Signal } from '../../lib/base/signal';

/**
 * Tells the nodes of one type when a deploy is complete. A source at rest must then send its picture
 * again, since an output downstream may have restarted without it.
 */
export class Deploys {
  private readonly flowsStarted = new Signal();

  constructor(RED: NodeAPI) {
    // One listener for all nodes, since Node.js warns of more than ten.
    RED.events.on('flows:started', () => this.flowsStarted.emit());
  }

  /** `isFirst` for the deploy that started the node. Gives the function that stops listening. */
  afterEach(clock: Clock, callback: (isFirst: boolean) => void): () => void {
    let count = 0;
    const alarm = new Alarm(clock, () => callback(count++ === 0));
    const unsubscribe = this.flowsStarted.subscribe(() => alarm.setAfter(0));
    return (): void => {
      unsubscribe();
      alarm.clear();
    };
  }
}
