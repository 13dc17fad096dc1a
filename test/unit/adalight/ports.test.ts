import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, test } from 'node:test';
import { PortFollower } from '../../../lib/adalight/port/follower';
import { listLinuxPorts } from '../../../lib/adalight/port/list';

const UNO = { idVendor: '2341', idProduct: '0043', manufacturer: 'Arduino', serial: '7573' };
const CH340 = { idVendor: '1a86', idProduct: '7523', product: 'USB Serial' };

let root;
beforeEach(() => (root = realpathSync(mkdtempSync(path.join(tmpdir(), 'glowline-ports-')))));
afterEach(() => rmSync(root, { recursive: true }));

const at = (name) => path.join(root, name);

function write(name, text = '') {
  mkdirSync(path.dirname(at(name)), { recursive: true });
  writeFileSync(at(name), `${text}\n`);
}

function link(name, target) {
  mkdirSync(path.dirname(at(name)), { recursive: true });
  rmSync(at(name), { force: true });
  symlinkSync(at(target), at(name));
}

/** As Linux lays it out: a ttyUSB lies one folder deeper than a ttyACM. */
function plug(tty, socket, facts) {
  const usb = `sys/devices/usb1/${socket}`;
  const device = `${usb}/${socket}:1.0${tty.startsWith('ttyUSB') ? `/${tty}` : ''}`;
  for (const [name, text] of Object.entries(facts)) write(`${usb}/${name}`, text);
  write(`${device}/uevent`);
  write(`dev/${tty}`);
  link(`sys/class/tty/${tty}/device`, device);
}

const unplug = (tty) => rmSync(at(`dev/${tty}`));

async function following(tty) {
  const address = { kind: 'serial', path: at(`dev/${tty}`) };
  const follower = new PortFollower(address, () => listLinuxPorts(root));
  await follower.remember();
  return async () => path.basename((await follower.locate()).path);
}

test('lists real ports from sysfs alone, under their stable names', async () => {
  plug('ttyACM0', '1-2', UNO);
  link('dev/serial/by-id/usb-Arduino_7573-if00', 'dev/ttyACM0');
  for (const [tty, type] of Object.entries({ ttyAMA0: 32, ttyS1: 0 })) {
    write(`dev/${tty}`);
    write(`sys/class/tty/${tty}/type`, type);
    write(`sys/class/tty/${tty}/device/uevent`);
  }
  write('dev/tty1');
  write('sys/class/tty/tty1/dev');

  assert.deepEqual(await listLinuxPorts(root), [
    {
      path: at('dev/ttyACM0'),
      stablePath: at('dev/serial/by-id/usb-Arduino_7573-if00'),
      description: 'Arduino',
      id: '2341:0043:7573',
    },
    { path: at('dev/ttyAMA0'), stablePath: at('dev/ttyAMA0'), description: '', id: undefined },
  ]);
});

test('names adapters that look alike by their sockets', async () => {
  plug('ttyUSB0', '1-1', CH340);
  plug('ttyUSB1', '1-2', CH340);
  link('dev/serial/by-id/usb-1a86_USB_Serial', 'dev/ttyUSB1');
  link('dev/serial/by-path/socket-2', 'dev/ttyUSB1');
  const names = (await listLinuxPorts(root)).map(({ stablePath }) => path.basename(stablePath));
  assert.deepEqual(names, ['ttyUSB0', 'socket-2']);
});

test('follows a serial number to any socket, even when its old name is taken', async () => {
  plug('ttyACM0', '1-1', UNO);
  const locate = await following('ttyACM0');
  plug('ttyACM0', '1-3', { ...UNO, serial: 'another' });
  plug('ttyACM1', '1-2', UNO);
  assert.equal(await locate(), 'ttyACM1');
});

test('follows an adapter with no serial number within its socket only', async () => {
  plug('ttyUSB0', '1-1', CH340);
  const locate = await following('ttyUSB0');
  unplug('ttyUSB0');
  plug('ttyUSB1', '1-2', CH340);
  assert.equal(await locate(), 'ttyUSB0');
  plug('ttyUSB2', '1-1', CH340);
  assert.equal(await locate(), 'ttyUSB2');
});

test('does not follow a serial number that two adapters share', async () => {
  plug('ttyUSB0', '1-1', { ...CH340, serial: '0001' });
  plug('ttyUSB1', '1-2', { ...CH340, serial: '0001' });
  const locate = await following('ttyUSB0');
  unplug('ttyUSB0');
  assert.equal(await locate(), 'ttyUSB0');
});
