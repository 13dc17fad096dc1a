import type { Node } from 'node-red';
import { messageOf } from '../../lib/base/errors';
import type { IdleLight } from '../../lib/idle/idle-light';

const KEY = 'state';

/** Keeps a light's memory in the node's context. It uses callbacks, which every store supports. */
export class ContextMemory {
  /** The light knows at least as much as the store. */
  private isCurrent = false;

  constructor(
    private readonly node: Node,
    private readonly light: IdleLight,
  ) {}

  load(done: () => void): void {
    this.node.context().get(KEY, (error: unknown, stored: unknown) => {
      try {
        // With a slow store, a command may have come first.
        if (stored !== undefined && !this.isCurrent) this.light.recall(stored);
      } catch (damage) {
        error = damage;
      }
      if (error) this.node.warn(`The stored state was not used. ${messageOf(error)}`);
      this.isCurrent = true;
      done();
    });
  }

  /** Sensors are saved only here and with commands, to spare a Raspberry Pi's memory card. */
  async close(): Promise<void> {
    if (this.isCurrent) await this.save();
  }

  save(): Promise<void> {
    this.isCurrent = true;
    return new Promise((resolve, reject) => {
      this.node.context().set(KEY, this.light.remember(), (error: unknown) => {
        if (error) reject(new Error(`The state was not stored. ${messageOf(error)}`));
        else resolve();
      });
    });
  }
}
