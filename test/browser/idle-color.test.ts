import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { openEditor } from '../support/editor';
import { needs } from '../support/needs';
import { probe, startNodeRed } from '../support/node-red';
import { until } from '../support/until';

describe('the idle-color dialog', needs('chromium'), () => {
  let red;
  let editor;
  let id;

  before(async () => {
    red = await startNodeRed();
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

  it('marks mistakes as they are typed', async () => {
    await editor.open(id);
    await editor.fill({ color: 'blurple', timeout: '-1', nightStart: '25:00' });
    for (const name of ['color', 'timeout', 'nightStart'])
      assert.ok(await editor.isInvalid(name), name);
    await editor.fill({ look: 'gradient', colors: '' });
    assert.ok(await editor.isInvalid('colors'));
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
    assert.deepEqual(editor.problems, []);
  });
});
