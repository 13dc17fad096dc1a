import { chromium } from 'playwright-core';
import { LOCAL_SETTINGS } from '../../scripts/node-red';
import { findChromium } from '../../scripts/system-packages';
import { until } from './until';

const STAY_ON_LOOPBACK = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** For tests that edit no code: loading Monaco is much of the editor's start. */
export const WITHOUT_MONACO = {
  editorTheme: { ...LOCAL_SETTINGS.editorTheme, codeEditor: { lib: 'ace' } },
};

const TOP_TRAY = '[...document.querySelectorAll(".red-ui-tray")].at(-1)';

/** A page in Chromium. `problems` collects its console errors and uncaught exceptions. */
export async function openPage(url, options = {}) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', ...STAY_ON_LOOPBACK],
  });
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 }, ...options });
  const problems = [];
  page.setDefaultTimeout(60_000);
  page.on('console', (entry) => {
    // Node-RED catches what a dialog's code throws, and only logs it.
    const isProblem = entry.type() === 'error' || /^Problem in|Error: /.test(entry.text());
    if (isProblem) problems.push(entry.text());
  });
  page.on('pageerror', (error) => problems.push(error.stack ?? String(error)));
  await page.goto(url);
  return { page, problems, close: () => browser.close() };
}

/** The editor of a running Node-RED, worked as a user would. */
export async function openEditor(red, { login = undefined, ...options } = {}) {
  const { page, problems, close } = await openPage(red.url, options);
  const tray = page.locator('.red-ui-tray').last();

  async function ready() {
    await page.locator('.red-ui-palette-node').first().waitFor();
    await page.locator('#red-ui-loading-progress').waitFor({ state: 'hidden' });
    await page.addStyleTag({ content: '* { transition: none !important }' });
  }

  /** Does something that opens or closes a dialog, and waits until the editor is at rest. */
  async function changingTray(action) {
    const before = await page.evaluateHandle(TOP_TRAY);
    await action();
    await until(async () => {
      const top = await page.evaluateHandle(TOP_TRAY);
      return top.evaluate((top, old) => top !== old && (!top || top.style.right === '0px'), before);
    });
    // A tray takes the focus on a timer of its own, which this one follows.
    await page.evaluate('new Promise((resolve) => setTimeout(resolve, 200))');
  }

  const clickInTray = (button) => changingTray(() => tray.locator(button).click());
  const field = (name) => tray.locator(`#node-input-${name}, #node-config-input-${name}`);
  const nodeIds = () => page.evaluate('RED.nodes.filterNodes({}).map((node) => node.id)');

  async function drag(type, { x, y }, beforeDrop = async () => {}) {
    const before = await nodeIds();
    await page.locator(`.red-ui-palette-node[data-palette-type="${type}"]`).hover();
    await page.mouse.down();
    await page.mouse.move(x, y, { steps: 4 });
    await beforeDrop();
    await page.mouse.up();
    return until(async () => (await nodeIds()).find((id) => !before.includes(id)) ?? false);
  }

  await login?.(page);
  await ready();
  let dropped = 0;

  return {
    page,
    problems,
    close,
    /** The topmost dialog. */
    tray,
    field,

    /** After deploying from outside the editor. */
    async reload() {
      await page.reload();
      await ready();
    },

    /** Drags a node from the palette onto the canvas, and gives its id. */
    dragIn: (type, place = { x: 560, y: 560 + 60 * (dropped++ % 6) }) => drag(type, place),

    /** Drops a node onto the flow's one wire, which Node-RED then leads through it. */
    async dropOnWire(type) {
      const wire = page.locator('.red-ui-flow-link-line');
      const { x, y, width, height } = await until(async () => (await wire.boundingBox()) ?? false);
      return drag(type, { x: x + width / 2, y: y + height / 2 }, () =>
        page.locator('.red-ui-flow-link-splice').waitFor({ state: 'attached' }),
      );
    },

    wire: (from, to, port = 0) =>
      page.evaluate(
        ([from, to, sourcePort]) => {
          const [source, target] = [RED.nodes.node(from), RED.nodes.node(to)];
          RED.nodes.addLink({ source, sourcePort, target });
          RED.nodes.dirty(true);
          RED.view.redraw(true);
        },
        [from, to, port],
      ),

    /** Opens a node's dialog. */
    open: (id) =>
      changingTray(() => page.evaluate((id) => RED.editor.edit(RED.nodes.node(id)), id)),
    openConfig: (type, id) =>
      changingTray(() =>
        page.evaluate(([type, id]) => RED.editor.editConfig('', type, id), [type, id]),
      ),
    /** In an open dialog: opens a new config node for a field, or the chosen one. */
    addConfig: (name) => clickInTray(`[id$="input-btn-${name}-add"]`),
    editConfig: (name) => clickInTray(`[id$="input-btn-${name}-edit"]`),

    unfold: () =>
      tray.locator('details').evaluateAll((all) => all.forEach((one) => (one.open = true))),

    /** Types, chooses or ticks, by saved field name. */
    async fill(values) {
      await this.unfold();
      for (const [name, value] of Object.entries(values)) {
        if (typeof value === 'boolean') await field(name).setChecked(value);
        else if (await field(name).evaluate((control) => control.tagName === 'SELECT')) {
          await field(name).selectOption(String(value));
        } else {
          await field(name).fill(String(value));
          await field(name).dispatchEvent('change');
        }
      }
    },

    /** What the named controls hold: text, or a boolean for a checkbox. */
    async values(names) {
      const read = (control) => (control.type === 'checkbox' ? control.checked : control.value);
      const entries = names.map(async (name) => [name, await field(name).evaluate(read)]);
      return Object.fromEntries(await Promise.all(entries));
    },

    isInvalid: (name) => field(name).evaluate((control) => control.matches('.input-error')),
    done: () => clickInTray('#node-dialog-ok, #node-config-dialog-ok'),
    cancel: () => clickInTray('#node-dialog-cancel, #node-config-dialog-cancel'),

    async deploy() {
      const started = new Promise((resolve) => red.RED.events.once('flows:started', resolve));
      await page.locator('#red-ui-header-button-deploy').click();
      await started;
      await page.waitForFunction('!RED.nodes.dirty()');
      await page.locator('#red-ui-header-shade').waitFor({ state: 'hidden' });
    },
  };
}
