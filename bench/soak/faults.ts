import { HTTP_FAULTS, type HttpBehavior } from '../../sim/wled/json-api';
import type { Devices } from './devices';
import { Dice } from './dice';
import type { DeployKind, FlowNode, NodeRedProcess } from './node-red-process';
import { scriptRange } from './pictures';
import { poll } from './poll';
import { BROKEN_LEVEL, COUNTERS } from './scripts';

/** What a fault works with. */
export interface Scene extends Devices {
  readonly red: NodeRedProcess;
  readonly dice: Dice;
  /** As last deployed. */
  flow: readonly FlowNode[];
  /** Waits for as long as this fault is to last. */
  outage(): Promise<void>;
}

/** Each resolves once its cause is gone, and does nothing to bring a picture back. */
export type Faults = Readonly<Record<string, (scene: Scene) => Promise<void>>>;

const HOUR = 3_600_000;
const CLOCK_ERRORS = [HOUR, 12 * HOUR, 50 * 365 * 24 * HOUR].flatMap((error) => [error, -error]);
const RUBBISH_DATAGRAMS = 200;
const TAKES_MESSAGES = /^(effect-generator|idle-color|gamma|led-preview|.*-out)$/;
/** Seconds. A hung script is only ended by the next command or by its duration. */
const LONGEST_HANG = 2;

export const MISHAPS: Faults = {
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

  async 'the stream breaks off'(scene) {
    scene.sender.isSilent = true;
    await scene.outage();
    scene.sender.isSilent = false;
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

  async 'a script hangs'({ red, wleds }) {
    await red.call('send', 'javascript', { payload: { effect: 'hangs', duration: LONGEST_HANG } });
    const hasBegun = (pixels: Buffer): boolean => pixels.every((value) => value === BROKEN_LEVEL);
    await poll(() => scriptRange(wleds.scripts, 0), hasBegun, LONGEST_HANG * 1000);
  },

  async 'scripts are killed'({ red }) {
    const from = red.log.length;
    await red.call('killScripts', Object.keys(COUNTERS).length);
    await red.logs(/javascript: .*process ended/, from);
    await red.logs(/python: .*process ended/, from);
  },

  async 'rubbish arrives'({ red, sender, dice, flow }) {
    for (let count = 0; count < RUBBISH_DATAGRAMS; count++) {
      sender.send(Buffer.concat([Buffer.of(dice.between(0, 6)), dice.bytes(dice.between(1, 999))]));
    }
    for (const { id } of flow.filter(({ type }) => TAKES_MESSAGES.test(type))) {
      for (const payload of rubbish(dice)) await red.call('send', id, { payload, isRubbish: true });
    }
  },
};

export const REDEPLOYS: Faults = {
  'full deploy': (scene) => redeploy(scene, 'full', []),
  'deploy of one changed flow': (scene) => redeploy(scene, 'flows', [scene.dice.pick(scene.flow)]),
  'deploy of changed outputs': (scene) =>
    redeploy(
      scene,
      'nodes',
      scene.flow.filter(({ type }) => type.endsWith('-out')),
    ),
  'deploy of some changed nodes': (scene) =>
    redeploy(scene, 'nodes', scene.dice.shuffled(scene.flow).slice(0, 5)),
};

async function redeploy(scene: Scene, kind: DeployKind, changed: FlowNode[]): Promise<void> {
  const name = scene.dice.bytes(4).toString('hex');
  scene.flow = scene.flow.map((node) => (changed.includes(node) ? { ...node, name } : node));
  await scene.red.deploy(scene.flow, kind);
}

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
