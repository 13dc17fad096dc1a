import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { encodeDdp } from '../../lib/wled/encode/ddp';
import { announce } from '../../sim/wled/announce';
import { startVirtualWled } from '../../sim/wled/virtual-wled';
import { openEditor, WITHOUT_MONACO } from '../support/editor';
import { startNodeRed } from '../support/node-red';
import { inOwnNetwork } from '../support/own-network';
import { openUdp, pattern } from '../support/udp';
import { until } from '../support/until';

const MARKUP = '<img src=x onerror=alert(1)>';

function defineTests() {
  let red, editor, wled, announcer, output;
  before(async () => {
    wled = await startVirtualWled({
      fixedPorts: true,
      name: MARKUP,
      ledCount: 600,
      realtimeGamma: true,
    });
    announcer = await announce(wled);
    red = await startNodeRed({ settings: WITHOUT_MONACO });
    editor = await openEditor(red);
  });
  after(async () => {
    await editor?.close();
    await red?.stop();
    announcer?.close();
    await wled?.close();
  });

  test('first light takes 12 actions at most, and reaches the last LED', async () => {
    let effect, out;
    const actions = [
      async () => (effect = await editor.dragIn('effect-generator', { x: 400, y: 400 })),
      async () => (out = await editor.dragIn('wled-udp-out', { x: 900, y: 400 })),
      () => editor.wire(effect, out),
      () => editor.dropOnWire('gamma'),
      () => editor.open(out),
      () => editor.addConfig('device'),
      () => editor.tray.getByRole('button', { name: 'Search' }).click(),
      () => editor.tray.getByRole('button', { name: MARKUP }).click(),
      () => editor.done(),
      () => editor.done(),
      () => editor.deploy(),
    ];
    for (const action of actions) await action();
    assert.ok(actions.length <= 12);
    await until(() => wled.live !== undefined && Math.max(...wled.pixel(599)) === 255);
    await red.deploy([]);
    await editor.reload();
  });

  test('a WLED is found, described and tried before the first deploy', async () => {
    output = await editor.dragIn('wled-udp-out');
    await editor.open(output);
    await editor.addConfig('device');
    await editor.tray.getByRole('button', { name: 'Search' }).click();
    await editor.tray.getByRole('button', { name: MARKUP }).click();
    await editor.tray.getByText(`${MARKUP}: 600 RGB LEDs, WLED 16.0.1`).waitFor();
    await editor.tray.getByText('its own gamma').waitFor();
    await editor.tray.getByRole('button', { name: 'Test pattern' }).click();
    await until(() => assert.deepEqual(wled.pixel(599), [96, 0, 96]));
    assert.equal(await editor.page.locator('img[src="x"]').count(), 0);

    await editor.fill({ timeout: 300 });
    assert.ok(await editor.isInvalid('timeout'));
    await editor.fill({ timeout: 5, brightness: 100 });
    await editor.done();
    await until(() => wled.live === undefined, 10_000);
    await editor.done();
  });

  test('a typed address is asked on Enter, and no answer outlives its address', async () => {
    const says = (text) => editor.tray.getByText(text).waitFor();
    await editor.openConfig('wled-device', '_ADD_');
    await says('press Enter');
    // The host has the focus, so a new device needs no click before its address.
    await editor.page.keyboard.type('127.0.0.1\n');
    await says('enter its LED count below');
    assert.ok(await editor.field('ledCount').isVisible());

    await editor.field('host').fill(wled.host);
    await says('press Enter');
    await editor.fill({ httpPort: wled.ports.http });
    await says('600 RGB LEDs');
    await editor.cancel();
  });

  test('an input wired to it passes frames on, and the dialogs keep their values', async (t) => {
    const input = await editor.dragIn('wled-udp-in');
    await editor.open(input);
    await editor.fill({ protocol: 'ddp', senders: 'my pc' });
    assert.ok(await editor.isInvalid('senders'));
    await editor.fill({ senders: '127.0.0.0/8', bind: '127.0.0.1' });
    await editor.done();
    await editor.wire(input, output);
    await editor.deploy();

    const sender = await openUdp(t);
    await until(async () => {
      for (const packet of encodeDdp(pattern(600), 3)) await sender.send(packet, 4048);
      return wled.pixels.equals(pattern(600));
    });

    await editor.open(input);
    const kept = { protocol: 'ddp', port: '4048', senders: '127.0.0.0/8' };
    assert.deepEqual(await editor.values(Object.keys(kept)), kept);
    await editor.cancel();
    await editor.open(output);
    await editor.editConfig('device');
    const device = {
      host: announcer.host,
      protocol: 'auto',
      timeout: '5',
      brightness: '100',
      dither: true,
    };
    assert.deepEqual(await editor.values(Object.keys(device)), device);
    assert.deepEqual(editor.problems, []);
  });
}

inOwnNetwork(__filename, defineTests, 'chromium');
