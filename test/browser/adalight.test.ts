import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, describe, test } from 'node:test';
import { startVirtualPico } from '../../sim/pico/virtual-pico';
import { startVirtualUno } from '../../sim/uno/virtual-uno';
import { optiboot } from '../support/bootloaders';
import { openEditor, WITHOUT_MONACO } from '../support/editor';
import { needs } from '../support/needs';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/until';
import { filled } from '../unit/adalight/lockstep';

/** Flashing takes as long as the computer needs to simulate it. */
const FLASH_PATIENCE = 300_000;

describe('adalight-out in the editor', needs('chromium', 'avr'), () => {
  let red, editor, uno, id, ports;
  before(async () => {
    red = await startNodeRed({ settings: WITHOUT_MONACO });
    editor = await openEditor(red);
    await editor.page.route('**/adalight/ports*', (route) => route.fulfill({ json: ports }));
    // A busy computer would simulate the blinking too slowly. The firmware tests cover it.
    const bootloader = optiboot({ blinks: 0 });
    uno = await startVirtualUno({
      image: '',
      resetOnConnect: true,
      bootloader,
      strip: { leds: 8 },
    });
  });
  after(async () => {
    await editor?.close();
    await red?.stop();
    await uno?.stop();
  });

  const press = (name) => editor.tray.getByRole('button', { name }).click();
  const says = (text) => editor.tray.getByText(text).waitFor();
  const shows = (pixels) => until(() => assert.deepEqual(uno.pixels, pixels));
  const row = (label) => editor.tray.getByLabel(label).locator('visible=true');
  const savedDevice = (out) =>
    editor.page.evaluate((out) => {
      const device = RED.nodes.node(RED.nodes.node(out).device);
      const [saved] = RED.nodes.createExportableNodeSet([device]);
      return { ...saved, label: device.label() };
    }, out);

  test('first light on a new Arduino takes 12 actions at most', async () => {
    ports = [{ path: '/dev/ttyACM0', stablePath: uno.path, description: 'Arduino Uno' }];
    let effect, gamma;
    const actions = [
      async () => (effect = await editor.dragIn('effect-generator', { x: 400, y: 400 })),
      async () => (id = await editor.dragIn('adalight-out', { x: 900, y: 400 })),
      () => editor.wire(effect, id),
      async () => (gamma = await editor.dropOnWire('gamma')),
      () => editor.open(id),
      () => editor.addConfig('device'),
      () => row('LED count').fill('8'),
      () => press('Flash firmware'),
      async () => {
        await press('Overwrite');
        await editor.tray
          .locator('#glowline-adalight-test:enabled')
          .waitFor({ timeout: FLASH_PATIENCE });
        assert.match(await editor.tray.getByRole('status').innerText(), /verified.\nGlowline/);
        await until(() => assert.equal(uno.pixels.toString('hex', 0, 6), '600000006000'));
      },
      () => editor.done(),
      () => editor.done(),
      () => editor.deploy(),
    ];
    for (const action of actions) await action();
    assert.ok(actions.length <= 12);
    assert.deepEqual(red.RED.nodes.getNode(gamma).wires, [[id]]);

    await until(() => assert.match(red.status(id).text, /^connected \(Glowline\), \d+ fps/));
    await until(() => uno.pixels.some((value) => value > 96));
    assert.match((await savedDevice(id)).label, /^8 LEDs on 127\.0\.0\.1:/);
    await editor.page.evaluate((id) => RED.nodes.remove(id) && RED.nodes.dirty(true), effect);
    const complaints = red.logs.filter((entry) => entry.id && entry.level !== 'info');
    assert.deepEqual([editor.problems, complaints], [[], []]);
  });

  test('a clone takes a click on its port, whose description stays text', async () => {
    const description = '<img src=x onerror=console.error(1)>';
    ports = [{ path: '/dev/ttyUSB0', stablePath: uno.path, description }];
    await editor.openConfig('adalight-device', '_ADD_');
    await press(description);
    assert.deepEqual(await editor.values(['path']), { path: uno.path });
    await editor.cancel();
    assert.deepEqual(editor.problems, []);
  });

  test("the dialog offers each setting once, and shows the board's own values", async () => {
    await editor.open(id);
    await editor.editConfig('device');
    await says(/Glowline [\d.]+, WS2812, GRB/);
    await editor.unfold();
    for (const label of ['LED count', 'Colour order', 'Current limit']) {
      assert.equal(await row(label).count(), 1, label);
    }
    assert.equal(await row('Colour order').locator(':checked').innerText(), 'GRB (on the board)');
    assert.equal(await row('Idle after').getAttribute('placeholder'), '15');
    assert.equal(await row('Strands').count(), 0);
    await editor.fill({ baudRate: 230_400 });
    await says('choose a rate from the list');

    const fields = { baudRate: '115200', bootDelay: '20', boardScene: 'color', boardColor: 'teal' };
    await editor.fill(fields);
    await editor.done();
    await editor.done();
    await editor.deploy();
    await red.send(id, { payload: 'red' });
    await shows(filled(8, [255, 0, 0]));
    const saved = await savedDevice(id);
    assert.deepEqual(saved, { ...saved, ...fields, boardOrder: '', boardTimeout: '' });
    assert.deepEqual(editor.problems, []);
  });

  test('flashing asks first, borrows the deployed port, and hands it back', async () => {
    await editor.open(id);
    await editor.editConfig('device');
    await press('Flash firmware');
    await says('This erases the program');
    await editor.tray.locator('#glowline-adalight-cancel').click();
    assert.match(red.status(id).text, /^connected/);

    await uno.stall();
    await press('Flash firmware');
    await press('Overwrite');
    await until(() => assert.equal(red.status(id).text, 'flashing'));
    await red.send(id, { payload: 'blue' });
    await says('No bootloader answered');
    await uno.resume();
    await shows(filled(8, [0, 0, 255]));
    await editor.cancel();
    await editor.cancel();
    assert.deepEqual(editor.problems, []);
  });

  test('a Pico is recognised, gets its strands and a flow, and restarts as a drive', async (t) => {
    const pico = await startVirtualPico({ settings: { strands: [3] } });
    t.after(() => pico.stop());
    ports = [{ path: '/dev/ttyACM0', stablePath: pico.path, description: 'Glowline Pico' }];
    const out = await editor.dragIn('adalight-out');
    await editor.open(out);
    await editor.addConfig('device');
    await says('on a Raspberry Pi Pico');
    assert.deepEqual([await row('LED count').count(), await row('Baud rate').count()], [0, 0]);
    assert.equal(await row('Strands').getAttribute('placeholder'), '3');
    await editor.fill({ boardStrands: '3, x' });
    assert.ok(await editor.isInvalid('boardStrands'));
    await editor.fill({ boardStrands: '3, 4', boardGamma: '2.2' });
    await press('Test pattern');
    await says('The second strand begins with two red');
    await until(() => pico.strands[1].toString('hex') === '600000600000006000006000');

    await editor.done();
    await editor.done();
    await editor.deploy();
    const picture = Buffer.from(Array.from({ length: 21 }, (_, at) => 10 * at));
    await red.send(out, { payload: picture });
    await until(() =>
      assert.deepEqual(pico.strands.slice(0, 2), [picture.subarray(0, 9), picture.subarray(9)]),
    );

    await editor.open(out);
    await editor.editConfig('device');
    await says('on a Raspberry Pi Pico');
    await press('Flash firmware');
    const [download] = await Promise.all([
      editor.page.waitForEvent('download'),
      press('Download the firmware'),
    ]);
    const bundled = require.resolve(`../../firmware/images/${download.suggestedFilename()}`);
    assert.ok(readFileSync(await download.path()).equals(readFileSync(bundled)));
    await press('Restart as a drive');
    await says('is now the drive');
    await until(async () => (await pico.inspect()).isInBootLoader);
    assert.deepEqual(editor.problems, []);
  });
});
