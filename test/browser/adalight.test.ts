import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { startVirtualUno } from '../../sim/uno/virtual-uno';
import { optiboot } from '../support/bootloaders';
import { openEditor } from '../support/editor';
import { needs } from '../support/needs';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/until';
import { filled } from '../unit/adalight/lockstep';

describe('adalight-out in the editor', needs('chromium', 'socat', 'avr'), () => {
  let red, editor, uno, id;
  before(async () => {
    red = await startNodeRed();
    editor = await openEditor(red);
    const strip = { leds: 8 };
    // A busy computer would simulate the blinking too slowly. The firmware tests cover it.
    const bootloader = optiboot({ blinks: 0 });
    uno = await startVirtualUno({ pty: true, resetOnConnect: true, bootloader, strip });
  });
  after(async () => {
    await editor?.close();
    await red?.stop();
    await uno?.stop();
  });

  const press = (name) => editor.tray.getByRole('button', { name }).click();
  const says = (text) => editor.tray.getByText(text).waitFor();
  const shows = (pixels) => until(() => assert.deepEqual(uno.pixels, pixels));

  test('a port is picked from the list, tested, deployed and kept', async () => {
    const description = '<img src=x onerror=console.error(1)>';
    const port = { path: '/dev/ttyACM0', stablePath: uno.path, description };
    await editor.page.route('**/adalight/ports*', (route) => route.fulfill({ json: [port] }));
    id = await editor.dragIn('adalight-out');
    await editor.open(id);
    await editor.addConfig('device');
    await editor.fill({ path: 'tcp://nowhere' });
    assert.ok(await editor.isInvalid('path'));
    await press('List the serial ports');
    await press(description);

    await editor.fill({ ledCount: 300, baudRate: 500_000 });
    await says('300 LEDs can get 54 frames a second with Glowline, 35 with other firmware.');
    const fields = {
      ...{ ledCount: '8', baudRate: '115200', bootDelay: '20', onClose: 'leave' },
      ...{ boardLedCount: '8', boardScene: 'color', boardColor: 'teal', boardWiringTest: 'false' },
    };
    await editor.fill(fields);
    await press('Test pattern');
    await says(/Glowline [\d.]+, WS2812, GRB, 8 LEDs/);
    await until(() => assert.equal(uno.pixels.toString('hex', 0, 6), '600000006000'));

    await editor.done();
    await editor.done();
    await editor.deploy();
    await red.send(id, { payload: 'red' });
    await shows(filled(8, [255, 0, 0]));

    await editor.reload();
    await editor.open(id);
    await editor.editConfig('device');
    const kept = { ...fields, path: uno.path, protocol: 'auto', boardOrder: '' };
    assert.deepEqual(await editor.values(Object.keys(kept)), kept);
    assert.deepEqual(editor.problems, []);
  });

  test('flashing asks first, borrows the deployed port, and hands it back', async () => {
    await press('Flash firmware');
    await says('Replace the program');
    await editor.tray.locator('#glowline-adalight-cancel').click();
    assert.match(red.status(id).text, /^connected/);

    await press('Flash firmware');
    await press('Overwrite');
    await until(() => assert.equal(red.status(id).text, 'flashing'));
    await red.send(id, { payload: 'blue' });
    await editor.page.waitForFunction('$("#glowline-adalight-progress").val() > 0');
    await says('written and verified');
    await shows(filled(8, [0, 0, 255]));
    const complaints = red.logs.filter((entry) => entry.id && entry.level !== 'info');
    assert.deepEqual([editor.problems, complaints], [[], []]);
  });
});
