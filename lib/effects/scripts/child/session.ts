import { parentPort } from 'node:worker_threads';
import { Signal } from '../../../base/signal';
import { ImageMapper } from '../../../layout/image-mapper';
import { blacklistedLeds, type Layout } from '../../../layout/layout';
import { createHyperion, type Hyperion, type Surroundings } from '../../hyperion/api';
import type { Bitmap } from '../../hyperion/bitmap';
import { unpackLayout, type Failure, type Job } from '../protocol';
import { musicReader, type ScriptMusic } from '../script-music';
import { Mailbox } from './mailbox';
import { readPictures } from './pictures';

export type WorkerOrder =
  | { readonly kind: 'run'; readonly job: Job; readonly memory: SharedArrayBuffer }
  | { readonly kind: 'stop' };

export type WorkerReport =
  | { readonly kind: 'ready' }
  /** The mailbox is no longer empty. */
  | { readonly kind: 'frame' }
  | { readonly kind: 'print'; readonly text: string }
  | { readonly kind: 'finished'; readonly failure?: Failure };

const MOST_PRINTED_LINES = 100;
const LONGEST_LINE = 500;

/** One run of a script, seen from its own thread. Both languages build on this. */
export class Session implements Surroundings {
  readonly hyperion: Hyperion & { music(): ScriptMusic };
  readonly mailbox: Mailbox;
  readonly layout: Layout;
  /** Wakes a script that waits without blocking its thread. */
  readonly stopping = new Signal();
  private readonly darkLeds: number[];
  private mapper: ImageMapper | undefined;
  private printedLines = 0;

  constructor(
    readonly job: Job,
    memory: SharedArrayBuffer,
  ) {
    this.mailbox = Mailbox.forScript(memory);
    this.layout = unpackLayout(job.layout);
    this.darkLeds = blacklistedLeds(this.layout);
    this.hyperion = {
      ...createHyperion(this.layout, JSON.parse(job.args), this),
      music: musicReader(this.mailbox.music),
    };
  }

  isAborted(): boolean {
    this.mailbox.blockWhilePaused();
    return this.mailbox.stopped;
  }

  showColors(colors: Uint8Array): void {
    if (this.isAborted()) return;
    for (const led of this.darkLeds) colors.fill(0, led * 3, led * 3 + 3);
    if (this.mailbox.put(colors)) report({ kind: 'frame' });
  }

  showImage(image: Bitmap): void {
    if (!this.mapper?.fits(image)) {
      this.mapper = new ImageMapper(this.layout, image.width, image.height);
    }
    this.showColors(this.mapper.map(image.data));
  }

  readPictures(file: string): Bitmap[] {
    return readPictures(this.job.folder, file);
  }

  print(text: string): void {
    const count = ++this.printedLines;
    if (count <= MOST_PRINTED_LINES) report({ kind: 'print', text: text.slice(0, LONGEST_LINE) });
    if (count === MOST_PRINTED_LINES + 1) {
      report({
        kind: 'print',
        text: `(printed ${MOST_PRINTED_LINES} lines; the rest are dropped)`,
      });
    }
  }

  finish(failure?: Failure): void {
    const brief = failure && { ...failure, text: failure.text.slice(0, LONGEST_LINE) };
    report({ kind: 'finished', failure: brief });
  }
}

/** Tells the supervisor that this worker is ready, and hands over each script that then comes. */
export function serve(play: (session: Session) => void): void {
  let session: Session | undefined;
  parentPort?.on('message', (order: WorkerOrder) => {
    if (order.kind === 'stop') {
      session?.stopping.emit();
    } else {
      session = new Session(order.job, order.memory);
      play(session);
    }
  });
  report({ kind: 'ready' });
}

function report(message: WorkerReport): void {
  parentPort?.postMessage(message);
}
