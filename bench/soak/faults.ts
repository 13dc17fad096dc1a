import { setTimeout as sleep } from 'node:timers/promises';
import { HTTP_FAULTS, type HttpBehavior } from '../../sim/wled/json-api';
import type { Devices } from './devices';
import { Dice } from './dice';
import { TAB } from './flow';
import type { FlowNode, NodeRedProcess } from './node-red-process';
import { scriptRange, showsFrame } from './pictures';
import { BROKEN_LEVEL, COUNTERS } from './scripts';

/** What a fault works with. */
export interface Scene extends Devices {
  readonly red: NodeRedProcess;
  readonly dice: Dice;
  /** As last deployed. */
  flow: readonly FlowNode[];
  /** Waits for as long as this fault is to last. */
  outage(): Promise<void>;
  /** Waits until all has been well for this long since the last fault of the same kind. */
  restFor(milliseconds: number): Promise<void>;
  /** Waits for that to be true, and ends the soak if it never is. */
  expect(what: string, isSo: () => unknown): Promise<void>;
}

/** Each resolves once its cause is gone, and does nothing to bring a picture back. */
export type Faults = Readonly<Record<string, (scene: Scene) => Promise<void>>>;

const HOUR = 3_600_000;
const CLOCK_ERRORS = [HOUR, 12 * HOUR, 50 * 365 * 24 * HOUR].flatMap((error) => [error, -error]);
const RUBBISH_DATAGRAMS = 200;
const TAKES_MESSAGES = /^(effect-generator|idle-color|gamma|led-preview|led-music|.*-out)$/;
/** A script that breaks sooner than this after a restart waits twice as long for the next. */
const HEALTHY_RUN = 20_000;
/** The script has shown its picture a while before it hangs. */
const TIME_TO_HANG = 200;
/** More than the web server keeps. */
const IDLE_CLIENTS = 40;

export const MISHAPS: Faults = {
  // First, so that the short form need not wait at its end for the server to drop them.
  async 'web clients misbehave'(scene) {
    const { sender, dice } = scene;
    const head = 'PUT /json HTTP/1.1\r\nHost: wled\r\n';
    const requests = [
      '',
      head,
      `${head}Content-Length: 99\r\n\r\n{"live"`,
      `${head}Content-Length: 99999\r\n\r\n${'['.repeat(99_999)}`,
      dice.bytes(999),
    ];
    // They never hang up, so a server that does not either runs up handles.
    for (let count = 0; count < IDLE_CLIENTS; count++)
      sender
        .connect()
        .unref()
        .resume()
        .write(requests[count % requests.length]);
    await scene.expect('an answer beside them', () => sender.ask('/json'));
  },

  async 'boards unplug'(scene) {
    await Promise.all(Object.values(scene.boards).map((board) => board.unplug()));
    await scene.outage();
    await Promise.all(Object.values(scene.boards).map((board) => board.replug()));
  },

  async 'boards stall, then reset'(scene) {
    const boards = Object.values(scene.boards);
    await Promise.all(boards.map((board) => board.stall()));
    await scene.outage();
    await Promise.all(boards.flatMap((board) => [board.resume(), board.reset()]));
  },

  async 'WLED reboots'(scene) {
    await Promise.all(Object.values(scene.wleds).map((wled) => wled.powerOff()));
    await scene.outage();
    await Promise.all(Object.values(scene.wleds).map((wled) => wled.powerOn()));
  },

  async 'packets drop'(scene) {
    const { dice, wleds } = scene;
    const percent = dice.pick([30, 90, 100]);
    const http = dice.pick(Object.keys(HTTP_FAULTS) as HttpBehavior[]);
    // Dice of their own, or the number of packets would change the faults that follow.
    const luck = new Dice(dice.bytes(4).toString('hex'));
    const loses = (): boolean => luck.between(1, 100) <= percent;
    for (const wled of Object.values(wleds)) Object.assign(wled, { http, loses });
    await scene.outage();
    for (const wled of Object.values(wleds))
      Object.assign(wled, { http: 'ok', loses: () => false });
  },

  async 'stream and music break off'(scene) {
    const { sender, musician } = scene;
    sender.isSilent = musician.isSilent = true;
    await scene.outage();
    sender.isSilent = musician.isSilent = false;
  },

  async 'a program holds its picture'(scene) {
    const { sender, wleds } = scene;
    await scene.expect('an answer to "live"', () => sender.ask('/json', { live: true }));
    sender.isSilent = true;
    await scene.outage();
    const isHeld = (): boolean => showsFrame(wleds.stream.pixels, sender.recent);
    await scene.expect('the held picture', isHeld);
    sender.isSilent = false;
    await scene.expect('an answer to "live"', () => sender.ask('/json', { live: false }));
  },

  async 'the broker restarts'(scene) {
    await scene.home.close();
    await scene.outage();
    await scene.home.start();
  },

  async 'the wall clock jumps'({ red, dice }) {
    await red.call('shiftClock', dice.pick(CLOCK_ERRORS));
  },

  async 'scripts throw'({ red }) {
    const from = red.log.length;
    await red.call('send', 'javascript', { payload: { effect: 'throws', duration: 3600 } });
    await red.call('send', 'python', { payload: { effect: 'raises', duration: 3600 } });
    await red.logs(/javascript: .*broken on purpose/, from);
    await red.logs(/python: .*broken on purpose/, from);
  },

  async 'a script hangs'(scene) {
    const { red, wleds } = scene;
    await red.call('send', 'javascript', { payload: { effect: 'hangs' } });
    await scene.expect('the script that hangs', () =>
      scriptRange(wleds.scripts, 0).every((value) => value === BROKEN_LEVEL),
    );
    await sleep(TIME_TO_HANG);
    // Only the next command ends it.
    await red.call('send', 'javascript', { payload: { effect: 'script' } });
  },

  async 'scripts are killed'(scene) {
    const { red } = scene;
    await scene.restFor(HEALTHY_RUN);
    const from = red.log.length;
    await red.call('killScripts', Object.keys(COUNTERS).length);
    await red.logs(/javascript: .*process ended/, from);
    await red.logs(/python: .*process ended/, from);
  },

  async 'rubbish arrives'({ red, sender, dice, flow }) {
    for (let count = 0; count < RUBBISH_DATAGRAMS; count++) {
      sender.send(Buffer.concat([Buffer.of(dice.between(0, 6)), dice.bytes(dice.between(1, 999))]));
    }
    const takers = flow.filter(({ type, z }) => z === TAB.id && TAKES_MESSAGES.test(type));
    for (const { id } of takers) {
      for (const payload of rubbish(dice)) await red.call('send', id, { payload, isRubbish: true });
    }
  },
};

/** Nothing here means anything to any node, so no picture may change. */
function rubbish(dice: Dice): unknown[] {
  const word = `?${dice.bytes(8).toString('hex')}`;
  const cycle: Record<string, unknown> = {};
  cycle[word] = cycle;
  return [
    null,
    word,
    cycle,
    [word, word],
    { color: word, effect: word },
    `{"__proto__": {"${word}": 1}}`,
    '['.repeat(100_000),
    Buffer.alloc(300_001, 0xfe),
  ];
}
