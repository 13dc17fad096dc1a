import assert from 'node:assert/strict';
import { setImmediate as turn } from 'node:timers/promises';
import { Fields } from '../../../lib/base/fields';
import { frameOf } from '../../../lib/frame/frame';
import { readLayerSettings, readStageSettings } from '../../../lib/output/settings';
import { OutputStage } from '../../../lib/output/stage';
import { commandIn } from '../../../lib/wled/command';
import { WledLink } from '../../../lib/wled/link';
import { readWledSettings } from '../../../lib/wled/settings';
import { startVirtualWled } from '../../../sim/wled/virtual-wled';
import { FakeClock } from '../../support/fake-clock';

const STEP = 20;

/** A stage and link that send over real sockets to a virtual WLED, all on one fake clock. */
export async function rig(t, device = {}, fields = {}, resolve = undefined, waitForDevice = true) {
  const clock = new FakeClock();
  const wled = await startVirtualWled({ fixedPorts: true, clock, ...device });
  const [packets, shown, requests, closers] = [[], [], [], []];
  wled.on('packet', (packet) => packets.push(packet));
  wled.on('frame', (pixels) => wled.live && shown.push(pixels));
  wled.on('request', (request) => requests.push(request));

  /** Lets time pass, with a turn of the event loop for the sockets after each step. */
  async function pass(milliseconds, step = STEP) {
    for (let left = milliseconds; left > 0; left -= step) {
      await turn();
      clock.advance(step);
    }
  }

  /** Lets time pass until `check` neither throws nor returns false. */
  async function reach(check, within = 60_000) {
    for (const deadline = clock.now() + within; ; await pass(STEP)) {
      try {
        return assert.notEqual(check(), false, `Never came true: ${check}`);
      } catch (error) {
        if (clock.now() > deadline) throw error;
      }
    }
  }

  async function settle(promise) {
    let done = false;
    const watched = promise.finally(() => (done = true));
    watched.catch(() => undefined);
    await reach(() => done);
    return watched;
  }

  const streams = new Map();

  /** What one more device node for the same WLED would be. */
  function connect(fields) {
    const saved = new Fields({ host: wled.host, httpPort: wled.ports.http, ...fields });
    const logs = [];
    const record = (text) => logs.push(text);
    const log = { log: record, warn: record, error: assert.fail };
    const resolver = resolve && ((host) => resolve(wled, host));
    const link = new WledLink(readWledSettings(saved), clock, log, resolver, streams);
    const stage = new OutputStage(link, readStageSettings(saved), clock);
    const layer = stage.addLayer(readLayerSettings(new Fields({})));
    let closing;
    const close = () => {
      stage.close();
      return (closing ??= settle(link.close()));
    };
    closers.push(close);
    return {
      ...{ link, logs, close },
      show: (pixels, channels = 3) =>
        layer.apply({ kind: 'frame', frame: frameOf(pixels, channels) }),
      release: () => layer.release(),
      command: (payload) => settle(link.command(commandIn(payload))),
      says: (text) => reach(() => assert.match(link.status.text, text)),
    };
  }

  t.after(async () => {
    for (const close of closers) await close();
    await wled.close();
  });
  const first = connect(fields);
  if (waitForDevice) await settle(first.link.introduced);

  return {
    ...{ clock, wled, packets, shown, requests, pass, reach, settle, connect, ...first },
    shows: (pixels, within?) => reach(() => wled.pixels.equals(pixels), within),
  };
}
