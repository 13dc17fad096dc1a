import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { readDeviceSettings } from '../../../lib/adalight/device';
import { parseAddress } from '../../../lib/adalight/port/address';
import { PortLender } from '../../../lib/adalight/port-lender';
import { askBoard, startBootLoader, testBoard } from '../../../lib/adalight/dialog-requests';
import { Fields } from '../../../lib/base/fields';
import { filled, Lockstep, PATH } from './lockstep';
import { FastLedSketch, SerialWled, Sink } from './other-boards';

const RED = filled(10, [255, 0, 0]);
const BLACK = filled(10, [0, 0, 0]);
/** Every byte is one that WLED would act on, were it to see it outside a frame. */
const RISKY = filled(200, [0xb7, 0x76, 0x7b]);

async function showing(board, pixels = RED, fields = {}) {
  const rig = new Lockstep(board);
  const device = rig.device(fields);
  device.link.open();
  device.show(pixels);
  await rig.until(() => board.pixels.subarray(0, pixels.length).equals(pixels));
  return { rig, device, board };
}

describe("other people's firmware", () => {
  test('gets a colour sent at deploy once it has greeted, and then repeats of it', async () => {
    const { rig, device, board } = await showing(new FastLedSketch());
    assert.ok(rig.clock.now() < 2100);
    await rig.run(5000);
    const gaps = board.frames.slice(2).map(({ at }, index) => at - board.frames[index + 1].at);
    assert.ok(gaps.length >= 5 && gaps.every((gap) => gap > 700 && gap < 900), String(gaps));
    assert.equal(device.link.status.text, 'connected (Ada)');
    assert.deepEqual(device.complaints(), []);
  });

  test('gets nothing during the boot delay if it never greets', async () => {
    const rig = new Lockstep(new FastLedSketch({ greeting: '', bootTime: 1900 }));
    const device = rig.device();
    device.link.open();
    device.show(RED);
    await rig.run(1990);
    assert.deepEqual([rig.written, device.link.status.text], [[], 'connecting']);
    assert.ok((await rig.until(() => rig.board.pixels.equals(RED))) < 300);
  });

  test('that starts late is not said to have restarted', async () => {
    const { device } = await showing(new FastLedSketch({ bootTime: 4000 }));
    assert.deepEqual(device.complaints(), []);
  });

  for (const baudRate of [115_200, 500_000]) {
    test(`has time to show each frame at ${baudRate} baud, and no more than it needs`, async () => {
      const { rig, device, board } = await showing(new FastLedSketch(), filled(100, [1, 1, 1]), {
        baudRate,
      });
      await rig.run(100);
      [board.frames, rig.written] = [[], []];
      await rig.run(2000, () => device.show(filled(100, [rig.clock.now() % 64, 0, 0])));
      await rig.run(100);
      assert.equal(
        board.frames.length,
        rig.written.filter((bytes) => bytes.includes('Ada')).length,
      );
      const shortestInterval = 3_060_000 / baudRate + 3.3;
      assert.ok(board.frames.length > (0.85 * 2000) / shortestInterval);
    });
  }

  test('gets only frames when the protocol is chosen', async () => {
    for (const [protocol, start] of Object.entries({
      ada: '4164610009',
      awa: '4177410009',
      lbapa: '416461000a',
      tpm2: 'c9da001eff',
    })) {
      const rig = new Lockstep(new Sink());
      const device = await rig.connect({ protocol, bootDelay: 0, whiteLimit: 80 });
      device.show(RED);
      await rig.run(20);
      assert.deepEqual(
        new Set(rig.written.map((bytes) => bytes.toString('hex', 0, 5))),
        new Set([start]),
      );
    }
  });

  test('a strip too long for the protocol is refused', () => {
    const device = new Lockstep(new Sink()).device({ protocol: 'tpm2' });
    assert.throws(() => device.show(Buffer.alloc(3 * 21_846)), /TPM2 carries 21845.*Ada and AWA/);
  });

  test('the user is told what cannot work with it', async () => {
    const rig = new Lockstep(new Sink('\r\nWelcome!\r\nAwa driver 9.\r\n'));
    const device = await rig.connect({ boardOrder: 'RGB' });
    assert.match(device.complaints().join(), /HyperSerial.*AWA.*settings were not written/);
    device.show(RED);
    await assert.rejects(device.command({ payload: { storeIdle: true } }), /Only.*Glowline/);
  });
});

test('an unreadable greeting points to the baud rate', async () => {
  const device = await new Lockstep(new Sink('\xf8\x80\x00')).connect();
  assert.match(device.complaints().join(), /check the baud rate/);
});

test('a serial server in telnet mode is told by its first bytes', async () => {
  const device = await new Lockstep(new Sink('\xff\xfb\x03\xff\xfd\x00Ada\n')).connect();
  assert.match(device.complaints().join(), /telnet mode/);
});

