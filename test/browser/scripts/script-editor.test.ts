import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { TEMPLATES } from '../../../nodes/effect-generator/editor/script-templates';
import { openEditor } from '../../support/editor';
import { needs } from '../../support/needs';
import { probe, startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';

const CODE_EDITOR = `monaco.editor.getEditors().find((one) => one.getDomNode()?.closest('#glowline-effect-code'))`;

describe('the script editor', needs('chromium'), () => {
  let red;
  let editor;
  before(async () => {
    red = await startNodeRed();
    await red.deploy([
      { id: 'fx', type: 'effect-generator', autostart: false, wires: [['out']] },
      probe('out'),
    ]);
    editor = await openEditor(red);
  });
  after(async () => {
    await editor?.close();
    await red.stop();
  });

  const code = () => editor.page.evaluate(`${CODE_EDITOR}.getValue()`);
  const language = () => editor.page.evaluate(`${CODE_EDITOR}.getModel().getLanguageId()`);
  const marked = () =>
    editor.page.evaluate(
      `monaco.editor.getModelMarkers({ resource: ${CODE_EDITOR}.getModel().uri }).map(({ message }) => message)`,
    );

  /** In one piece, and again if the keys went elsewhere: the dialog moves the focus on timers. */
  const typeAtEnd = (text) =>
    until(async () => {
      await editor.page.evaluate(`${CODE_EDITOR}.focus()`);
      await editor.page.keyboard.press('ControlOrMeta+End');
      await editor.page.keyboard.insertText(text);
      return (await code()).endsWith(text);
    });

  test('starts with the template of each language', async () => {
    await editor.open('fx');
    await editor.fill({ effect: 'script' });
    assert.equal(await code(), TEMPLATES.javascript);
    await editor.fill({ language: 'python' });
    assert.deepEqual([await code(), await language()], [TEMPLATES.python, 'python']);
    await editor.fill({ language: 'javascript' });
    assert.equal(await code(), TEMPLATES.javascript);
  });

  test('completes the API, and marks a wrong call but nothing in the template', async () => {
    await typeAtEnd('hyperion.imageRes');
    await editor.page.keyboard.press('Control+Space');
    await editor.page.locator('.suggest-widget').getByText('imageResetT').first().waitFor();
    await editor.page.keyboard.press('Tab');
    await typeAtEnd('(1)');
    await until(async () => assert.deepEqual(await marked(), ['Expected 0 arguments, but got 1.']));
  });

  test("keeps the user's text through a change of language and a reopening", async () => {
    const written = `${TEMPLATES.javascript}hyperion.imageResetT(1)`;
    await editor.fill({ language: 'python' });
    await editor.fill({ language: 'javascript' });
    await editor.done();
    await editor.deploy();
    await red.send('fx', { payload: 'start' });
    await until(() => red.received('out').length > 1);
    await editor.open('fx');
    assert.equal(await code(), written);
  });

  test('leaves nothing behind for function nodes to be offered', async () => {
    const libraries = () =>
      editor.page.evaluate(
        'Object.keys(monaco.languages.typescript.javascriptDefaults.getExtraLibs()).join()',
      );
    assert.match(await libraries(), /glowline/);
    await editor.cancel();
    assert.doesNotMatch(await libraries(), /glowline/);
    assert.deepEqual(editor.problems, []);
  });
});
