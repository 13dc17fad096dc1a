// Nodes and pictures that the tests of whole flows share.
import assert from 'node:assert/strict';
import { until } from '../../support/until';

export const TAB = { id: 'tab', type: 'tab', label: 'Test' };
/** On the tab, or in the subflow that `z` names. */
export const node = (id, type, fields = {}, ...targets) => ({
  id,
  type,
  z: 'tab',
  x: 1,
  y: 1,
  wires: [targets],
  ...fields,
});

export const deviceFor = (id, wled, fields = {}) => ({
  id,
  type: 'wled-device',
  host: wled.host,
  port: wled.ports.sync,
  httpPort: wled.ports.http,
  ...fields,
});

/** A still picture that tells the length at which it was drawn: `color` at first, black at last. */
export const ramp = (color) => ({
  effect: 'gradient',
  args: JSON.stringify({ palette: [color, '#000000'] }),
});

/** Whether these pixels fall evenly from `rgb` to black, or begin such a fall of `ledCount` LEDs. */
export function assertRamp(pixels, rgb, ledCount = pixels.length / 3) {
  const isRamp = [...pixels].every((value, at) => {
    const expected = rgb[at % 3] * (1 - Math.floor(at / 3) / (ledCount - 1));
    return Math.abs(value - expected) <= 2;
  });
  assert.ok(isRamp, `not a ramp of ${rgb}: ${Buffer.from(pixels).toString('hex')}`);
}

export const showsRamp = (wled, rgb) =>
  until(() => (assert.ok(wled.live), assertRamp(wled.pixels, rgb)));

/** The nodes by which frames get from `${id}-in` to the node `to`. */
export const ROUTES = {
  junction: (id, to) => [node(`${id}-in`, 'junction', {}, to)],
  gamma: (id, to) => [node(`${id}-in`, 'gamma', { gamma: 1, depth: 'auto' }, to)],
  links: (id, to) => [
    node(`${id}-in`, 'link out', { mode: 'link', links: [`${id}-link`], wires: [] }),
    node(`${id}-link`, 'link in', { links: [`${id}-in`] }, to),
  ],
  switch: (id, to) => [
    node(`${id}-in`, 'switch', { property: 'payload', rules: [{ t: 'nnull' }] }, to),
  ],
  subflow: (id, to) => [
    {
      id: `${id}-subflow`,
      type: 'subflow',
      name: 'Pass',
      in: [{ wires: [{ id: `${id}-inner` }] }],
      out: [{ wires: [{ id: `${id}-inner`, port: 0 }] }],
    },
    node(`${id}-inner`, 'function', { z: `${id}-subflow`, func: 'return msg;' }),
    node(`${id}-in`, `subflow:${id}-subflow`, {}, to),
  ],
};

/** An output node inside a subflow, whose device is a property of the instance. */
export const outputInSubflow = (id, device, fields = {}) => [
  {
    id: `${id}-subflow`,
    type: 'subflow',
    name: 'Strip',
    in: [{ wires: [{ id: `${id}-inner` }] }],
    out: [],
    env: [{ name: 'DEVICE', type: 'wled-device', value: '' }],
  },
  node(`${id}-inner`, 'wled-udp-out', { z: `${id}-subflow`, device: '${DEVICE}', ...fields }),
  node(id, `subflow:${id}-subflow`, {
    env: [{ name: 'DEVICE', type: 'conf-type', value: device }],
  }),
];
