import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, test } from 'node:test';
import { effectsFolderIn } from '../../../lib/effects/scripts/scripts';
import { startVirtualWled } from '../../../sim/wled/virtual-wled';
import { openEditor } from '../../support/editor';
import { needs } from '../../support/needs';
import { probe, startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';

const FOLDER_EFFECT = '<img src=x onerror=alert(1)>';
/** The folder's effect of this name takes an argument that the built-in one does not. */
const SPARKS = { effect: 'sparks', args: { mine: 1 } };
const OWN_SPARKS = {
  id: 'own',
  type: 'effect-generator',
  ...SPARKS,
  playlist: JSON.stringify([SPARKS]),
  autostart: false,
};

describe('the effect and layout dialogs', needs('chromium'), () => {
  let red, editor, wled, id;

  before(async () => {
    red = await startNodeRed();
    const folder = effectsFolderIn(red.userDir);
    mkdirSync(folder);
    writeFileSync(path.join(folder, 'lamp.js'), 'hyperion.setColor(...hyperion.args.color);');
    const definition = { name: FOLDER_EFFECT, script: 'lamp.js', args: { color: [1, 2, 3] } };
    writeFileSync(path.join(folder, 'lamp.json'), JSON.stringify(definition));
    writeFileSync(path.join(folder, 'broken.json'), '{');
    writeFileSync(path.join(folder, 'sparks.js'), '');
    wled = await startVirtualWled({ matrix: { width: 8, height: 16, serpentine: false } });
    const { host, ports } = wled;
    await red.deploy([
      probe('out'),
      OWN_SPARKS,
      { id: 'effect', type: 'effect-generator', effect: 'solid', wires: [['lamp']] },
      { id: 'lamp', type: 'idle-color', wires: [['strip'], []] },
      { id: 'strip', type: 'wled-udp-out', device: 'wled' },
      { id: 'unwired', type: 'effect-generator', effect: 'text', autostart: false },
      { id: 'wled', type: 'wled-device', host, port: ports.sync, httpPort: ports.http },
    ]);
    editor = await openEditor(red);
  });

  after(async () => {
    await editor?.close();
    await red?.stop();
    await wled?.close();
  });

  const argument = (name) => editor.page.locator(`#glowline-argument-${name}`);
  const textOf = (selector) => editor.page.locator(selector).innerText();
  const arrives = (hex) =>
    until(() => assert.equal(red.received('out').at(-1).payload.toString('hex'), hex));
  /** The colour a little to the right of and below the preview's centre, which lies between LEDs. */
  const previewed = () =>
    editor.page.locator('#glowline-effect-canvas').evaluate((canvas) => {
      const { data } = canvas
        .getContext('2d')
        .getImageData(canvas.width / 2 + 3, canvas.height / 2 + 3, 1, 1);
      return data.slice(0, 3).join();
    });

  test("a folder's effect that has a new built-in's name keeps its own arguments", async () => {
    const isValid = () => editor.page.evaluate('RED.nodes.node("own").valid');
    assert.ok(await isValid());
    await editor.open('own');
    await editor.page.locator('#glowline-effect-broken').waitFor();
    await editor.done();
    assert.ok(await isValid());
  });

  test('a node dragged in previews a moving effect, and takes a layout and arguments', async () => {
    id = await editor.dragIn('effect-generator');
    await editor.wire(id, 'out');
    await editor.open(id);
    const first = await previewed();
    await until(async () => (await previewed()) !== first);

    await editor.addConfig('layout');
    await editor.fill({ kind: 'custom', json: '[{"hmin": 0,\n"hmax": 0,5}]' });
    assert.match(await textOf('#glowline-layout-caption'), /^The layout, line 2: /);
    assert.ok(await editor.isInvalid('json'));
    await editor.fill({ kind: 'matrix', width: 3, height: 2, corner: 'bottom-left' });
    assert.match(await textOf('#glowline-layout-caption'), /^LEDs: 6,/);
    await editor.done();

    await editor.fill({ effect: 'solid' });
    await argument('color').fill('tea');
    assert.match(await textOf('#glowline-effect-arguments'), /"tea" is not a colour/);
    await argument('color').fill('teal');
    await until(async () => (await previewed()) === '0,128,128');
    await editor.done();
    await editor.deploy();
    await arrives('008080'.repeat(6));
  });

  test('the values are kept, also after looking at another effect', async () => {
    await editor.open(id);
    await editor.editConfig('layout');
    const layout = { kind: 'matrix', width: '3', height: '2', corner: 'bottom-left' };
    assert.deepEqual(await editor.values(Object.keys(layout)), layout);
    await editor.cancel();
    await editor.fill({ effect: 'fire' });
    await editor.fill({ effect: 'solid' });
    assert.equal(await argument('color').inputValue(), 'teal');
    await editor.done();
    assert.equal(await editor.page.evaluate('RED.nodes.dirty()'), false);
  });

  test('the picker is searched and worked by keyboard, and draws only what is in view', async () => {
    const { keyboard } = editor.page;
    const tiles = editor.page.locator('#glowline-picker [role=option]:visible');
    const active = () => textOf('#glowline-picker [aria-selected]');
    const pictureOf = (name) =>
      tiles
        .filter({ hasText: new RegExp(`^${name}$`) })
        .locator('canvas')
        .evaluate((canvas) => canvas.getContext('2d').getImageData(0, 0, 20, 20).data.join(''));
    await editor.open(id);
    await editor.page.locator('#glowline-effect-broken').waitFor();
    await editor.field('effect').press('Enter');
    assert.equal(await active(), 'solid');
    const pictures = new Set();
    await until(async () => pictures.add(await pictureOf('rainbow')).size > 2);
    assert.match(await pictureOf('wiring-test'), /^0+$/);
    await keyboard.press('ArrowRight');
    assert.equal(await active(), 'gradient');
    await keyboard.press('ArrowDown');
    assert.notEqual(await active(), 'gradient');
    await keyboard.press('ArrowUp');
    assert.equal(await active(), 'gradient');
    await keyboard.press('Escape');
    assert.equal(await tiles.count(), 0);
    assert.deepEqual(await editor.values(['effect']), { effect: 'solid' });
    assert.equal(await textOf('label[for=glowline-argument-color]'), 'Colour');

    await keyboard.press('Space');
    await keyboard.type('Empty house');
    assert.deepEqual(await tiles.allInnerTexts(), ['tv-simulator']);
    await keyboard.press('Enter');
    assert.deepEqual(await editor.values(['effect']), { effect: 'tv-simulator' });
    assert.ok(await argument('action').isVisible());

    await editor.field('effect').click();
    await keyboard.type('onerror');
    await tiles.getByText(FOLDER_EFFECT).click();
    assert.deepEqual(await editor.values(['effect']), { effect: FOLDER_EFFECT });
    await editor.cancel();
  });

  test('a playlist is put together, checked, played and shortened', async () => {
    const entries = editor.page.locator('#glowline-playlist li');
    await editor.open(id);
    await editor.unfold();
    for (const [at, color] of ['red', 'blue'].entries()) {
      await argument('color').fill(color);
      await editor.page.locator('#glowline-playlist-add').click();
      await entries.nth(at).locator('.glowline-playlist-duration').fill('soon');
      assert.match(await textOf('#glowline-playlist-problem'), /soon/);
      await entries.nth(at).locator('.glowline-playlist-duration').fill('0.5');
    }
    assert.equal(await textOf('#glowline-playlist-problem'), '');
    await editor.done();
    await editor.deploy();
    for (const hex of ['ff0000', '0000ff', 'ff0000']) await arrives(hex.repeat(6));

    await editor.open(id);
    for (const left of [1, 0]) {
      await entries.first().locator('.red-ui-editableList-item-remove').click();
      await until(async () => (await entries.count()) === left);
    }
    assert.deepEqual(await editor.values(['playlist']), { playlist: '' });
    await editor.done();
  });

  test('a palette becomes your own when a colour is changed', async () => {
    await editor.open(id);
    await editor.fill({ effect: 'gradient' });
    await argument('palette').selectOption('neon');
    await editor.page.locator('.glowline-swatches input').first().fill('#123456');
    assert.deepEqual(await editor.values(['args']), {
      args: '{"palette":["#123456","#7000ff","#00e0ff"]}',
    });
    await editor.cancel();
  });

  test('a WLED palette is pasted, previewed and kept', async () => {
    const file = '{"palette": [0, "851516", 200, "851516", 255, "851516"]}';
    const pasted = editor.page.locator('.glowline-pasted-palette textarea');
    await editor.open(id);
    await editor.fill({ effect: 'gradient' });
    await argument('palette').selectOption('pasted');
    await pasted.fill(file);
    await until(async () => (await previewed()) === '133,21,22');
    await editor.done();
    await editor.deploy();
    await arrives('851516'.repeat(6));
    await editor.open(id);
    assert.equal(await pasted.inputValue(), file);
    await editor.cancel();
  });

  test('a layout shows the rows that a pasted file needs, and is called by what it holds', async () => {
    const shown = () =>
      Promise.all(['width', 'cabling'].map((name) => editor.field(name).isVisible()));
    await editor.open(id);
    for (const [values, rows, label] of [
      [{ kind: 'strip', count: 150 }, [false, false], '150 LEDs'],
      [{ kind: 'ring', rings: '12, 1' }, [false, false], '13 LEDs in a ring'],
      [{ kind: 'custom', json: '{"width": 2, "map": [3, 2, 1, 0]}' }, [false, false], '2 × 2'],
      [{ json: '{"map": [3, 2, 1, 0]}' }, [true, false], '4 LEDs, pasted'],
      [{ json: '[1, 1, 1, 1, 1, 1]' }, [true, true], '3 × 2'],
    ]) {
      await editor.editConfig('layout');
      await editor.fill(values);
      assert.deepEqual(await shown(), rows);
      await editor.done();
      assert.equal(await editor.field('layout').locator(':checked').innerText(), label);
    }
    await editor.cancel();
  });

  test('an effect from the folder has a form from its file, and a preview', async () => {
    await editor.open(id);
    await editor.fill({ effect: FOLDER_EFFECT });
    assert.match(await textOf('#glowline-effect-broken'), /^Left out.*broken.json/);
    await argument('color').fill('orange');
    await editor.page.locator('#glowline-effect-try button').click();
    await until(async () => (await previewed()) === '255,165,0');
    await editor.done();
    await editor.open(id);
    await until(async () => (await argument('color').inputValue()) === '[255,165,0]');
    assert.deepEqual(await editor.values(['effect']), { effect: FOLDER_EFFECT });
    await editor.cancel();
  });

  test('a script is previewed with its errors, saved and played', async () => {
    const write = (code) =>
      editor.page.evaluate(
        (code) =>
          monaco.editor
            .getEditors()
            .find((one) => one.getDomNode().closest('#glowline-effect-code'))
            .setValue(code),
        code,
      );
    await editor.open(id);
    await editor.fill({ effect: 'script' });
    await write('hyperion.setColor(9, 8, 7);\nnothing();');
    await editor.page.locator('#glowline-effect-try button').click();
    await until(async () => /line 2/.test(await textOf('#glowline-effect-note')));
    await write('// Dim.\nhyperion.setColor(9, 8, 7);');
    await editor.done();
    await editor.deploy();
    await arrives('090807'.repeat(6));
  });

  test('with no layout, previews take the learnt shape, and text has a matrix', async () => {
    await until(() => wled.live !== undefined);
    const hasAspect = (selector, aspect) =>
      until(async () => {
        const { width, height } = await editor.page.locator(selector).evaluate((canvas) => {
          const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
          const first = (data.findIndex((_, at) => at % 4 === 3 && data[at] > 0) - 3) / 4;
          const span = (data.findLastIndex((value) => value > 0) - 3) / 4 - first;
          return { width: span % canvas.width, height: span / canvas.width };
        });
        assert.ok(Math.abs(width / height / aspect - 1) < 0.25, `${width} × ${height}`);
      });
    for (const [node, aspect] of Object.entries({ effect: 0.5, lamp: 0.5, unwired: 4 })) {
      await editor.open(node);
      await hasAspect('#glowline-effect-canvas', aspect);
      if (node !== 'lamp') {
        await editor.field('effect').click();
        await hasAspect('#glowline-picker [aria-selected] canvas', aspect);
      }
      await editor.cancel();
    }
    assert.deepEqual(editor.problems, []);
  });
});
