import assert from 'node:assert/strict';
import { test } from 'node:test';
import { queryObjects } from 'node:v8';
import { Poller } from '@serialport/bindings-cpp/dist/poller';
import { SerialPort } from 'serialport';
import { openSerial } from '../../../lib/adalight/port/serial';

const open = (path) =>
  openSerial({ address: { path }, baudRate: 9600 }, { received() {}, lost() {} });

test('on Windows an ESP board is not left with its button held down', async (t) => {
  // As serialport's binding does there: DTR on and RTS off, until they are set.
  const lines = { dtr: true, rts: false };
  t.mock.method(SerialPort.binding, 'open', async () => ({
    set: async (wanted) => Object.assign(lines, wanted),
    read: () => new Promise(() => {}),
    close: async () => {},
  }));
  const port = await open('COM3');
  await port.close(false);
  assert.deepEqual(lines, { dtr: true, rts: true });
});

test('a port with no control lines opens, and reopening it piles up nothing', async () => {
  // Each opening of this makes a new pty.
  for (let round = 0; round < 20; round++) await (await open('/dev/ptmx')).close(false);
  assert.ok(queryObjects(Poller, { format: 'count' }) <= 2);
});
