import assert from 'node:assert/strict';
import { after, afterEach, before, describe, it } from 'node:test';
import { openEditor, WITHOUT_MONACO } from '../../support/editor';
import { needs } from '../../support/needs';
import { startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';

describe('gamma and led-preview in the editor', needs('chromium'), () => {
  let red, editor, gamma, preview;

  before(async () => {
    red = await startNodeRed({ settings: WITHOUT_MONACO });
    await red.deploy([]);
    editor = await openEditor(red);
  });
  after(async () => {
    await editor?.close();
    await red?.stop();
  });
  afterEach(() => assert.deepEqual(editor.problems, []));

  const picture = () => editor.page.locator(`[id="${preview}"] .glowline-preview image[href]`);

  /** The colour at a place in the preview, given in fractions of its size. */
  const colorAt = (x, y) =>
    picture().evaluate(
      async (element, [x, y]) => {
        const image = new Image();
        image.src = element.getAttribute('href');
        await image.decode();
        const pen = new OffscreenCanvas(image.width, image.height).getContext('2d');
        pen.drawImage(image, 0, 0);
        return [...pen.getImageData(x * image.width, y * image.height, 1, 1).data.slice(0, 3)];
      },
      [x, y],
    );
  const shows = (x, y, rgb) => until(async () => assert.deepEqual(await colorAt(x, y), rgb));

  it('plots and validates as you type', async () => {
    gamma = await editor.dragIn('gamma');
    await editor.open(gamma);
    const plot = () =>
      editor.tray.locator('#glowline-gamma-plot').evaluate((canvas) => canvas.toDataURL());
    const note = () => editor.tray.locator('#glowline-gamma-note').textContent();
    assert.deepEqual([await note(), await editor.values(['depth'])], ['', { depth: 'auto' }]);
    const atFirst = await plot();

    await editor.fill({ gamma: 'steep' });
    assert.ok(await editor.isInvalid('gamma'));
    assert.match(await note(), /"gamma" is "steep"/);

    await editor.field('gamma').fill('1');
    assert.notEqual(await plot(), atFirst);
    await editor.field('brightness').fill('0');
    assert.match(await note(), /stay dark/);
    await editor.cancel();
  });

  it('draws what comes through both nodes, and keeps their values', async () => {
    const values = { gamma: '1', brightness: '50', depth: '16', keepLit: true, peakGreen: '40' };
    await editor.open(gamma);
    await editor.fill(values);
    await editor.done();
    preview = await editor.dragIn('led-preview');
    await editor.wire(gamma, preview);
    await editor.deploy();

    await red.send(gamma, { payload: [[200, 200, 0]] });
    await shows(0.5, 0.5, [100, 40, 0]);
    await editor.reload();
    await shows(0.5, 0.5, [100, 40, 0]);
    await editor.open(gamma);
    assert.deepEqual(await editor.values(Object.keys(values)), values);
    await editor.cancel();
  });

  it("takes its layout's shape", async () => {
    await editor.open(preview);
    await editor.fill({ size: 'small' });
    await editor.addConfig('layout');
    await editor.fill({ kind: 'matrix', width: 2, height: 2 });
    await editor.done();
    await editor.done();
    await editor.deploy();

    await red.send(preview, { payload: ['red', 'lime', 'blue', 'white'] });
    await shows(0.3, 0.3, [255, 0, 0]);
    await shows(0.7, 0.7, [0, 0, 255]);
    assert.equal(await picture().getAttribute('width'), '160');
    await editor.open(preview);
    assert.deepEqual(await editor.values(['size']), { size: 'small' });
    await editor.cancel();
  });

  it('asks for nothing while another flow is open, and draws again after', async () => {
    const { page } = editor;
    const flow = await page.evaluate('RED.workspaces.active()');
    await page.evaluate('void RED.workspaces.add()');
    await picture().waitFor({ state: 'detached' });
    await assert.rejects(page.waitForRequest(/previews/, { timeout: 1000 }), /Timeout/);
    await page.evaluate((flow) => RED.workspaces.show(flow), flow);
    await shows(0.3, 0.3, [255, 0, 0]);
  });

  it('offers the devices that its flow can use, and follows one to a new id', async () => {
    const id = await editor.page.evaluate(() => {
      const flow = [
        { id: 'here', type: 'tab', label: 'Here' },
        { id: 'there', type: 'tab', label: 'There' },
        { id: 'a', type: 'wled-device', name: 'Own', z: 'here' },
        { id: 'b', type: 'wled-device', name: 'Foreign', z: 'there' },
        { id: 'c', type: 'adalight-device', name: 'Shared' },
        { id: 'd', type: 'led-preview', device: 'a', z: 'here', x: 200, y: 200, wires: [] },
      ];
      return RED.nodes.import(flow, { generateIds: true }).nodeMap.d.id;
    });
    await editor.open(id);
    const list = editor.field('device');
    assert.deepEqual((await list.locator('option').allInnerTexts()).slice(1), ['Own', 'Shared']);
    assert.equal(await list.locator(':checked').innerText(), 'Own');
    await editor.cancel();
  });
});
