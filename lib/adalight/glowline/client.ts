import type { BoardContext } from '../board';
import { Fault } from '../fault';
import type { Line } from '../port/line';
import { type Command, COMMANDS, encodeCommand, type Reply } from './messages';

/** Other sketches ignore these bytes. They let our firmware find the host's baud rate. */
const TUNING = Buffer.alloc(512, Buffer.of(0x0f, 0, 0, 0, 0));
const TUNING_PAUSE = 60;
/** The longest reply, for its time on the wire. */
const REPLY_LENGTH = 100;

/** How long to wait for a reply at each attempt, in milliseconds. */
const QUICK = [250, 500, 1000, 1000, 2000];
/** Generous, because a repeat that reaches the board while it writes is garbled. */
const WRITING = [2500, 2500, 2500];

/** Frames may go on during a question. They would disturb a write, and undo a parting. */
const MANNERS: Record<Command, { patience: readonly number[]; stopsFrames: boolean }> = {
  identify: { patience: QUICK, stopsFrames: false },
  counters: { patience: QUICK, stopsFrames: false },
  idleNow: { patience: QUICK, stopsFrames: true },
  hold: { patience: QUICK, stopsFrames: true },
  bootLoader: { patience: QUICK, stopsFrames: true },
  setSettings: { patience: WRITING, stopsFrames: true },
  writeScene: { patience: WRITING, stopsFrames: true },
  commitScene: { patience: WRITING, stopsFrames: true },
};

const REFUSALS = [
  'its firmware is too old for it',
  'a value is out of its range',
  'its memory did not keep what was written',
];

export async function tuneBaudRate(line: Line): Promise<void> {
  line.write(TUNING);
  await line.sleep(line.backlog + TUNING_PAUSE);
}

/** Sends our firmware frames, and between them one command at a time, until it is answered. */
export class Client {
  framesSent = 0;
  framesBeforeLastCommand = 0;
  private deafUntil = -Infinity;
  private queue: Promise<unknown> = Promise.resolve();
  private frameStoppers = 0;

  constructor(private readonly context: BoardContext) {}

  get isBusy(): boolean {
    return this.frameStoppers > 0;
  }

  /** The board hears nothing for `deafTime` milliseconds after it. */
  sendFrame(bytes: Buffer, deafTime: number): void {
    const { line } = this.context;
    line.write(bytes);
    this.framesSent++;
    if (deafTime > 0) this.deafUntil = line.freeAt + deafTime;
  }

  /** Gives the reply's results. Rejects with a Fault if the board does not answer. */
  async request(command: Command, args?: Uint8Array): Promise<Buffer> {
    const inTurn = (): Promise<Reply> => {
      const reply = this.queue.then(() => this.exchange(command, encodeCommand(command, args)));
      this.queue = reply.catch(() => undefined);
      return reply;
    };
    const reply = await (MANNERS[command].stopsFrames ? this.withoutFrames(inTurn) : inTurn());
    if (reply.status === 0) return reply.results;
    const reason = REFUSALS.at(reply.status - 1) ?? `status ${reply.status}`;
    throw new Error(`The board refused the command ${command}: ${reason}.`);
  }

  async withoutFrames<T>(job: () => Promise<T>): Promise<T> {
    this.frameStoppers++;
    try {
      return await job();
    } finally {
      if (--this.frameStoppers === 0) this.context.changed();
    }
  }

  private async exchange(command: Command, bytes: Buffer): Promise<Reply> {
    const { line, inbox } = this.context;
    const earlier = inbox.lastReply;
    const reply = (): Reply | undefined =>
      inbox.lastReply !== earlier && inbox.lastReply?.code === COMMANDS[command]
        ? inbox.lastReply
        : undefined;
    const attempt = async (patience: number): Promise<Reply | undefined> => {
      await this.writeCommand(bytes);
      const timeout = line.backlog + line.wireTime(REPLY_LENGTH) + patience;
      await line.until(() => reply() !== undefined, timeout);
      return reply();
    };

    const [first, ...later] = MANNERS[command].patience;
    const insist = async (): Promise<Reply> => {
      for (const patience of later) {
        // After a restart the board may be back at another baud rate.
        if (!reply()) await tuneBaudRate(line);
        const answer = reply() ?? (await attempt(patience));
        if (answer) return answer;
      }
      throw new Fault('stalled', line.path);
    };
    // A late reply may be stuck behind frames, and more of them would only add to the lag.
    return (await attempt(first)) ?? this.withoutFrames(insist);
  }

  private async writeCommand(bytes: Buffer): Promise<void> {
    const { line } = this.context;
    const write = (): void => {
      this.framesBeforeLastCommand = this.framesSent;
      line.write(bytes);
    };
    if (line.clock.now() >= this.deafUntil) {
      write();
      return;
    }
    await this.withoutFrames(async () => {
      await line.sleep(this.deafUntil - line.clock.now());
      write();
      await line.sleep(line.backlog);
    });
  }
}
