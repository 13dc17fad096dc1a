import type { Faults, Scene } from './faults';
import { node, ramp, RAMPS, strip } from './flow';
import { TOPICS_PER_LAMP } from './home';
import type { DeployKind, FlowNode } from './node-red-process';
import { rampView } from './pictures';

const BLUE = [0, 0, 255];

export const REDEPLOYS: Faults = {
  'full deploy': (scene) => redeploy(scene, 'full', []),
  'deploy of one changed flow': (scene) => redeploy(scene, 'flows', [scene.dice.pick(scene.flow)]),
  'deploy of changed outputs': (scene) => redeploy(scene, 'nodes', ofType(scene, /-out$/)),
  'deploy of changed devices': (scene) => redeploy(scene, 'nodes', ofType(scene, /^wled-device$/)),
  'deploy of some changed nodes': (scene) =>
    redeploy(scene, 'nodes', scene.dice.shuffled(scene.flow).slice(0, 5)),

  async 'subflows swap their devices'(scene) {
    const { red, flow, wleds } = scene;
    const swapped = [strip('short-strip', 'long-wled'), strip('long-strip', 'short-wled')];
    await red.deploy(
      flow.map((old) => swapped.find(({ id }) => id === old.id) ?? old),
      'nodes',
    );
    for (const view of [
      rampView('the long ramp, shortened', wleds.short, RAMPS.long),
      rampView('the short ramp, lengthened', wleds.long, RAMPS.short),
    ]) {
      await scene.expect(view.name, () => view.look());
    }
    await red.deploy(flow, 'nodes');
  },

  /** Under new ids each time, so that whatever is kept of them piles up. */
  async 'sources are added, then deleted'(scene) {
    const { red, flow, wleds, home } = scene;
    const [source, output, lamp] = [1, 2, 3].map(() => newName(scene));
    const added = [
      strip(output, 'long-wled', 1),
      ramp(source, BLUE, output),
      node('idle-color', lamp, { broker: 'broker' }),
    ];
    await red.deploy([...flow, ...added], 'nodes');
    const view = rampView('the added ramp', wleds.long, BLUE);
    await scene.expect(view.name, () => view.look());
    await scene.expect('the added lamp', () => home.retained.size === 2 * TOPICS_PER_LAMP);
    // The output stays at first, and must let go of the picture by itself.
    await red.deploy([...flow, added[0]], 'nodes');
    const below = rampView('the ramp below', wleds.long, RAMPS.long);
    await scene.expect(below.name, () => below.look());
    await red.deploy(flow, 'nodes');
  },
};

function ofType({ flow }: Scene, pattern: RegExp): FlowNode[] {
  return flow.filter(({ type }) => pattern.test(type));
}

function newName({ dice }: Scene): string {
  return dice.bytes(4).toString('hex');
}

async function redeploy(scene: Scene, kind: DeployKind, changed: FlowNode[]): Promise<void> {
  const name = newName(scene);
  scene.flow = scene.flow.map((old) => (changed.includes(old) ? { ...old, name } : old));
  await scene.red.deploy(scene.flow, kind);
}
