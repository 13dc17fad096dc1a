import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { Fields } from '../../lib/base/fields';
import { openEditor } from '../support/editor';
import { deployEveryField } from '../support/every-field';
import { needs } from '../support/needs';
import { startNodeRed } from '../support/node-red';

const READING = [
  ...['ports', 'board', 'flash', 'pico-firmware'].map((path) => `GET adalight/${path}`),
  'GET effects',
  'GET learnt-layout',
  'GET idle-color/heard',
  'POST previews',
];
const WRITING = [
  ...['board', 'test', 'flash', 'boot-loader'].map((path) => `POST adalight/${path}`),
  ...['start', 'look', 'stop'].map((path) => `POST effect-preview/${path}`),
  ...['search', 'probe', 'test-pattern', 'test-pattern/stop'].map((path) => `POST wled/${path}`),
];

const USERS = { admin: '*', guest: 'read' };
const user = (username) => USERS[username] && { username, permissions: USERS[username] };
const adminAuth = {
  type: 'credentials',
  users: async (username) => user(username),
  authenticate: async (username) => user(username),
};

async function logIn(page) {
  // Node-RED 5 is light, whatever the browser prefers, until the user chooses otherwise.
  await page.evaluate("localStorage.setItem('view-dark-theme', 'dark')");
  await page.reload();
  await page.fill('#node-dialog-login-username', 'admin');
  await page.fill('#node-dialog-login-password', 'any');
  await page.click('#node-dialog-login-submit');
}

describe('the editor behind adminAuth and httpAdminRoot', needs('chromium'), () => {
  let red, fixture, editor;
  before(async () => {
    red = await startNodeRed({ settings: { adminAuth, httpAdminRoot: '/behind/a/path' } });
    fixture = await deployEveryField(red);
    // Tall enough for the longest dialog with its sections open.
    editor = await openEditor(red, { login: logIn, viewport: { width: 1400, height: 1800 } });
    // The browser reports the 401 that leads to the login form.
    editor.problems.length = 0;
  });
  after(async () => {
    await editor?.close();
    await red.stop();
    await fixture.stop();
    // Node-RED never cancels the timer that expires its login sessions.
    setTimeout(() => process.exit(), 1000).unref();
  });

  /** SCREENSHOTS names a folder that gets a picture of each dialog. */
  async function photograph(name) {
    if (!process.env.SCREENSHOTS) return;
    mkdirSync(process.env.SCREENSHOTS, { recursive: true });
    await editor.unfold();
    await editor.tray.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
  }

  const savedFields = (id, names) =>
    editor.page.evaluate(
      ([id, names]) => Object.fromEntries(names.map((name) => [name, RED.nodes.node(id)[name]])),
      [id, names],
    );

  it('is dark where Node-RED has a dark theme', async () => {
    const isDark = await editor.page.locator('html.nr-theme-dark').isVisible();
    assert.equal(isDark, parseInt(red.RED.version()) >= 5);
  });

  it('opens and saves every field of every node unchanged', async () => {
    for (const { id, type, z, ...saved } of fixture.flow.slice(1)) {
      if (z) await editor.open(id);
      else await editor.openConfig(type, id);
      assert.equal(await editor.tray.locator('.input-error').count(), 0, type);
      await photograph(type);
      await editor.done();

      for (const placement of ['x', 'y', 'wires']) delete saved[placement];
      assert.deepEqual(await savedFields(id, Object.keys(saved)), saved);
    }
    assert.deepEqual(editor.problems, []);
  });

  // What an older version, or a program, may have saved. Every other field is missing.
  const SPARSE = {
    'led-layout': { kind: 'FRAME', top: 5 },
    gamma: {},
    'effect-generator': { args: { speed: 2 } },
    'idle-color': { color: [1, 2, 3], presence: ' True', property: 'payload.here' },
    'wled-udp-in': { senders: ['127.0.0.1', '127.0.0.2'] },
  };

  async function reopened(type, values) {
    const { id, z } = fixture.flow.find((node) => node.type === type);
    const { FIELDS } = createRequire(__filename)(`../../nodes/${type}/editor/fields`);
    await editor.page.evaluate(
      ([id, names, values]) => names.forEach((name) => (RED.nodes.node(id)[name] = values[name])),
      [id, Object.keys(FIELDS), values],
    );
    await (z ? editor.open(id) : editor.openConfig(type, id));
    assert.equal(await editor.tray.locator('.input-error').count(), 0, type);
    await editor.done();
    return { FIELDS, saved: await savedFields(id, Object.keys(FIELDS)) };
  }

  it('keeps the meaning of missing fields, and of values that no dialog wrote', async () => {
    for (const [type, values] of Object.entries(SPARSE)) {
      const { FIELDS, saved } = await reopened(type, values);
      assert.deepEqual(new Fields(saved).readAll(FIELDS), new Fields(values).readAll(FIELDS));
    }
  });

  it('keeps a variable in a checkbox, a list, a colour and a number', async () => {
    const values = { presence: '${A}', look: '${B}', color: '${C}', fade: '${D}' };
    const { saved } = await reopened('idle-color', values);
    assert.deepEqual(saved, { ...saved, ...values });
  });

  it('opens every new node with no complaint but a missing device or address', async () => {
    const { page } = editor;
    const complaints = [];
    for (const { type, z } of fixture.flow.slice(1)) {
      if (z) await editor.open(await editor.dragIn(type));
      else await editor.openConfig(type, '_ADD_');
      for (const wrong of await editor.tray.locator('.input-error').all()) {
        complaints.push(await wrong.getAttribute('id'));
      }
      if (type === 'gamma') assert.deepEqual(await editor.values(['depth']), { depth: 'auto' });
      if (type === 'idle-color') {
        assert.equal(await editor.tray.getByText('Effect settings').isVisible(), false);
      }
      await photograph(`new-${type}`);
      await editor.cancel();
    }
    if (process.env.SCREENSHOTS) {
      await page.screenshot({ path: path.join(process.env.SCREENSHOTS, 'canvas.png') });
    }
    const others = complaints.filter((id) => !/-(device|path|host)$/.test(id));
    assert.deepEqual([others, editor.problems], [[], []]);
  });

  it('lets nobody in without a login, and a guest only read', async () => {
    const grant = { client_id: 'node-red-admin', grant_type: 'password', scope: 'read' };
    const body = new URLSearchParams({ ...grant, username: 'guest', password: 'any' });
    const { access_token } = await (
      await fetch(`${red.url}auth/token`, { method: 'POST', body })
    ).json();
    const isRefused = async (route, token) => {
      const [method, path] = route.split(' ');
      const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
      const body = method === 'POST' ? '{}' : undefined;
      const { status } = await fetch(`${red.url}glowline/${path}`, { method, headers, body });
      assert.notEqual(status, 404, route);
      return status === 401;
    };

    for (const route of [...READING, ...WRITING]) {
      assert.equal(await isRefused(route, 'nobody'), true, route);
      assert.equal(await isRefused(route, access_token), WRITING.includes(route), route);
    }
  });
});
