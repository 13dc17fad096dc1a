import type { Node, NodeStatus } from 'node-red';
import { Alarm } from '../../lib/base/alarm';
import type { Clock } from '../../lib/base/clock';
import type { Status } from '../../lib/base/status';

const SHORTEST_GAP = 250;
const LONGEST_TEXT = 80;

const LOOKS: Record<Status['level'], NodeStatus> = {
  active: { fill: 'green', shape: 'dot' },
  resting: { fill: 'grey', shape: 'dot' },
  waiting: { fill: 'yellow', shape: 'ring' },
  warning: { fill: 'yellow', shape: 'dot' },
  error: { fill: 'red', shape: 'ring' },
};

/** Shows changes of status, a few a second at most: they queue without limit for each editor. */
export class StatusDisplay {
  private wanted: Status | undefined;
  private shown: Status | undefined;
  private quietUntil = -Infinity;
  private readonly alarm: Alarm;

  constructor(
    private readonly node: Node,
    private readonly clock: Clock,
  ) {
    this.alarm = new Alarm(clock, () => this.show(this.wanted));
  }

  show(status: Status | undefined): void {
    this.wanted = status;
    if (status?.level === this.shown?.level && status?.text === this.shown?.text) return;
    const now = this.clock.now();
    if (now < this.quietUntil) {
      this.alarm.setAt(this.quietUntil);
      return;
    }
    this.shown = status;
    this.quietUntil = now + SHORTEST_GAP;
    this.node.status(
      status ? { ...LOOKS[status.level], text: status.text.slice(0, LONGEST_TEXT) } : {},
    );
  }

  close(): void {
    this.quietUntil = Infinity;
    this.alarm.clear();
  }
}
