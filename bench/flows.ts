import type { VirtualWled } from '../sim/wled/virtual-wled';
import type { FlowNode } from './host';

export const FPS = 60;

/** A rainbow with gamma as a careful user would write it: one table, nothing allocated per pixel. */
const TUNED_SETUP = `
const wheel = new Uint8Array(1536 * 3);
for (let hue = 0; hue < 1536; hue++) {
  const [up, down] = [hue & 255, 255 - (hue & 255)];
  const color = [[255, up, 0], [down, 255, 0], [0, 255, up], [0, down, 255], [up, 0, 255], [255, 0, down]][hue >> 8];
  wheel.set(color.map((value) => Math.round(255 * (value / 255) ** 2.6)), hue * 3);
}
context.set('wheel', wheel);`;

const tunedFunction = (ledCount: number): string => `
const wheel = context.get('wheel');
const packet = Buffer.allocUnsafe(2 + ${ledCount} * 3);
packet[0] = 2;
packet[1] = 2;
const shift = ((msg.payload % 10000) * 0.1536) | 0;
for (let led = 0, at = 2; led < ${ledCount}; led++) {
  const from = ((shift + ((led * ${1536 / ledCount}) | 0)) % 1536) * 3;
  packet[at++] = wheel[from];
  packet[at++] = wheel[from + 1];
  packet[at++] = wheel[from + 2];
}
msg.payload = packet;
return msg;`;

/** An output node with this id, and its device. */
export function wledOutput(
  id: string,
  wled: VirtualWled,
  protocol: 'drgb' | 'ddp' = 'drgb',
): FlowNode[] {
  const { host, ports, ledCount } = wled;
  const port = protocol === 'ddp' ? ports.ddp : ports.sync;
  return [
    {
      id: `${id}-device`,
      type: 'wled-device',
      host,
      port,
      httpPort: ports.http,
      protocol,
      ledCount,
    },
    { id, type: 'wled-udp-out', device: `${id}-device`, wires: [] },
  ];
}

export function udpOutput(id: string, { host, ports }: VirtualWled): FlowNode {
  return {
    id,
    type: 'udp out',
    addr: host,
    port: ports.sync,
    ipv: 'udp4',
    multicast: 'false',
    wires: [],
  };
}

/** effect-generator → gamma → the node with the id `to`. */
export function rainbow(to: string, count: number, depth: number | 'auto' = 8): FlowNode[] {
  return [
    { id: `${to}-layout`, type: 'led-layout', kind: 'strip', count },
    {
      id: `${to}-effect`,
      type: 'effect-generator',
      layout: `${to}-layout`,
      effect: 'rainbow',
      fps: FPS,
      wires: [[`${to}-gamma`]],
    },
    { id: `${to}-gamma`, type: 'gamma', depth, wires: [[to]] },
  ];
}

/** inject → hand-tuned function → the node with the id `to`. */
export function handTunedRainbow(to: string, count: number): FlowNode[] {
  return [
    {
      id: `${to}-tick`,
      type: 'inject',
      props: [{ p: 'payload' }],
      payloadType: 'date',
      repeat: 1 / FPS,
      wires: [[`${to}-code`]],
    },
    {
      id: `${to}-code`,
      type: 'function',
      initialize: TUNED_SETUP,
      func: tunedFunction(count),
      outputs: 1,
      wires: [[to]],
    },
  ];
}
