// Script processes, without Node-RED around them.
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Pool } from '../../../lib/effects/scripts/pool';
import { Scripts } from '../../../lib/effects/scripts/scripts';
import { stripLayout } from '../../../lib/layout/layout';
import { FOR_NODE } from '../../../scripts/build-runtime';
import { ROOT } from '../../../scripts/paths';
import { until } from '../../support/until';
import { isAlive, scriptProcesses } from './processes';

/** The script engine as it is built, in a folder with every dependency but Pyodide. */
const root = mkdtempSync(path.join(tmpdir(), 'glowline-no-python-'));
const engine = path.join(root, 'dist/scripts.js');
buildSync({ ...FOR_NODE, entryPoints: ['lib/effects/scripts/scripts.ts'], outfile: engine });
const dependencies = ['pngjs', 'omggif', 'jsonc-parser', 'color-convert', 'color-name'];
for (const part of ['dist/child', ...dependencies.map((name) => `node_modules/${name}`)]) {
  cpSync(path.join(ROOT, part), path.join(root, part), { recursive: true });
}
after(() => rmSync(root, { recursive: true }));

/** A program that starts one script, and prints what becomes of it. */
const host = (language, script) => `
  const { Scripts } = require(${JSON.stringify(engine)});
  const run = new Scripts('.', console)
    .inline('${language}', ${JSON.stringify(script)})
    .start({ layout: ${JSON.stringify(stripLayout(1))}, args: {} });
  run.ended.subscribe(() => console.log('ended'));
  run.failed.subscribe((error) => console.log(error.message));`;

function start(script) {
  const printed = [];
  const pools = { javascript: new Pool('javascript', { grace: 100, linger: 100 }) };
  const scripts = new Scripts('.', { log: (text) => printed.push(text) }, true, pools);
  const run = scripts.inline('javascript', script).start({ layout: stripLayout(1), args: {} });
  return { run, printed };
}

test('a stuck script does not outlive a parent that is killed', async (t) => {
  const program = host('javascript', 'console.log("stuck"); for (;;);');
  const parent = spawn(process.execPath, ['-e', program]);
  t.after(() => parent.kill('SIGKILL'));
  await once(parent.stdout, 'data');
  const [child] = scriptProcesses(parent.pid);
  assert.ok(isAlive(child));
  parent.kill('SIGKILL');
  await until(() => !isAlive(child));
});

test('a stuck script is killed when it is stopped', async () => {
  const { run } = start('hyperion.setColor(1, 2, 3); for (;;);');
  await until(() => run.frame() !== undefined);
  const [child] = scriptProcesses();
  assert.ok(isAlive(child));
  run.stop();
  await until(() => !isAlive(child));
  assert.deepEqual([...run.frame().data], [1, 2, 3]);
});

test('a paused script stands still until it is resumed', async (t) => {
  const { run } = start('for (let red = 0; ; red++) hyperion.setColor(red & 255, 0, 0)');
  t.after(() => run.stop());
  await until(() => run.frame() !== undefined);
  run.pause();
  const held = await until(async () => {
    const before = run.frame();
    await sleep(300);
    return run.frame() === before && before;
  });
  run.resume();
  await until(() => run.frame() !== held);
});

test('a process that is killed from outside fails its effect', async () => {
  await until(() => scriptProcesses().length === 0);
  const { run, printed } = start('console.log("begun"); await sleep(999)');
  const failure = new Promise((resolve) => run.failed.subscribe(resolve));
  await until(() => printed.length > 0);
  process.kill(scriptProcesses()[0], 'SIGTERM');
  assert.equal((await failure).message, 'script: its process ended with SIGTERM');
});

test('without Pyodide, JavaScript works and Python says what to do', async () => {
  // That each program ends by itself shows that an idle process holds nothing open.
  const outcomeOf = async (language) => {
    const options = { env: { ...process.env, NODE_PATH: '' } };
    return (await promisify(execFile)(process.execPath, ['-e', host(language, '1')], options))
      .stdout;
  };
  assert.equal(await outcomeOf('javascript'), 'ended\n');
  assert.match(await outcomeOf('python'), /Run "npm install pyodide"/);
});
