import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, test } from 'node:test';
import { PNG } from 'pngjs';
import { TEMPLATES } from '../../../nodes/effect-generator/editor/script-templates';
import { probe, startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';
import { scriptProcesses } from './processes';

/** Python's start can take this long on a busy machine. */
const PATIENCE = 120_000;

let red;
let folder;
before(async () => {
  red = await startNodeRed();
  folder = path.join(red.userDir, 'glowline-effects');
  mkdirSync(folder);
});
after(() => red.stop());

const flow = (fields, shape = { count: 2 }) => [
  { id: 'layout', type: 'led-layout', ...shape },
  { id: 'fx', type: 'effect-generator', layout: 'layout', wires: [['out']], ...fields },
  { id: 'catch', type: 'catch', wires: [['caught']] },
  probe('out'),
  probe('caught'),
];
const play = (language, script, fields = {}, shape = undefined) =>
  red.deploy(flow({ effect: 'script', language, script, ...fields }, shape));
const drop = (name, content) => writeFileSync(path.join(folder, name), content);
const send = (payload) => red.send('fx', { payload });
const sent = () => red.received('out').map(({ payload }) => payload.toString('hex'));
const shows = (wanted) => until(() => assert.equal(sent().at(-1), wanted), PATIENCE);
const printed = () => red.logs.filter(({ id }) => id === 'fx').map(({ text }) => text);
const prints = (wanted) => until(() => assert.match(printed().join('\n'), wanted), PATIENCE);

async function fails(wanted) {
  await until(() => red.received('caught').length > 0, PATIENCE);
  assert.match(red.received('caught')[0].error.message, wanted);
}

/** The script shows the level as red, the first band as green and the tempo as blue. */
async function hearsMusic(language, script) {
  await play(language, script);
  const measures = { level: 0.5, bands: Array(16).fill(0.25), bpm: 120 };
  await until(async () => {
    await send(measures);
    assert.equal(sent().at(-1), '643278643278');
  }, PATIENCE);
  await shows('release');
}

async function playsTemplate(language) {
  await play(language, TEMPLATES[language], {}, { kind: 'matrix', width: 8, height: 8 });
  await until(() => new Set(sent()).size > 3, PATIENCE);
  assert.equal(red.received('out')[0].payload.length, 192);
  assert.deepEqual(red.complaints(), []);
}

async function writesText(language, prelude) {
  const script = `${prelude}hyperion.imageDrawText(3 - hyperion.imageTextWidth('°'), 0, '°', 1, 2, 3); hyperion.imageShow()`;
  await play(language, script, {}, { kind: 'matrix', width: 3, height: 5, cabling: 'parallel' });
  await shows('000000010203010203'.repeat(2) + '000000'.repeat(9));
}

describe('JavaScript', () => {
  test('it writes text', () => writesText('javascript', ''));

  test('the template plays', () => playsTemplate('javascript'));

  test('it hears the music, and rests after it', () =>
    hearsMusic(
      'javascript',
      `for (;;) {
        const { level, bands, bpm } = hyperion.music();
        hyperion.setColor(200 * level, 200 * bands[0], bpm);
        await sleep(0.02);
      }`,
    ));

  test('an image is mapped onto the layout, and stays when the script ends', async () => {
    const script =
      'hyperion.setImage(4, 1, [10, 0, 0, 21, 0, 0, 0, 0, 2, 0, 0, hyperion.args.blue])';
    await play('javascript', script, { args: '{"blue": 6}' });
    await shows('0f0000000004');
    await until(() => red.status('fx').text === 'script, ended');
  });

  test('neopixel shows its pixels, but not on a blacklisted LED', async () => {
    const json = JSON.stringify([0, 1].map((max) => ({ hmin: 0, hmax: max, vmin: 0, vmax: max })));
    const script = 'neopixel.fill(neopixel.ColorHSV(0)); neopixel.show(); const sleep = 1';
    await play('javascript', script, {}, { kind: 'custom', json });
    await shows('000000ff0000');
  });

  const mistakes = [
    ['\n\nlet 1', /script, line 3: SyntaxError/],
    ['if (true) {\n  1\n', /script, line 2: SyntaxError/],
    ['await sleep(0)\nhyperion.imageSolidFill(1, null, 3)', /line 2: TypeError.*"g" is null/],
    ['setTimeout(() => {\nmissing()\n})\nawait sleep(999)', /line 2: ReferenceError/],
    ['while (true) sleep(1)', /line 1: .*needs "await"/],
  ];
  test("mistakes reach a Catch node with the script's own line", async () => {
    for (const [script, wanted] of mistakes) {
      await play('javascript', script);
      await fails(wanted);
    }
  });

  test('a stop wakes a sleeping script, which sees abort()', async () => {
    await play(
      'javascript',
      'const nap = sleep(1e9); hyperion.setColor(1, 1, 1); await nap; console.log(hyperion.abort())',
    );
    await shows('010101010101');
    await send('stop');
    await prints(/script: true/);
  });

  test('floods of frames and of text are thinned, and the last frame arrives', async () => {
    const script = `for (let i = 0; i < 2e5; i++) { hyperion.setColor(i & 255, i >> 8 & 255, 0); console.log('x') }
      hyperion.setColor(1, 2, 3)`;
    await play('javascript', script);
    await shows('010203010203');
    assert.ok(sent().length < 2000);
    assert.ok(
      sent().every((frame) => frame.slice(0, 6) === frame.slice(6)),
      'no frame is torn',
    );
    assert.equal(printed().length, 101);
  });

  test('an endless loop gives way to the next script', async () => {
    drop('next.js', 'hyperion.setColor(2, 2, 2)');
    await play('javascript', 'hyperion.setColor(1, 1, 1); for (;;);');
    await shows('010101010101');
    await send('next');
    await shows('020202020202');
  });

  const hogs = {
    'typed arrays': 'for (const all = []; ; ) all.push(new Uint8Array(1e7).fill(1))',
    'one huge allocation': 'new Array(3e7).fill(0.5).concat(new Array(3e7).fill(0.5))',
  };
  for (const [kind, script] of Object.entries(hogs)) {
    test(`runaway memory in ${kind} ends only the script`, async () => {
      await play('javascript', `${script}; await sleep(999)`);
      await fails(/out of memory/);
      await send({ effect: 'solid', args: { color: 'blue' } });
      await shows('0000ff0000ff');
    });
  }

  test('a flood of commands starts only a few processes', async () => {
    await play('javascript', 'hyperion.setColor(hyperion.args.red ?? 0, 0, 0); await sleep(999)');
    const seen = new Set();
    for (let red = 1; red <= 100; red++) {
      await send({ effect: 'script', args: { red }, transition: 0 });
      if (red % 20 === 0) scriptProcesses().forEach((pid) => seen.add(pid));
    }
    await shows('640000640000');
    assert.ok(seen.size < 10, `${seen.size} processes`);
  });

  test('a message supplies neither code nor a path', async () => {
    writeFileSync(path.join(red.userDir, 'outside.js'), 'hyperion.setColor(9, 9, 9)');
    await play('javascript', 'hyperion.setColor(1, 1, 1)', { autostart: false });
    assert.match(String(await send('../outside')), /There is no effect/);
    await send({ effect: 'script', script: 'hyperion.setColor(9, 9, 9)' });
    await send('start');
    await shows('010101010101');
    assert.ok(!sent().includes('090909090909'));
  });
});

describe('Python', () => {
  test('the template plays', () => playsTemplate('python'));

  test('it writes text', () => writesText('python', 'import hyperion; '));

  test('it hears the music, and rests after it', () =>
    hearsMusic(
      'python',
      `import hyperion, time
while True:
    music = hyperion.music()
    hyperion.setColor(int(200 * music["level"]), int(200 * music["bands"][0]), music["bpm"])
    time.sleep(0.02)`,
    ));

  test("a pair of files plays by name, with the message's arguments over its own", async () => {
    await red.deploy(flow({ autostart: false }));
    drop('dot.png', PNG.sync.write({ width: 1, height: 1, data: Buffer.of(7, 8, 9, 255) }));
    drop('broken.json', '{');
    drop(
      'pair.json',
      '{"name": "My pair", "script": "pair.py", "args": {"file": ":dot.png", "n": 1}}',
    );
    drop(
      'pair.py',
      `import hyperion, time
frame, = hyperion.getImage(hyperion.args['file'])
hyperion.setColor(frame['imageData'] + bytearray((hyperion.args['n'], 0, 0)))
while not hyperion.abort(): time.sleep(3600)`,
    );
    assert.equal(await send({ effect: 'my pair', args: { n: 5 } }), undefined);
    await shows('070809050000');
    assert.deepEqual(red.complaints(), [
      'broken.json ends too soon. Copy it again, up to its last bracket.',
    ]);
  });

  test('values and errors have the types that Hyperion gives them', async () => {
    const script = `import hyperion
hyperion.imageSetPixel(0, 0, 1, 2, 3)
try: hyperion.imageShow(4)
except IndexError: print(hyperion.args, hyperion.imageGetPixel(0, 0), hyperion.imageMinSize(1, 1), end='')`;
    const args = '{"a": 1.0, "b": [0.5, null, true]}';
    await play('python', script, { args }, { kind: 'matrix', width: 3, height: 2 });
    await prints(/script: {'a': 1, 'b': \[0.5, None, True\]} \(1, 2, 3\) \(3, 2\)$/);
  });

  test("mistakes give the script's own line", async () => {
    await play('python', 'x = 1\n  y = 2');
    await fails(/script, line 2: IndentationError/);
    await play('python', 'import hyperion\ndef f():\n  hyperion.setColor(0, 0, 300)\nf()');
    await fails(/script, line 3: OverflowError: hyperion.setColor: "b" is 300/);
  });

  test("the next effect gets the same interpreter, without the last one's variables", async () => {
    const script = `import sys, time
sys.runs = getattr(sys, 'runs', 0) + 1
print('run', sys.runs, 'mark' in globals())
mark = 1`;
    await play('python', script);
    await until(() => red.status('fx').text === 'script, ended', PATIENCE);
    await send('script');
    await prints(/run 1 False\nscript: run 2 False/);
  });

  test('runaway memory ends only the script', async () => {
    await play('python', 'all = []\nwhile True: all.append(bytearray(10 ** 7))');
    await fails(/out of memory/);
  });
});

test('no process is left once the nodes are gone', async () => {
  await play('javascript', 'hyperion.setColor(1, 1, 1); await sleep(999)');
  await shows('010101010101');
  assert.notDeepEqual(scriptProcesses(), []);
  await red.deploy([]);
  await until(() => assert.deepEqual(scriptProcesses(), []), PATIENCE);
});

test('the lamp plays a script of the folder, under presence and brightness', async () => {
  drop('Porch glow.js', 'hyperion.setColor(200, 100, 0); await sleep(999);');
  const lamp = { type: 'idle-color', presence: true, offDelay: 0, fade: 0, brightness: 50 };
  await red.deploy(flow({ ...lamp, look: 'effect', effect: 'porch-glow' }));
  await shows('000000'.repeat(2));
  await send({ occupancy: true });
  await shows('643200'.repeat(2));
  await send({ brightness: 255 });
  await shows('c86400'.repeat(2));
  await send({ occupancy: false });
  await shows('000000'.repeat(2));
});
