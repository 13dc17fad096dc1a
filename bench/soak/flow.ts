import type { VirtualWled } from '../../sim/wled/virtual-wled';
import { BOARD_LEDS, type Devices, MATRIX_SIDE, SCRIPT_LEDS } from './devices';
import type { FlowNode } from './node-red-process';
import { COUNTERS } from './scripts';
import { STREAM_LEDS } from './sender';

export const LAMP_COLOR = [255, 128, 64];
/** Where the ramp on each of two WLEDs begins. It ends in black. */
export const RAMPS = { short: [255, 0, 0], long: [0, 255, 0] };
export const TAB: FlowNode = { id: 'soak', type: 'tab' };

/** Logs every error but those that rubbish is meant to cause. */
const TRIAGE = `if (!msg.isRubbish) node.error(msg.error.source.id + ': ' + msg.error.message);`;

/** Every node type. The lamp and the ramps stand still, and so are never sent anew. */
export function soakFlow(devices: Devices): FlowNode[] {
  return [
    TAB,
    ...streamLane(devices),
    ...matrixLane(devices),
    ...scriptLane(devices),
    ...lampLane(devices),
    ...musicLane(devices),
    ...subflowLane(devices),
    ...homeLane(devices),
    node('catch', 'errors', {}, ['triage']),
    node('function', 'triage', { func: TRIAGE, outputs: 1 }),
  ];
}

export function node(type: string, id: string, fields = {}, next: string[] = []): FlowNode {
  return { id, type, z: TAB.id, x: 0, y: 0, wires: [next], ...fields };
}

/** A still picture that shows at which length it was drawn. Nothing tells it that length. */
export function ramp(id: string, color: number[], next: string): FlowNode {
  const args = JSON.stringify({ palette: [color, [0, 0, 0]] });
  return node('effect-generator', id, { effect: 'gradient', args }, [next]);
}

/** An output in a subflow, whose device and priority are properties of the instance. */
export function strip(id: string, device: string, priority = 100): FlowNode {
  const env = [
    { name: 'DEVICE', type: 'conf-type', value: device },
    { name: 'PRIORITY', type: 'num', value: String(priority) },
  ];
  return node('subflow:strip', id, { env });
}

function wledDevice(id: string, { host, ports }: VirtualWled, fields = {}): FlowNode {
  return { id, type: 'wled-device', host, httpPort: ports.http, ...fields };
}

function streamLane({ sender, boards, wleds }: Devices): FlowNode[] {
  const { path } = boards.stream;
  const input = { ...sender.target, ledCount: STREAM_LEDS, timeout: 0.3 };
  return [
    { id: 'stream-board', type: 'adalight-device', path, ledCount: BOARD_LEDS },
    wledDevice('stream-wled', wleds.stream, { protocol: 'e131' }),
    node('wled-udp-in', 'stream', input, ['stream-idle']),
    node('idle-color', 'stream-idle', { look: 'effect', liveFade: 0.2 }, ['stream-gamma']),
    node('gamma', 'stream-gamma', {}, ['stream-to-board', 'stream-to-wled']),
    node('adalight-out', 'stream-to-board', { device: 'stream-board' }),
    node('wled-udp-out', 'stream-to-wled', { device: 'stream-wled' }),
  ];
}

function matrixLane({ wleds }: Devices): FlowNode[] {
  const layout = 'panel';
  return [
    { id: layout, type: 'led-layout', kind: 'matrix', width: MATRIX_SIDE, height: MATRIX_SIDE },
    wledDevice('matrix-wled', wleds.matrix),
    node('effect-generator', 'rainbow', { layout, fps: 60 }, ['matrix-gamma', 'matrix-preview']),
    node('led-preview', 'matrix-preview', { layout }),
    node('gamma', 'matrix-gamma', { depth: 16 }, ['matrix-to-wled']),
    node('wled-udp-out', 'matrix-to-wled', { device: 'matrix-wled' }),
  ];
}

/** This WLED is sent changes only, and never ends a stream by itself. */
function scriptLane({ wleds }: Devices): FlowNode[] {
  const [device, count] = ['scripts-wled', SCRIPT_LEDS];
  return [
    wledDevice(device, wleds.scripts, { protocol: 'warls', changesOnly: true, timeout: 255 }),
    ...Object.entries(COUNTERS).flatMap(([language, { script }], index) => [
      node('effect-generator', language, { effect: 'script', language, script, count, fps: 60 }, [
        `${language}-to-wled`,
      ]),
      node('wled-udp-out', `${language}-to-wled`, { device, start: index * count, count }),
    ]),
  ];
}

function lampLane({ boards, wleds }: Devices): FlowNode[] {
  const look = { color: LAMP_COLOR.join(), fade: 0.2, presence: true };
  // A night that looks like the day: it follows the wall clock, and leaves one right picture.
  const night = { nightStart: '22:00', nightEnd: '07:00', nightBrightness: 100 };
  const report = { payload: '{"occupancy": true}', payloadType: 'json', repeat: 0.05 };
  return [
    { id: 'lamp-board', type: 'adalight-device', path: boards.lamp.path, smoothing: 0.1 },
    wledDevice('lamp-wled', wleds.lamp, { brightness: 80, maxCurrent: 5000 }),
    node('inject', 'sensor', report, ['lamp']),
    node('idle-color', 'lamp', { ...look, ...night }, ['lamp-gamma']),
    node('gamma', 'lamp-gamma', {}, ['lamp-to-board', 'lamp-to-wled']),
    node('adalight-out', 'lamp-to-board', { device: 'lamp-board' }),
    node('wled-udp-out', 'lamp-to-wled', { device: 'lamp-wled' }),
  ];
}

function musicLane({ musician, wleds }: Devices): FlowNode[] {
  const input = { ...musician.address, server: 'client', datamode: 'stream', datatype: 'buffer' };
  const spectrum = { effect: 'spectrum', args: '{"palette": ["white"]}' };
  return [
    wledDevice('music-wled', wleds.music),
    node('tcp in', 'sound', input, ['music']),
    node('led-music', 'music', {}, ['spectrum']),
    node('effect-generator', 'spectrum', spectrum, ['music-to-wled']),
    node('wled-udp-out', 'music-to-wled', { device: 'music-wled' }),
  ];
}

function subflowLane({ wleds }: Devices): FlowNode[] {
  const env = [
    { name: 'DEVICE', type: 'wled-device', value: '' },
    { name: 'PRIORITY', type: 'num', value: '100' },
  ];
  const output = { z: 'strip', device: '${DEVICE}', priority: '${PRIORITY}' };
  return [
    { id: 'strip', type: 'subflow', in: [{ wires: [{ id: 'strip-gamma' }] }], out: [], env },
    node('gamma', 'strip-gamma', { z: 'strip', gamma: 1 }, ['strip-to-wled']),
    node('wled-udp-out', 'strip-to-wled', output),
    ...(['short', 'long'] as const).flatMap((name) => [
      wledDevice(`${name}-wled`, wleds[name]),
      ramp(`${name}-ramp`, RAMPS[name], `${name}-strip`),
      strip(`${name}-strip`, `${name}-wled`),
    ]),
  ];
}

/** This lamp has no strip, since it is dimmed all the time to see that it obeys. */
function homeLane({ home }: Devices): FlowNode[] {
  return [
    { id: 'broker', type: 'mqtt-broker', ...home.address },
    node('idle-color', 'home-lamp', { broker: 'broker' }),
  ];
}