test('board settings for a sketch that never answers are told in the end', async () => {
  const { rig, device, board } = await showing(new FastLedSketch(), RED, { boardOrder: 'RGB' });
  assert.deepEqual(device.complaints(), []);
  await rig.until(() => device.complaints().length > 0, 30_000);
  assert.match(device.complaints().join(), /settings were not written/);
  assert.deepEqual(board.pixels, RED);
});

describe('WLED over USB', () => {
  test('sees no command in the probe, and gets its first frame twice', async () => {
    const rig = new Lockstep(new SerialWled().start());
    rig.resetsOnOpen = false;
    const device = await rig.connect();
    device.show(RED);
    assert.ok((await rig.until(() => rig.board.pixels.equals(RED))) < 20);
    assert.deepEqual(rig.board.commands, []);
  });

  test('is not probed at all once it has greeted', async () => {
    const { rig } = await showing(new SerialWled());
    assert.ok(rig.written.every((bytes) => bytes.toString('latin1').startsWith('Ada')));
  });

  test('loses no LED of a TPM2 frame at any length', async () => {
    for (const ledCount of [85, 86, 170, 171, 255, 256, 342]) {
      const pixels = filled(ledCount, RISKY);
      const fields = { protocol: 'tpm2', baudRate: 1_000_000 };
      const { board } = await showing(new SerialWled(), pixels, fields);
      assert.deepEqual(board.commands, []);
    }
  });

  test('reads no pixel as a command after a frame was cut short', async () => {
    const { rig, device, board } = await showing(new SerialWled(), RISKY, { protocol: 'ada' });
    rig.resetsOnOpen = false;
    await rig.run(100);
    device.show(RISKY);
    await rig.run(10);
    board.cutWire();
    rig.unplug();
    rig.refusal = undefined;
    board.pixels = BLACK;
    await rig.until(() => board.pixels.equals(RISKY));
    assert.deepEqual(board.commands, []);
  });
});

describe('outages', () => {
  for (const [refusal, status, advice] of [
    ['missing', 'port not found', /Plug the board in/],
    ['locked', 'port in use', /Close the program/],
    ['denied', 'permission denied', /dialout/],
  ]) {
    test(`${status}: told once, retried with back-off, and over within 3 s`, async () => {
      const rig = new Lockstep(new FastLedSketch({ greeting: '' }));
      rig.refusal = refusal;
      const device = rig.device();
      device.link.open();
      device.show(RED);
      await rig.until(() => rig.opens.length === 8);
      const gaps = rig.opens.slice(1).map(({ at }, index) => at - rig.opens[index].at);
      assert.deepEqual(gaps, [100, 200, 400, 700, 700, 700, 700]);
      assert.deepEqual(device.link.status, { level: 'error', text: status });

      rig.refusal = undefined;
      assert.ok((await rig.until(() => rig.board.pixels.equals(RED))) < 3000);
      assert.equal(device.complaints().length, 1);
      assert.match(device.complaints()[0], advice);
    });
  }

  test('each unplugging is one message, and the newest picture comes back', async () => {
    const { rig, device, board } = await showing(new FastLedSketch());
    for (const outage of [1, 2]) {
      rig.unplug();
      await rig.run(2000);
      assert.equal(device.link.status.text, 'unplugged');
      const newest = filled(10, [0, outage, 0]);
      device.show(newest);
      rig.refusal = undefined;
      await rig.until(() => board.pixels.equals(newest));
      assert.equal(device.complaints().length, outage);
    }
  });

  test('a board that comes back under another name is followed', async () => {
    const rig = new Lockstep(new FastLedSketch({ bootTime: 10 }));
    let path = 'COM3';
    rig.system.listPorts = async () => [{ path, id: 'the board' }];
    const device = rig.device({ path });
    device.link.open();
    // Looking a name up takes real time, in which simulated time may race ahead.
    await rig.until(() => device.link.ready, 600_000);
    path = 'COM4';
    rig.unplug();
    rig.refusal = undefined;
    await rig.until(() => rig.opens.length === 2 && device.link.ready, 600_000);
    assert.deepEqual(
      rig.opens.map((open) => open.path),
      ['COM3', 'COM4'],
    );
  });

  test('a board that keeps restarting gets its picture each time, and is logged once', async () => {
    const { rig, device, board } = await showing(new SerialWled());
    for (let restart = 0; restart < 3; restart++) {
      await rig.run(1500);
      board.reset();
      board.pixels = BLACK;
      assert.ok((await rig.until(() => board.pixels.equals(RED))) < 550);
      assert.deepEqual(device.link.status, { level: 'warning', text: 'board restarted' });
    }
    assert.equal(device.complaints().length, 1);
    assert.equal(rig.opens.length, 1);
    await rig.until(() => device.link.status.level === 'active');
  });

  test('a greeting after our own silence is no restart', async () => {
    const { rig, device, board } = await showing(new FastLedSketch());
    await rig.run(2000);
    rig.clock.stall(1500);
    await rig.run(1);
    board.say('Ada\n');
    await rig.run(10);
    assert.deepEqual(device.complaints(), []);
  });

  test('a stalled board is sent nothing more, and says so until it reads again', async () => {
    const { rig, device, board } = await showing(new FastLedSketch());
    rig.stall();
    rig.written = [];
    await rig.run(8000, () => device.show(BLACK));
    assert.equal(rig.written.length, 2);
    assert.equal(device.link.status.text, 'board not responding');
    rig.resume();
    assert.ok((await rig.until(() => board.pixels.equals(BLACK))) < 3000);
    assert.equal(device.complaints().length, 1);
  });
});

