import type { Node } from 'node-red';
import { messageOf } from '../../lib/base/errors';
import type { IdleLight } from '../../lib/idle/idle-light';

const KEY = 'state';

/** Keeps a light's memory in the node's context. It uses callbacks, which every store supports. */
export class ContextMemory {
  /** The light knows at least as much as the store. */
  private isCurrent = false;
  private isOccupied = false;
  /** The store may say "occupied". */
  private mayBeStale = false;

  constructor(
    private readonly node: Node,
    private readonly light: IdleLight,
    /** By node id. Unless a store is configured, Node-RED wipes a node's context at each deploy. */
    private readonly betweenDeploys: Map<string, unknown>,
  ) {}

  load(done: () => void): void {
    this.node.context().get(KEY, (error: unknown, inContext: unknown) => {
      const stored = inContext ?? this.betweenDeploys.get(this.node.id);
      try {
        // With a slow store, a command may have come first.
        if (stored !== undefined && !this.isCurrent) this.light.recall(stored);
        this.mayBeStale ||= stored !== undefined;
      } catch (damage) {
        error = damage;
      }
      if (error) this.node.warn(`The stored state was not used. ${messageOf(error)}`);
      this.isCurrent = true;
      done();
    });
  }

  /** Sensors are not saved as they report, to spare a memory card: only a stale "occupied" is mended. */
  noteOccupied(isOccupied: boolean): void {
    this.isOccupied = isOccupied;
    if (!isOccupied && this.mayBeStale)
      this.save().catch((error: unknown) => this.node.warn(messageOf(error)));
  }

  async close(isRemoved: boolean): Promise<void> {
    if (isRemoved) this.betweenDeploys.delete(this.node.id);
    else if (this.isCurrent) await this.save(true);
  }

  save(isClosing = false): Promise<void> {
    this.isCurrent = true;
    this.mayBeStale = this.isOccupied;
    const memory = this.light.remember(isClosing);
    this.betweenDeploys.set(this.node.id, memory);
    return new Promise((resolve, reject) => {
      this.node.context().set(KEY, memory, (error: unknown) => {
        if (error) reject(new Error(`The state was not stored. ${messageOf(error)}`));
        else resolve();
      });
    });
  }
}
