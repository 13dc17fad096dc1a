import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { effectsFolderIn } from '../../lib/effects/scripts/scripts';
import { openEditor, WITHOUT_MONACO } from '../support/editor';
import { needs } from '../support/needs';
import { probe, startNodeRed } from '../support/node-red';
import { until } from '../support/until';

describe('the idle-color dialog', needs('chromium'), () => {
  let red;
  let editor;
  let id;

  before(async () => {
    red = await startNodeRed({ settings: WITHOUT_MONACO });
    const folder = effectsFolderIn(red.userDir);
    mkdirSync(folder);
    writeFileSync(path.join(folder, 'blue.js'), 'hyperion.setColor(0, 0, 255); await sleep(60);');
    await red.deploy([probe('frames')]);
    editor = await openEditor(red);
  });
  after(async () => {
    await editor?.close();
    await red?.stop();
  });

  const lastPixels = () => [...red.received('frames').at(-1).payload];

  it('gives light with nothing filled in', async () => {
    id = await editor.dragIn('idle-color');
    await editor.wire(id, 'frames');
    await editor.deploy();
    await until(() => assert.deepEqual(lastPixels(), [255, 180, 107]));
  });

  it('previews each look, at its brightness', async () => {
    const canvas = editor.tray.locator('#glowline-effect-canvas');
    const ends = () =>
      canvas.evaluate((canvas) =>
        [15, canvas.width - 16].map((x) =>
          canvas
            .getContext('2d')
            .getImageData(x, canvas.height / 2, 1, 1)
            .data.slice(0, 3)
            .join(),
        ),
      );
    await editor.open(id);
    assert.ok(await editor.field('brightness').isVisible());
    assert.deepEqual(await ends(), ['255,180,107', '255,180,107']);
    await editor.fill({ look: 'gradient', colors: 'red, blue', brightness: 40 });
    assert.deepEqual(await ends(), ['255,0,0', '0,0,255']);
    assert.equal(await canvas.evaluate(({ style }) => style.filter), 'brightness(40%)');
    await editor.fill({ look: 'effect' });
    const [first] = await ends();
    await until(async () => (await ends())[0] !== first);
    await editor.cancel();
  });

  it('marks mistakes as they are typed', async () => {
    await editor.open(id);
    await editor.fill({ color: 'blurple', timeout: '-1', nightStart: '25:00' });
    for (const name of ['color', 'timeout', 'nightStart'])
      assert.ok(await editor.isInvalid(name), name);
    await editor.fill({ look: 'gradient', colors: '' });
    assert.ok(await editor.isInvalid('colors'));
    await editor.cancel();
  });

  it('asks for the place where the sun matters, and takes it from the browser if it may', async () => {
    const [button, note] = ['locate', 'sun-times'].map((id) =>
      editor.tray.locator(`#glowline-${id}`),
    );
    const says = (pattern) => until(async () => assert.match(await note.textContent(), pattern));
    await editor.open(id);
    assert.ok(!(await button.isVisible()));
    await editor.fill({ nightStart: 'dusk', nightEnd: 'dawn' });
    await button.click();
    await says(/Type the two numbers/);
    await editor.page.context().grantPermissions(['geolocation']);
    await editor.page.context().setGeolocation({ latitude: 52.5163, longitude: 13.3777 });
    await button.click();
    await says(/^Today: dawn \d\d:\d\d, sunrise .*, sunset .*, dusk /);
    assert.deepEqual(await editor.values(['latitude', 'longitude']), {
      latitude: '52.5',
      longitude: '13.4',
    });
    await editor.fill({ latitude: '-33.8568, 151.2153' });
    assert.equal(await editor.field('longitude').inputValue(), '151.2');
    await editor.fill({ longitude: '' });
    assert.ok(await editor.isInvalid('longitude'));
    await editor.cancel();
  });

  it('deploys what was filled in, and keeps it', async () => {
    const values = {
      look: 'pixels',
      colors: 'red, blue',
      presence: true,
      offDelay: '30',
      pulse: true,
      brightness: '20',
      fade: '0',
      darkBelow: '15',
    };
    await editor.open(id);
    await editor.fill(values);
    await editor.done();
    await editor.deploy();
    await red.send(id, { payload: { occupancy: true } });
    await until(() => assert.deepEqual(lastPixels(), [51, 0, 0, 0, 0, 51]));

    await editor.open(id);
    assert.deepEqual(await editor.values(Object.keys(values)), values);
  });

  it("takes an effect's arguments from a form", async () => {
    await editor.fill({ look: 'effect', effect: 'solid' });
    await editor.tray.locator('#glowline-argument-color').fill('lime');
    await editor.done();
    await editor.deploy();
    await red.send(id, { payload: { occupancy: true } });
    await until(() => assert.deepEqual(lastPixels(), [0, 51, 0]));
  });

  it('offers the effects of the folder', async () => {
    await editor.open(id);
    await editor.fill({ effect: 'blue' });
    await editor.done();
    await editor.deploy();
    await red.send(id, { payload: { occupancy: true } });
    await until(() => assert.deepEqual(lastPixels().slice(0, 3), [0, 0, 51]));
    assert.deepEqual(editor.problems, []);
  });

  it('lists what the node hears, as text, and gives a role with one click', async () => {
    const plug = { topic: 'zigbee2mqtt/<b>plug</b>', payload: { state: 'ON' } };
    await editor.open(id);
    await red.send(id, { topic: 'hall', payload: { occupancy: true, illuminance: 4 } });
    await red.send(id, plug);
    await red.send(id, { topic: 'note', payload: '<img src=x>' });
    const list = editor.tray.locator('#glowline-heard');
    const row = (name) => list.locator('li', { hasText: name });
    await until(async () => {
      assert.match(await list.innerText(), /^The light is on/);
      assert.match(await row('hall').innerText(), /Presence, \d+ s ago: occupied\nLight, .*: 4 lx/);
      assert.match(await row(plug.topic).innerText(), /Ignored, .*"ON"/);
      assert.match(await row('note').innerText(), /Ignored, .*<img src=x>/);
    });
    assert.equal(await list.locator('b, img').count(), 0);

    await row(plug.topic).getByRole('button', { name: 'presence' }).click();
    await editor.done();
    await editor.deploy();
    await editor.open(id);
    assert.equal(
      await row(plug.topic).getByRole('button', { pressed: true }).innerText(),
      'presence',
    );
    await red.send(id, plug);
    await until(async () =>
      assert.match(await row(plug.topic).innerText(), /Presence, .*occupied/),
    );
    assert.deepEqual(editor.problems, []);
  });
});
