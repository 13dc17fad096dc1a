import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, test } from 'node:test';
import { BOOT_LOADER_COMMAND, picoWith } from '../../../sim/pico/host';
import { MILLISECOND } from '../../../sim/pico/usb/bus';
import {
  demand,
  DESCRIPTOR,
  GET_LINE_CODING,
  getDescriptor,
  setAddress,
  setConfiguration,
  setControlLines,
  setHalt,
  setLineCoding,
} from '../../../sim/pico/usb/requests';
import { SYSTEMS } from '../../../sim/pico/usb/systems';
import { startVirtualPico } from '../../../sim/pico/virtual-pico';
import {
  adaFrame,
  ask,
  awaFrame,
  COMMAND,
  commandLine,
  crc16,
  uint16,
} from '../../../sim/uno/host';
import { assertBetween, noise, picture } from '../board';
import { nextRefreshes, pixelsOf, show } from './board';

const control = (pico, request) => pico.perform((bus) => bus.control(request));

/** A frame is one packet and the reply one, so each call turns the data toggles over. */
function assertWorks(pico) {
  const pixels = picture(10, pico.now);
  pico.send(commandLine(COMMAND.hold));
  pico.runUntil(() => pico.read().includes('#8700'));
  pico.send('\0');
  assert.deepEqual(show(pico, awaFrame(pixels)), pixels);
  assert.equal(pico.watchdogResets, 0);
}

describe('being met', () => {
  for (const system of ['linux', 'windows', 'macos'] as const) {
    test(`by ${system}, behind a busy hub (erratum E5), and again after each restart`, () => {
      const pico = picoWith(undefined, { system, busyHub: true });
      pico.run(2);
      assert.equal(pico.read().toString(), 'Ada\n');
      assertWorks(pico);
      for (const next of Object.values(SYSTEMS)) {
        pico.perform(next);
        assertWorks(pico);
      }
    });
  }

  test('it has the shared IDs, our names, and the ID of its flash as serial number', () => {
    const pico = picoWith();
    const device = control(pico, getDescriptor(DESCRIPTOR.device, 18));
    assert.deepEqual([device.readUInt16LE(8), device.readUInt16LE(10)], [0x2e8a, 0x000a]);
    const texts = [14, 15, 16].map((at) => {
      const text = control(pico, getDescriptor(DESCRIPTOR.string, 255, device[at]));
      assert.deepEqual([text[0], text[1]], [text.length, DESCRIPTOR.string]);
      return text.subarray(2).toString('utf16le');
    });
    assert.deepEqual(texts, ['Glowline', 'Glowline Pico', '66778899AABBCCDD']);
  });
});

describe('control transfers', () => {
  const pico = picoWith();
  const whole = control(pico, getDescriptor(DESCRIPTOR.configuration, 255));

  test('a reply is cut to the length asked for', () => {
    for (const length of [0, 1, 9, 63, 64, 65, whole.length, 128, 0xffff]) {
      const reply = control(pico, getDescriptor(DESCRIPTOR.configuration, length));
      assert.deepEqual(reply, whole.subarray(0, length));
    }
  });

  test('a transfer may be ended early, or given up for another', () => {
    const request = getDescriptor(DESCRIPTOR.configuration, 255);
    const beginnings = [
      (bus) => bus.control(request, 1),
      (bus) => bus.setup(request),
      (bus) => bus.setup(setLineCoding(9600)),
      (bus) => bus.setup({ type: 0, code: 5, value: 99 }),
    ];
    for (const begin of beginnings) {
      pico.perform(begin);
      assert.deepEqual(control(pico, request), whole);
    }
  });

  test('what it does not know is stalled, and the next request is served', () => {
    const unknown = [
      getDescriptor(DESCRIPTOR.qualifier, 10),
      getDescriptor(DESCRIPTOR.string, 18, 0xee),
      getDescriptor(DESCRIPTOR.configuration, 9, 1),
      getDescriptor(15, 5),
      { type: 0xc0, code: 1, length: 4 },
      { type: 0x40, code: 1, data: noise(8) },
      { type: 0x21, code: 0x20, data: noise(200) },
      { type: 0x21, code: 0x20, data: noise(6) },
      { type: 0x21, code: 0x23, value: 100 },
      { ...GET_LINE_CODING, index: 2 },
      { type: 0, code: 3, value: 1 },
      { type: 0, code: 5, value: 128 },
      { type: 0, code: 9, value: 2 },
      { type: 1, code: 11, value: 1, index: 1 },
      { type: 2, code: 3, index: 0x85 },
      { type: 0x82, code: 0, index: 0x01, length: 2 },
    ];
    for (const request of unknown) {
      assert.equal(control(pico, request), 'stall', JSON.stringify(request));
      assert.deepEqual([...control(pico, { type: 0x80, code: 8, length: 1 })], [1]);
    }
    assertWorks(pico);
  });

  test('an endpoint stalls while it is halted, and starts again at DATA0', () => {
    pico.perform(function* (bus, { fromHost, toHost }) {
      for (const endpoint of [fromHost, toHost]) {
        const status = { type: 0x82, code: 0, index: endpoint, length: 2 };
        yield* setHalt(bus, endpoint, true);
        assert.deepEqual([...(yield* demand(bus, status))], [1, 0]);
        const attempt = endpoint === toHost ? bus.read(endpoint) : bus.write(endpoint, noise(1));
        assert.equal(yield* attempt, 'stall');
        yield* setHalt(bus, endpoint, false);
        assert.deepEqual([...(yield* demand(bus, status))], [0, 0]);
      }
    });
    assertWorks(pico);
  });

  test('the toggles start afresh with a configuration, an interface, or a halt that was none', () => {
    const restarts = [
      (bus) => setConfiguration(bus, 1),
      function* (bus, port) {
        yield* setConfiguration(bus, 0);
        assert.equal(bus.device.token(bus.address, port.fromHost), 'silence');
        yield* setConfiguration(bus, 1);
      },
      function* (bus) {
        yield* demand(bus, { type: 1, code: 11, index: 1 });
        bus.toggles.clear();
      },
      function* (bus, port) {
        for (const endpoint of [port.fromHost, port.toHost]) yield* setHalt(bus, endpoint, false);
      },
    ];
    for (const restart of restarts) {
      pico.perform(function* (bus, port) {
        assert.ok(bus.toggles.has(port.fromHost) && bus.toggles.has(port.toHost));
        yield* restart(bus, port);
      });
      assertWorks(pico);
    }
  });
});

