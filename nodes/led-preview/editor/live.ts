import { type DrawnVersions, MOST_PREVIEWS, type Snapshot } from '../../../lib/preview/snapshot';
import { adminRequest } from '../../shared/editor/admin-request';
import { Panel, type PreviewNode } from './panel';

/** Milliseconds between requests. */
const PAUSE = { moving: 50, still: 300, failed: 3000 };
/** A picture counts as moving for this long after it changed, so a slow source is not shown late. */
const STILL_AFTER = 1000;
/** Resting this many times as long as a round took leaves a slow server or browser mostly free. */
const REST_FACTOR = 2;

/** Keeps the previews on the open flow drawn, with one request at a time for them all. */
export class LivePreviews {
  private readonly panels = new Map<string, Panel>();
  private timer: number | undefined;
  private isRunning = false;
  private changedAt = -Infinity;

  start(): void {
    if (this.isRunning) return;
    this.isRunning = true;
    void this.round();
  }

  stop(): void {
    this.isRunning = false;
    clearTimeout(this.timer);
  }

  private async round(): Promise<void> {
    const started = performance.now();
    const pause = await this.refresh().catch(() => PAUSE.failed);
    const rest = Math.min(REST_FACTOR * (performance.now() - started), PAUSE.failed);
    clearTimeout(this.timer);
    if (!this.isRunning) return;
    this.timer = window.setTimeout(() => void this.round(), Math.max(pause, rest));
  }

  private async refresh(): Promise<number> {
    if (document.hidden) return PAUSE.still;
    this.matchCanvas();
    if (this.panels.size === 0) return PAUSE.still;

    const drawn: DrawnVersions = {};
    for (const [id, panel] of this.panels) drawn[id] = panel.version;
    const snapshots = await adminRequest<Snapshot[]>('post', 'previews', { drawn });
    for (const snapshot of snapshots) this.panels.get(snapshot.id)?.show(snapshot);
    if (snapshots.length > 0) this.changedAt = performance.now();
    return performance.now() - this.changedAt < STILL_AFTER ? PAUSE.moving : PAUSE.still;
  }

  /** Gives each preview node on the canvas a panel, and takes away those that are out of date. */
  private matchCanvas(): void {
    for (const [id, panel] of this.panels) {
      if (panel.isCurrent) continue;
      panel.remove();
      this.panels.delete(id);
    }
    const nodes = RED.nodes.filterNodes({ type: 'led-preview', z: RED.workspaces.active() });
    for (const node of nodes.slice(0, MOST_PREVIEWS) as PreviewNode[]) {
      const group = document.getElementById(node.id);
      if (group && !this.panels.has(node.id)) this.panels.set(node.id, new Panel(node, group));
    }
  }
}
