import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { after, before, describe, it } from 'node:test';
import { ROOT, TYPESCRIPT } from '../../scripts/paths';
import { openPage } from '../support/editor';
import { needs } from '../support/needs';
import { until } from '../support/until';

function startDemo(port) {
  const child = spawn(process.execPath, ['--require', TYPESCRIPT, 'demo/main.ts'], {
    cwd: ROOT,
    env: { ...process.env, PORT: port },
  });
  const demo = { child, output: '', ended: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => (demo.output += text));
  return demo;
}

describe('the demo', () => {
  let demo, url;
  before(async () => {
    demo = startDemo('0');
    url = await until(() => /Demo page +(\S+)/.exec(demo.output)[1], 120_000);
  });
  after(() => demo.child.kill('SIGKILL'));

  it('shows film, lamp, music and darkness on both devices', needs('chromium'), async (t) => {
    const { page, problems, close } = await openPage(url);
    t.after(close);
    const colors = async (device) =>
      new Set(
        await page
          .locator(`#${device} i`)
          .evaluateAll((leds) => leds.map((led) => led.style.color)),
      );
    const bothShow = (check) =>
      until(async () => check(await colors('uno')) && check(await colors('wled')));

    await bothShow((shown) => shown.size > 20);
    await page.getByRole('button', { name: 'Somebody', pressed: false }).click();
    await page.getByRole('button', { name: 'film', pressed: true }).click();
    await bothShow((shown) => shown.size === 1 && /^rgb\(255, 1\d\d, \d+\)$/.test([...shown][0]));
    await page.getByRole('button', { name: 'Music', pressed: false }).click();
    await bothShow((shown) => shown.size > 10);
    await page.getByRole('button', { name: 'Music', pressed: true }).click();
    await page.getByRole('button', { name: 'Somebody', pressed: true }).click();
    await bothShow((shown) => shown.size === 1 && shown.has('rgb(0, 0, 0)'));
    await page.getByRole('button', { name: 'film', pressed: false }).click();
    await bothShow((shown) => shown.size > 20);
    assert.deepEqual(problems, []);
  });

  it('says plainly that its port is busy', async () => {
    const second = startDemo(new URL(url).port);
    assert.deepEqual(await second.ended, [1, null]);
    assert.match(second.output, /^Port \d+ is in use.*PORT=\d+ npm start\n$/);
  });

  it('ends on Ctrl-C', async () => {
    demo.child.kill('SIGINT');
    assert.deepEqual(await demo.ended, [0, null]);
    await assert.rejects(fetch(url));
  });
});
