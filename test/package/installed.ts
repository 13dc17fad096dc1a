import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, before, it } from 'node:test';
import { ROOT } from '../../scripts/paths';
import { checkMainJob } from '../support/main-job';
import { startNodeRed } from '../support/node-red';

const MANIFEST = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
const TYPES = Object.keys(MANIFEST['node-red'].nodes);
const SCRIPT = `resources/${MANIFEST.name}/editor.js`;

export const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

/** Packing rebuilds dist/, which other tests are using: so it is done in a copy. */
function copySources(target) {
  const files = run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard');
  for (const file of files.trim().split('\n')) {
    if (existsSync(path.join(ROOT, file))) cpSync(path.join(ROOT, file), path.join(target, file));
  }
}

/** The tests of a package in an empty user directory. `publish` gives `npm install`'s arguments. */
export function testInstalled(publish) {
  let folder, userDir, red;
  const get = (route, accept = '*/*') => fetch(red.url + route, { headers: { accept } });

  before(async () => {
    folder = mkdtempSync(path.join(tmpdir(), 'glowline-package-'));
    userDir = path.join(folder, 'user');
    mkdirSync(userDir);
    writeFileSync(path.join(userDir, 'package.json'), '{"private": true}');
    copySources(path.join(folder, 'source'));
    run(
      userDir,
      'npm',
      'install',
      '--prefer-offline',
      '--no-audit',
      ...publish(path.join(folder, 'source')),
    );
    red = await startNodeRed({ userDir });
  });
  after(async () => {
    await red?.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  it('loads every node, with its editor, help, strings and icon', async () => {
    const sets = await (await get(`nodes/${MANIFEST.name}`, 'application/json')).json();
    assert.deepEqual(
      sets.nodes.map(({ types, err }) => err ?? types.join()),
      TYPES,
    );
    for (const type of TYPES) {
      const html = await (await get(`nodes/${MANIFEST.name}/${type}`, 'text/html')).text();
      assert.ok(html.includes(`RED.nodes.registerType("${type}"`), type);
      assert.ok(html.includes(`data-help-name="${type}"`), type);
      const strings = await (await get(`nodes/${MANIFEST.name}/${type}/messages?lng=en-US`)).json();
      assert.equal(strings.field.name, 'Name');
      assert.ok(html.includes(`<script src="${SCRIPT}">`), type);
    }
    const script = await (await get(SCRIPT)).text();
    const icons = [...script.matchAll(/icon: "(glowline-.*?)"/g)].map(([, icon]) => icon);
    assert.deepEqual(icons.sort(), readdirSync(path.join(ROOT, 'icons')).sort());
    for (const icon of icons) {
      const served = await (await get(`icons/${MANIFEST.name}/${icon}`)).text();
      assert.equal(served, readFileSync(path.join(ROOT, 'icons', icon), 'utf8'));
    }
  });

  it('offers the examples, among them one for each node', async () => {
    const offered = await (await get(`library/examples/flows/${MANIFEST.name}`)).json();
    assert.equal(offered.length, readdirSync(path.join(ROOT, 'examples')).length);
    const flows = await Promise.all(
      offered.map(async ({ fn }) =>
        (await get(`library/examples/flows/${MANIFEST.name}/${fn}`)).json(),
      ),
    );
    const used = new Set(flows.flat().map(({ type }) => type));
    assert.deepEqual(
      TYPES.filter((type) => !used.has(type)),
      [],
    );
  });

  it('holds the firmware, as a sketch and as an image', () => {
    for (const file of ['firmware/Glowline/Glowline.ino', 'firmware/images/glowline-uno.hex']) {
      const installed = readFileSync(path.join(userDir, 'node_modules', MANIFEST.name, file));
      assert.deepEqual(installed, readFileSync(path.join(ROOT, file)));
    }
  });

  it('can be imported by a plain Node program, with types', () => {
    const program = `import { parseColor } from '${MANIFEST.name}'; console.log(parseColor('teal').g)`;
    assert.match(run(userDir, process.execPath, '--input-type=module', '-e', program), /128/);
    const types = readFileSync(
      path.join(userDir, 'node_modules', MANIFEST.name, MANIFEST.types),
      'utf8',
    );
    assert.match(types, /parseColor/);
  });

  it('runs the main job', () => checkMainJob(red));
}
