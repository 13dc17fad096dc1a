import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import type { Layout } from '../layout/layout';
import { Receiver, type Senders } from './receiver';
import { type Producer, Source } from './source';

/** How long after a deploy a picture outlasts its source, so that a successor makes no blink. */
const GRACE = 500;

/**
 * Lets sources and receivers know each other, though a wire carries messages one way only. They
 * are joined when a frame with a source's stamp arrives.
 */
export class Registry implements Senders {
  /** Sets these ids apart from those of the same flow on another host. */
  private readonly prefix = `${Math.random().toString(36).slice(2, 8)}:`;
  private readonly sources = new Map<string, Source>();
  private readonly receivers = new Map<string, Receiver>();
  private readonly graceAlarm: Alarm;

  constructor(private readonly clock: Clock) {
    this.graceAlarm = new Alarm(clock, () => {
      const sources = [...this.sources.values()];
      for (const source of sources) source.withdrawIfSilent();
      if (sources.some((source) => source.isStarting)) this.graceAlarm.setAfter(GRACE);
    });
  }

  /** A node that restarts gets its source back, with what it has learnt and whom it feeds. */
  openSource(nodeId: string, producer: Producer): Source {
    const id = this.prefix + nodeId;
    const source = this.sources.get(id) ?? new Source(id, this.clock);
    this.sources.set(id, source);
    source.open(producer);
    return source;
  }

  openReceiver(nodeId: string): Receiver {
    const receiver = new Receiver(nodeId, this);
    this.receivers.set(nodeId, receiver);
    return receiver;
  }

  find(id: string): Source | undefined {
    return this.sources.get(id);
  }

  /** In a subflow, that of the first instance which has learnt one. */
  layoutLearntBy(editorId: string): Layout | undefined {
    return [...this.sources.values()].find((one) => one.editorId === editorId && one.learntLayout)
      ?.learntLayout;
  }

  needsChanged(): void {
    for (const source of this.sources.values()) source.learn();
  }

  deploying(): void {
    this.graceAlarm.clear();
  }

  /** Call when every node of a deploy has started. */
  deployed(): void {
    for (const [id, { isClosed }] of this.receivers) if (isClosed) this.receivers.delete(id);
    for (const [id, { isGone }] of this.sources) if (isGone) this.sources.delete(id);
    // In the order in which they last sent, so that the newest picture ends on top again.
    const sources = [...this.sources.values()].sort((a, b) => (a.sentAt ?? 0) - (b.sentAt ?? 0));
    for (const source of sources) source.rewire((id) => this.receivers.get(id));
    this.graceAlarm.setAfter(GRACE);
  }
}
