import { setImmediate as settle } from 'node:timers/promises';
import { AdalightDevice, readDeviceSettings } from '../../../lib/adalight/device';
import { Fault } from '../../../lib/adalight/fault';
import { Fields } from '../../../lib/base/fields';
import { parseUpdate } from '../../../lib/frame/parse-update';
import { readLayerSettings } from '../../../lib/output/settings';
import { FakeClock } from '../../support/fake-clock';

export const PATH = 'tcp://board.invalid:1';

/**
 * A computer and a board that move together, a simulated millisecond at a time. The board is the
 * stepped Uno, or anything with its `send`, `run`, `read` and `reset`.
 */
export class Lockstep {
  clock = new FakeClock();
  /** The kind of fault that opening the port gives, if any. */
  refusal = undefined;
  resetsOnOpen = true;
  /** What lies between the port and the board: it may change the bytes, and the baud rate. */
  bridge = { pass: (bytes) => bytes, baudFor: (baudRate) => baudRate };
  /** When, where and at what baud rate, each attempt to open was made. */
  opens = [];
  written = [];
  private listener = undefined;
  private held = undefined;

  constructor(public board) {}

  get isOpen() {
    return this.listener !== undefined;
  }

  system = {
    clock: this.clock,
    listPorts: async () => [],
    openPort: async ({ address, baudRate }, listener) => {
      this.opens.push({ at: this.clock.now(), path: address.path, baudRate });
      if (this.refusal || this.isOpen) throw new Fault(this.refusal ?? 'locked', address.path);
      this.listener = listener;
      this.board.baud = this.bridge.baudFor(baudRate);
      if (this.resetsOnOpen) this.board.reset();
      return {
        write: (bytes, taken) => {
          this.written.push(bytes);
          if (this.held) return void this.held.push(taken);
          this.board.send(this.bridge.pass(bytes));
          queueMicrotask(taken);
        },
        setControlLines: async (isRaised) => isRaised && this.board.reset(),
        close: async () => (this.listener = undefined),
      };
    },
  };

  /** Timers fire at the next whole millisecond, as Node's do. */
  async run(milliseconds, eachStep = () => {}) {
    for (let step = 0; step < milliseconds; step++) {
      await settle();
      this.board.run(1);
      this.clock.stall(1);
      const said = this.board.read();
      if (said.length > 0 && !this.held) this.listener?.received(said);
      eachStep();
      this.clock.advance(0);
    }
    await settle();
  }

  /** Runs until the check holds, and gives the milliseconds that took. */
  async until(check, patience = 10_000) {
    const start = this.clock.now();
    while (!check()) {
      if (this.clock.now() - start > patience) throw new Error(`Never came true: ${check}`);
      await this.run(1);
    }
    return this.clock.now() - start;
  }

  /** Runs until the promise has settled, and gives it. */
  async finish(promise, patience = 10_000) {
    let isSettled = false;
    promise.catch(() => {}).then(() => (isSettled = true));
    await this.until(() => isSettled, patience);
    return promise;
  }

  receive(text) {
    this.listener.received(Buffer.from(text));
  }

  unplug() {
    this.refusal = 'missing';
    this.listener?.lost(new Fault('unplugged', PATH));
  }

  /** Nothing passes either way, and no write finishes, until `resume`. */
  stall() {
    this.held = [];
  }

  resume() {
    const held = this.held;
    this.held = undefined;
    for (const taken of held) taken();
  }

  /** A device with one layer, not yet opened. */
  device(fields = {}) {
    const logs = [];
    const recorder = (level) => (text) => logs.push({ level, text });
    const log = { log: recorder('info'), warn: recorder('warn'), error: recorder('error') };
    const settings = readDeviceSettings(new Fields({ path: PATH, ...fields }));
    const device = new AdalightDevice(settings, this.system, log);
    const layer = device.stage.addLayer(readLayerSettings(new Fields({})));
    return Object.assign(device, {
      layer,
      show: (payload) => layer.apply(parseUpdate(payload, undefined)),
      complaints: () => logs.filter(({ level }) => level !== 'info').map(({ text }) => text),
    });
  }

  /** A device that is open and ready. */
  async connect(fields = {}) {
    const device = this.device(fields);
    device.link.open();
    await this.until(() => device.link.ready);
    return device;
  }
}

export const filled = (ledCount, color) => Buffer.alloc(3 * ledCount, Buffer.from(color));