describe('the port', () => {
  test('resets in the middle of a transfer, a frame and a reply leave nothing behind', () => {
    const pico = picoWith();
    pico.runUntil(() => pico.read().includes('Ada'));
    pico.host.reads = false;
    pico.send(commandLine(COMMAND.identify));
    pico.send(awaFrame(picture(100)).subarray(0, 150));
    pico.drain(3);
    pico.perform(function* (bus, port) {
      assert.equal((yield* bus.read(port.toHost))[0], '#'.charCodeAt(0));
      yield* bus.setup(getDescriptor(DESCRIPTOR.configuration, 255));
      for (const pause of [0, 0.5, 1.5, 10]) yield* bus.reset(pause * MILLISECOND);
      yield* setAddress(bus, 9);
      yield* SYSTEMS.linux(bus);
    });
    pico.host.reads = true;
    pico.run(3);
    assert.equal(pico.read().toString(), '');
    assertWorks(pico);
  });

  test('while the computer sleeps the board is a lamp, and afterwards all goes on', () => {
    const pico = picoWith({ ledCount: 10, idleScene: 'color', idleColor: [9, 8, 7] });
    assertWorks(pico);
    ask(pico, COMMAND.idleNow);
    pico.perform((bus) => bus.suspend(1100 * MILLISECOND));
    assert.deepEqual([...pico.pixels.subarray(-3)], [9, 8, 7]);
    assertWorks(pico);
  });

  test('a host that never reads stops nothing, and later gets only whole lines', () => {
    const pico = picoWith({ ledCount: 10, idleTimeout: 0 });
    pico.host.reads = false;
    pico.run(4100);
    pico.host.reads = true;
    pico.run(3);
    assert.equal(pico.read().toString(), 'Ada\n');

    pico.host.reads = false;
    pico.send(commandLine(COMMAND.identify).repeat(20));
    assert.deepEqual(show(pico, adaFrame(picture(10))), picture(10));
    pico.host.reads = true;
    pico.run(5);
    const lines = pico.read().toString().split('\n');
    assert.equal(lines.pop(), '');
    assertBetween(lines.length, 1, 19, 'replies kept');
    for (const line of lines) assert.equal(crc16(Buffer.from(line.slice(1), 'hex')), 0);
    assertWorks(pico);
  });

  test('a host that writes while the board is busy is made to wait, and loses nothing', () => {
    const pico = picoWith({ ledCount: 10 });
    const commit = [0, 1, ...uint16(crc16([0, 0, 0]))];
    pico.send(commandLine(COMMAND.writeScene, [0, 0, 0, 0, 0]));
    pico.send(commandLine(COMMAND.commitScene, commit));
    // More than the inbox holds arrives while the flash is being erased.
    pico.send(awaFrame(picture(25_000)));
    pico.run(50);
    assertBetween(75_000 - pico.host.backlog, 49_000, 50_100, 'bytes taken');
    assert.deepEqual(pixelsOf(nextRefreshes(pico, 1)[0]), picture(10));
  });

  test('no reply is offered late in a frame of the bus (erratum E15), or long delayed', () => {
    const pico = picoWith();
    for (let step = 0; step < 40; step++) {
      pico.run(1.025 - (pico.now % 1) + step * 0.025);
      const start = pico.now;
      assert.equal(ask(pico, COMMAND.identify).status, 0);
      assertBetween(pico.now - start, 0, 4, 'time to reply');
    }
  });
});

describe('restarting', () => {
  test('closing the port at 1200 baud enters the boot loader, and at another rate does not', () => {
    const pico = picoWith();
    for (const baud of [9600, 1200]) {
      for (const request of [setLineCoding(baud), setControlLines(true)]) control(pico, request);
      pico.run(60);
      control(pico, setControlLines(false));
      pico.run(60);
      assert.equal(pico.isInBootLoader, baud === 1200);
    }
  });

  test('the watchdog restarts a program that hangs', () => {
    const pico = picoWith();
    pico.chip.mcu.core.enabledInterrupts = 0;
    pico.run(4100);
    assert.equal(pico.watchdogResets, 1);
    assert.equal(ask(pico, COMMAND.identify).status, 0);
  });

  test('the virtual Pico shows frames from a socket, and its port goes with command 08', async (t) => {
    const pico = await startVirtualPico({ settings: { strands: [1, 0, 2] } });
    t.after(() => pico.stop());
    const socket = connect(pico.port, '127.0.0.1');
    let heard = '';
    socket.on('data', (bytes) => (heard += bytes.toString()));
    socket.write(adaFrame(picture(3)));
    await once(pico, 'refresh');
    assert.deepEqual(pico.strands[2], picture(3).subarray(3));

    socket.write(commandLine(BOOT_LOADER_COMMAND));
    await once(socket, 'close');
    assert.match(heard, /#8800/);
    assert.equal((await pico.inspect()).isInBootLoader, true);
  });
});
