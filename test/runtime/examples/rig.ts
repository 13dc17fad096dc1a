// Runs example flows against virtual devices, for today's examples and for the released ones.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { after, afterEach } from 'node:test';
import { filesUnder } from '../../../scripts/paths';
import { startVirtualUno } from '../../../sim/uno/virtual-uno';
import { startVirtualWled } from '../../../sim/wled/virtual-wled';
import { until } from '../../support/until';

export const corrected = (...color) => color.map((v) => Math.round(255 * (v / 255) ** 2.6)).join();
export const [BLACK, LAMP, ORANGE] = ['0,0,0', corrected(255, 180, 107), corrected(255, 165, 0)];

/** Call inside a suite, which then fails if an example is left untried or logs a complaint. */
export function examplesIn(folder, nodeRed, { tellsBoardLength = false } = {}) {
  const files = filesUnder(folder, '.json');
  const tried = new Set();
  afterEach(async () => {
    const complaints = nodeRed().complaints();
    await nodeRed().deploy([]);
    await (rig.device.stop?.() ?? rig.device.close());
    assert.deepEqual(complaints, []);
  });
  after(() => assert.deepEqual([...tried].sort(), files));

  const rig = {
    flow: [],
    device: undefined,

    /** Deploys an example with a virtual device, and with `changes` to the nodes of some types. */
    async deploy(title, { ledCount = 60, matrix = undefined, changes = {}, kind = 'full' } = {}) {
      const file = files.find((name) => path.basename(name).includes(title));
      tried.add(file);
      const flow = (rig.flow = JSON.parse(readFileSync(file, 'utf8')));
      assert.ok(flow.some(({ type, info }) => type === 'comment' && info));
      if (kind === 'full') {
        const isForUno = flow.some(({ type }) => type === 'adalight-device');
        rig.device = isForUno
          ? await startVirtualUno({ strip: { leds: ledCount } })
          : await startVirtualWled({ ledCount, matrix });
      }
      const { path: port, ports } = rig.device;
      const address = {
        'adalight-device': { path: port, ...(tellsBoardLength && { ledCount }) },
        'wled-device': { port: ports?.sync, httpPort: ports?.http },
      };
      await nodeRed().deploy(
        flow.map((node) => ({
          ...node,
          ...address[node.type],
          ...changes[node.type],
          ...changes[node.id],
        })),
        kind,
      );
    },
    press: (button) =>
      nodeRed().send(
        rig.flow.find(({ type, name }) => type === 'inject' && name === button).id,
        {},
      ),
    leds: () =>
      Array.from({ length: rig.device.pixels.length / 3 }, (_, led) =>
        rig.device.pixels.subarray(led * 3, led * 3 + 3).join(),
      ),
    showsOnly: (color) => until(() => assert.deepEqual([...new Set(rig.leds())], [color])),
    showsManyColors: () =>
      until(
        () => new Set(rig.leds()).size > 15 && (rig.device.live ?? rig.device.path) !== undefined,
      ),
  };
  return rig;
}
