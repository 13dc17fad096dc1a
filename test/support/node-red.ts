import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { launchNodeRed, linkPackage } from '../../scripts/node-red';

const CONFIG_TYPES = [
  'tab',
  'led-layout',
  'adalight-device',
  'wled-device',
  'mqtt-broker',
  'global-config',
];
const TAB = { id: 'test-flow', type: 'tab', label: 'Test' };
const LEVELS = { 10: 'error', 20: 'error', 30: 'warn', 40: 'info' };

/** A node whose incoming messages `received(id)` gives. */
export function probe(id) {
  return { id, type: 'debug', active: false };
}

/** Puts nodes that have no place yet on one tab. */
function placed(nodes) {
  const flow = nodes.map((node, index) =>
    CONFIG_TYPES.includes(node.type) || node.z
      ? node
      : { z: TAB.id, x: 160 + (index % 3) * 220, y: 60 + index * 50, wires: [], ...node },
  );
  return flow.some((node) => node.type === 'tab') ? flow : [TAB, ...flow];
}

/**
 * Real Node-RED in this process, with the built package installed: one per test file.
 * A given `userDir` is used as it is.
 */
export async function startNodeRed({ settings = {}, userDir = '' } = {}) {
  const isOwnDir = !userDir;
  if (isOwnDir) {
    userDir = mkdtempSync(path.join(tmpdir(), 'glowline-'));
    linkPackage(userDir);
  }
  const logs = [];
  const statuses = new Map();
  const received = new Map();
  const completions = new Map();
  const listIn = (map, id) => map.get(id) ?? map.set(id, []).get(id);

  const record = ({ level, id, msg }) => logs.push({ level: LEVELS[level], id, text: String(msg) });
  const logging = { test: { level: 'info', metrics: false, audit: false, handler: () => record } };
  const { RED, url, stop } = await launchNodeRed({
    userDir,
    port: 0,
    settings: { logging, ...settings },
  });

  RED.events.on('node-status', ({ id, status }) => listIn(statuses, id).push(status ?? {}));
  RED.hooks.add('onReceive', ({ msg, destination }) => {
    if (destination.node.type === 'debug') listIn(received, destination.id).push(msg);
  });
  RED.hooks.add('onComplete', ({ msg, error }) => {
    completions.get(msg)?.(error);
    completions.delete(msg);
  });

  return {
    RED,
    url,
    userDir,
    /** `{level, id, text}` of everything logged since the last full deploy. */
    logs,
    /** The warnings and errors among them, as texts. */
    complaints: () => logs.filter(({ level }) => level !== 'info').map(({ text }) => text),
    received: (id) => listIn(received, id),
    statuses: (id) => listIn(statuses, id),
    status: (id) => listIn(statuses, id).at(-1) ?? {},

    /** `kind` is full, flows or nodes. A full deploy forgets what was recorded so far. */
    async deploy(nodes, kind = 'full') {
      const forget = () => {
        logs.length = 0;
        statuses.clear();
        received.clear();
      };
      if (kind === 'full') RED.events.once('flows:starting', forget);
      const flows = { flows: structuredClone(placed(nodes)) };
      await Promise.all([
        once(RED.events, 'flows:started'),
        RED.runtime.flows.setFlows({ flows, deploymentType: kind }),
      ]);
    },

    /** Hands a node a message. Resolves when it is done, with the error if it gave one. */
    send(id, message) {
      return new Promise((resolve) => {
        completions.set(message, resolve);
        RED.nodes.getNode(id).receive(message);
      });
    },

    async stop() {
      await stop();
      if (isOwnDir) rmSync(userDir, { recursive: true, force: true });
    },
  };
}
