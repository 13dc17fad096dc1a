import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { SerialPort } from 'serialport';
import { adaFrame, COMMAND, commandLine } from '../../sim/uno/host';
import { Uno } from '../../sim/uno/uno';
import { startVirtualUno } from '../../sim/uno/virtual-uno';
import { needs } from '../support/needs';
import { until } from '../support/until';
import { picture } from './board';

/** An Uno that runs this assembly, with its UART at 1000000 baud, and then spins. */
function unoRunning(program: string, onReceive = 'reti') {
  const source = `#include <avr/io.h>
    rjmp start
    .org USART_RX_vect_num * 4
    ${onReceive}
    start: ldi r16, _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0) $ sts UCSR0B, r16
    ${program}
    rjmp .-2\n`;
  const cwd = mkdtempSync(join(tmpdir(), 'glowline-asm-'));
  try {
    const flags = '-mmcu=atmega328p -nostdlib -xassembler-with-cpp - -o a.elf'.split(' ');
    execFileSync('avr-gcc', flags, { cwd, input: source });
    execFileSync('avr-objcopy', ['-Oihex', 'a.elf', 'a.hex'], { cwd });
    return new Uno({ image: readFileSync(join(cwd, 'a.hex'), 'ascii'), baud: 1_000_000 });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

describe('the simulated chip', needs('avr'), () => {
  const WAIT = 'ldi r24, 0 $ ldi r25, 2 $ 1: sbiw r24, 1 $ brne 1b';
  const [RECEIVED, FRAMING_ERROR, OVERRUN] = [0x80, 0x10, 0x08];

  test('bytes 1 to 5 left unread come back as 1, 2, 5 with an overrun', () => {
    const reads = [0, 1, 2, 3].map((n) => `lds r${n + 4}, UCSR0A $ lds r${n}, UDR0`);
    const uno = unoRunning([WAIT, 'sts UCSR0B, r16 $ sts UCSR0A, r1', ...reads].join('\n'));
    uno.send([1, 2, 3, 4, 5], 0.01);
    uno.run(1);
    assert.deepEqual([...uno.memory.subarray(0, 3)], [1, 2, 5]);
    const flags = uno.memory.slice(4, 8).map((status) => status & (RECEIVED | OVERRUN));
    assert.deepEqual([...flags], [RECEIVED, RECEIVED, RECEIVED | OVERRUN, 0]);
  });

  test('a byte at too low a rate is garbled, with a framing error', () => {
    const uno = unoRunning(`${WAIT} $ lds r4, UCSR0A $ lds r0, UDR0`);
    uno.baud = 500_000;
    uno.send([0x01], 0.01);
    uno.run(1);
    assert.deepEqual([uno.memory[0], uno.memory[4] & FRAMING_ERROR], [0b110, FRAMING_ERROR]);
  });

  test('one instruction runs after SEI and after RETI', () => {
    const uno = unoRunning(
      `${WAIT} $ ldi r26, 0 $ ldi r27, 1 $ sei $ inc r2 $ inc r2 $ inc r2`,
      'lds r0, UDR0 $ st X+, r2 $ reti',
    );
    uno.send([0, 0], 0.01);
    uno.run(1);
    assert.deepEqual([...uno.memory.subarray(0x100, 0x103)], [1, 2, 0]);
  });

  test('a pause of 6 µs on the data pin ends a frame', () => {
    const pulses = 'ldi r17, 12 $ 2: sbi 0x0b, 6 $ nop $ cbi 0x0b, 6 $ dec r17 $ brne 2b';
    const pause = 'ldi r17, 32 $ 3: dec r17 $ brne 3b';
    const uno = unoRunning(['sbi 0x0a, 6', pulses, pause, pulses].join('\n'));
    uno.run(1);
    const seen = uno.frames.map(({ wire, strayBits, timing }) => [
      wire.length,
      strayBits,
      timing.zeroHigh.max,
    ]);
    assert.deepEqual(seen, Array(2).fill([1, 4, 3 / 16]));
  });
});

describe('the virtual Uno in real time', () => {
  const listen = (stream) => {
    const heard = { text: '' };
    stream.on('data', (bytes) => (heard.text += bytes));
    return heard;
  };

  test('over TCP it greets, shows, stalls, loses power and comes back', async (t) => {
    const uno = await startVirtualUno({ settings: { ledCount: 2 }, resetOnConnect: true });
    t.after(() => uno.stop());
    const open = async () => {
      const socket = connect(uno.port, '127.0.0.1').on('error', () => undefined);
      const heard = listen(socket);
      await until(() => heard.text.includes('Ada\n'));
      return socket;
    };
    const socket = await open();
    socket.write(adaFrame(picture(2)));
    await until(() => uno.pixels.equals(picture(2)));

    await uno.stall();
    socket.write(adaFrame(picture(2, 1)));
    const { now, received } = await uno.inspect();
    await until(async () => (await uno.inspect()).now > now + 100);
    assert.deepEqual([received.length, uno.pixels], [12, picture(2)]);
    await uno.resume();
    await until(() => uno.pixels.equals(picture(2, 1)));

    await uno.unplug();
    await until(() => socket.destroyed);
    assert.deepEqual(uno.pixels, Buffer.alloc(6));
    await uno.replug();
    (await open()).end(adaFrame(picture(3, 2)));
    await until(() => uno.pixels.equals(picture(2, 2)));
  });

  test('a pty resets it on opening, and vanishes when unplugged', needs('socat'), async (t) => {
    const uno = await startVirtualUno({ pty: true, resetOnConnect: true });
    t.after(() => uno.stop());
    await until(async () => (await uno.inspect()).now > 500);
    const openedAt = (await uno.inspect()).now;
    const port = new SerialPort({ path: uno.path, baudRate: 115200 });
    const heard = listen(port);
    await until(async () => {
      heard.text = '';
      port.write(commandLine(COMMAND.counters));
      await until(() => /#8200\w+\n/.test(heard.text), 1000);
      const uptime = parseInt(/#8200(\w{8})/.exec(heard.text)[1], 16);
      return uptime <= (await uno.inspect()).now - openedAt;
    });

    port.on('error', () => undefined);
    await uno.unplug();
    // If the hang-up meets a read, serialport reads nothing for ever. A write makes it notice.
    if (port.isOpen) port.write('?');
    await until(() => !port.isOpen);
    assert.equal(existsSync(uno.path), false);
  });

  test('a busy port is reported', async (t) => {
    const uno = await startVirtualUno();
    t.after(() => uno.stop());
    await assert.rejects(startVirtualUno({ port: uno.port }), /EADDRINUSE/);
  });
});
