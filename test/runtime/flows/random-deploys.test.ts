import assert from 'node:assert/strict';
import { after, before, it } from 'node:test';
import { startVirtualWled } from '../../../sim/wled/virtual-wled';
import { startNodeRed } from '../../support/node-red';
import { fc } from '../../support/property';
import { until } from '../../support/until';
import { assertRamp, deviceFor, node, outputInSubflow, ramp, ROUTES, TAB } from './parts';

const LENGTHS = { a: 12, b: 20 };
const COLORS = { red: [255, 0, 0], lime: [0, 255, 0], blue: [0, 0, 255], white: [255, 255, 255] };
const DEPLOYS = Number(process.env.DEPLOYS ?? 40);

let red;
const wleds = {};
before(async () => {
  red = await startNodeRed();
  for (const [id, ledCount] of Object.entries(LENGTHS))
    wleds[id] = await startVirtualWled({ ledCount });
});
after(async () => {
  await red.stop();
  await Promise.all(Object.values(wleds).map((wled) => wled.close()));
});

/** A lane is an effect, a route and an output node. Earlier lanes lie on top of later ones. */
const LANE = {
  source: fc.constantFrom(
    'playing',
    'playing',
    'playing',
    'stopped',
    'disabled',
    'deleted',
    'unwired',
  ),
  name: fc.constantFrom('x', 'y', 'z'),
  color: fc.constantFrom(...Object.keys(COLORS)),
  route: fc.constantFrom(...Object.keys(ROUTES)),
  device: fc.constantFrom(...Object.keys(LENGTHS)),
  start: fc.constantFrom(0, 3, 8),
  isInSubflow: fc.boolean(),
};
const STEP = fc.record({
  kind: fc.constantFrom('nodes', 'nodes', 'nodes', 'flows', 'flows', 'full'),
  lane: fc.nat(2),
  change: fc.constantFrom(...Object.keys(LANE), 'source', 'source', 'edited', 'off', 'unrelated'),
  values: fc.record(LANE),
});

function nodesOf({ source, name, color, route, device, start, isInSubflow }, index) {
  const [effect, via, out] = ['effect', `via-${route}`, `out-${isInSubflow}`].map(
    (id) => `${id}${index}`,
  );
  const fields = {
    ...ramp(color),
    name,
    autostart: source !== 'stopped',
    d: source === 'disabled',
  };
  const layer = { start, priority: index };
  return [
    ...(source === 'deleted'
      ? []
      : [node(effect, 'effect-generator', fields, ...(source === 'unwired' ? [] : [`${via}-in`]))]),
    ...ROUTES[route](via, out),
    ...(isInSubflow
      ? outputInSubflow(out, device, layer)
      : [node(out, 'wled-udp-out', { device, ...layer })]),
  ];
}

function assertPictures(lanes, isOff) {
  for (const [id, { live, pixels }] of Object.entries(wleds)) {
    const shown = lanes
      .map((lane, index) => ({ ...lane, isOff: isOff[index] }))
      .filter((lane) => lane.device === id && (lane.isOff || lane.source === 'playing'));
    assert.equal(Boolean(live), shown.length > 0, `whether ${id} is live`);
    let covered = LENGTHS[id];
    for (const { start, color, isOff } of shown) {
      const visible = pixels.subarray(3 * start, 3 * covered);
      assertRamp(visible, isOff ? [0, 0, 0] : COLORS[color], LENGTHS[id] - start);
      covered = Math.min(covered, start);
    }
    if (live) assertRamp(pixels.subarray(0, 3 * covered), [0, 0, 0], LENGTHS[id]);
  }
}

it('finds the right pictures after each of many random deploys', async () => {
  const lanes = fc.sample(fc.record(LANE), 3);
  const isOff = [false, false, false];
  const names = { a: 0, b: 0, unrelated: 0 };
  const outputOf = (index) => `out-${lanes[index].isInSubflow}${index}`;
  const running = (id) => red.RED.nodes.getNode(id);
  const deploy = (kind) =>
    red.deploy(
      [
        TAB,
        ...Object.keys(wleds).map((id) => deviceFor(id, wleds[id], { name: `${names[id]}` })),
        node('unrelated', 'comment', { name: `${names.unrelated}` }),
        ...lanes.flatMap(nodesOf),
      ],
      kind,
    );

  await deploy('full');
  for (const [number, { kind, lane, change, values }] of fc.sample(STEP, DEPLOYS).entries()) {
    const outputs = () =>
      lanes.map((each, index) => [running(outputOf(index)), running(each.device)]);
    const sources = () =>
      lanes.map((each, index) => each.source === 'playing' && running(`effect${index}`));
    const [oldOutputs, oldSources] = [outputs(), sources()];
    if (change === 'off') {
      running(outputOf(lane)).receive({ payload: 'off' });
      isOff[lane] = true;
      await until(() => assertPictures(lanes, isOff));
    } else if (change === 'edited') names[values.device]++;
    else if (change === 'unrelated') names.unrelated++;
    else lanes[lane] = { ...lanes[lane], [change]: values[change] };
    await deploy(kind);

    // "off" lasts until the output restarts, or a source starts or is wired to it.
    const [newOutputs, newSources] = [outputs(), sources()];
    lanes.forEach((_, index) => {
      const hasRestarted = newOutputs[index].some((each, at) => each !== oldOutputs[index][at]);
      if (hasRestarted || (newSources[index] && newSources[index] !== oldSources[index]))
        isOff[index] = false;
    });
    await until(() => assertPictures(lanes, isOff)).catch((error) => {
      const story = JSON.stringify({ number, kind, lane, change, lanes, isOff });
      throw new Error(`${error.message}\nafter ${story}`);
    });
  }
});