describe('closing', () => {
  for (const [onClose, left] of Object.entries({ idle: BLACK, black: BLACK, leave: RED })) {
    test(`with "${onClose}" in mid-stream leaves the right picture and no timer`, async () => {
      const { rig, device, board } = await showing(new FastLedSketch(), RED, { onClose });
      await rig.run(21, () => device.show(RED));
      await rig.finish(device.close());
      assert.deepEqual([board.pixels, rig.isOpen, rig.clock.pendingTimers], [left, false, 0]);
    });
  }

  test('frees the port at any moment of connecting', async () => {
    for (const moment of [0, 1, 1000, 1600]) {
      const rig = new Lockstep(new FastLedSketch());
      const device = rig.device();
      device.link.open();
      if (moment > 0) await rig.run(moment);
      await device.close();
      assert.deepEqual([rig.isOpen, rig.clock.pendingTimers, device.complaints()], [false, 0, []]);
    }
  });
});

describe('the test pattern', () => {
  const settingsOf = (fields) => readDeviceSettings(new Fields({ path: PATH, ...fields }));

  async function deployed() {
    const rig = new Lockstep(new FastLedSketch({ bootTime: 10 }));
    const lender = new PortLender();
    const device = rig.device({ ledCount: 10 });
    lender.add(device);
    device.show(RED);
    await rig.until(() => rig.board.pixels.equals(RED));
    const test = async (fields) => {
      await rig.finish(testBoard(settingsOf(fields), lender, rig.system));
      await rig.until(() => rig.board.pixels.length === 3 * fields.ledCount && rig.board.pixels[4]);
    };
    return { rig, lender, device, test };
  }

  test('uses the open port if the settings are those deployed', async () => {
    const { rig, test } = await deployed();
    await test({ ledCount: '10' });
    assert.equal(rig.opens.length, 1);
  });

  test('borrows the port for other settings, gives way to the next test, and ends', async () => {
    const { rig, device, test } = await deployed();
    await test({ ledCount: 20 });
    await test({ ledCount: 30 });
    assert.equal(device.link.status.text, 'testing');
    await rig.until(() => rig.board.pixels.equals(RED), 17_000);
    assert.deepEqual(device.complaints(), []);
  });

  test('gives way to a deploy', async () => {
    const { rig, lender, device, test } = await deployed();
    await test({ ledCount: 20 });
    await rig.finish(lender.remove(device));
    const next = rig.device();
    lender.add(next);
    next.show(RED);
    assert.ok((await rig.until(() => rig.board.pixels.equals(RED))) < 1000);
    assert.deepEqual(next.complaints(), []);
  });

  test('asking who is there restarts no deployed board, and sends no other a frame', async () => {
    const { rig, lender, device } = await deployed();
    const ask = () => rig.finish(askBoard(settingsOf({ ledCount: 20 }), lender, rig.system));
    assert.match((await ask()).description, /other firmware/);
    assert.equal(rig.opens.length, 1);

    await rig.finish(lender.remove(device));
    rig.board.frames = [];
    assert.match((await ask()).description, /other firmware/);
    await assert.rejects(
      rig.finish(startBootLoader(settingsOf({}), lender, rig.system)),
      /not a Pico/,
    );
    await rig.run(10);
    assert.deepEqual([rig.board.frames, rig.isOpen], [[], false]);
  });

  test('says why it cannot reach the board', async () => {
    const rig = new Lockstep(new Sink());
    rig.refusal = 'denied';
    const report = testBoard(settingsOf({}), new PortLender(), rig.system);
    await assert.rejects(rig.finish(report), /may not open/);
  });

  test('waits, as does a deploy, while the board is flashed', async () => {
    const { rig, lender, device, test } = await deployed();
    let endFlash;
    void lender.lend(parseAddress(PATH), 'flashing', () => new Promise((end) => (endFlash = end)));
    await rig.until(() => endFlash);
    await assert.rejects(test({ ledCount: 20 }), /being flashed/);
    await rig.finish(lender.remove(device));
    const next = rig.device();
    lender.add(next);
    await rig.run(1000);
    assert.deepEqual([rig.isOpen, next.link.status.text], [false, 'flashing']);
    endFlash();
    await rig.until(() => next.link.ready);
  });
});
