import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { buildFirmware, SKETCH_FOLDER, UNO_IMAGE } from '../../scripts/firmware';
import {
  adaFrame,
  awaFrame,
  COMMAND,
  commandLine,
  configure,
  START_TIME,
  storeScene,
} from '../../sim/uno/host';
import { Uno } from '../../sim/uno/uno';
import { needs } from '../support/needs';
import {
  assertBetween,
  assertOneWireTiming,
  boardWith,
  identify,
  noise,
  picture,
  show,
} from './board';

describe('builds', needs('avr'), () => {
  test('the bundled image is what the source builds, and leaves room for the stack', async () => {
    const { image, ramBytes, warnings } = await buildFirmware('uno');
    assert.deepEqual(warnings, []);
    assert.ok(image === readFileSync(UNO_IMAGE, 'ascii'), 'Stale image: run `npm run firmware`');

    const uno = boardWith();
    const spare = uno.memory.subarray(0x100 + ramBytes, -60).fill(0xc5);
    storeScene(uno, picture(20));
    for (const strip of ['ws2812', 'sk6812', 'apa102'] as const) {
      configure(uno, {
        strip,
        ledCount: 20,
        idleScene: 'stored',
        maxCurrent: 100,
        baud: 1_000_000,
      });
      const commands = [COMMAND.identify, COMMAND.idleNow].map((code) => commandLine(code));
      show(uno, awaFrame(picture(20)), ...commands, 'AdaAda', noise(5000));
    }
    const untouched = spare.findIndex((byte) => byte !== 0xc5);
    assertBetween(untouched, 40, spare.length, 'RAM that the stack never reached');
  });

  test('LED_COUNT and BAUD_RATE set what a blank board uses', async () => {
    const { image } = await buildFirmware('uno', { LED_COUNT: 100, BAUD_RATE: 500000 });
    const uno = new Uno({ image, baud: 500_000 });
    uno.run(START_TIME);
    assert.equal(uno.read().toString(), 'Ada\n');
    assert.deepEqual(show(uno, adaFrame(picture(120))), [picture(100)]);
    assertOneWireTiming(uno);
    assert.deepEqual(identify(uno).settings.slice(0, 2), [0, 100]);
  });

  for (const [board, ram] of [
    ['mega', 8192],
    ['leonardo', 2560],
  ] as const) {
    test(`it builds for the ${board} without a warning`, async () => {
      const { ramBytes, flashBytes, warnings } = await buildFirmware(board);
      assert.deepEqual(warnings, []);
      assertBetween(ram - ramBytes, 200, ram, 'RAM for the stack');
      assertBetween(flashBytes, 1, 28 * 1024, 'flash');
    });
  }
});

test('the portable core survives fuzzing under sanitizers', needs('g++'), (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'glowline-fuzz-'));
  t.after(() => rmSync(folder, { recursive: true }));
  const [source, harness, program] = [
    join(SKETCH_FOLDER, 'src'),
    join(__dirname, 'fuzz'),
    join(folder, 'fuzz'),
  ];
  // As one unit, the standard headers are compiled only once.
  const input = [join(source, 'core'), harness]
    .flatMap((from) => readdirSync(from).map((name) => join(from, name)))
    .filter((file) => file.endsWith('.cpp'))
    .map((file) => `#include "${file}"\n`)
    .join('');
  const flags =
    '-std=c++11 -g -Wall -Wextra -fsanitize=address,undefined -fno-sanitize-recover=all';
  const traits = `-DGLOWLINE_TRAITS="${join(harness, 'traits.h')}"`;
  execFileSync('g++', [...flags.split(' '), `-I${source}`, traits, '-xc++', '-', '-o', program], {
    input,
  });

  const { SEED = '2812', FUZZ_ROUNDS = '300' } = process.env;
  const report = execFileSync(program, [SEED, FUZZ_ROUNDS], { encoding: 'utf8' });
  assertBetween(parseInt(report), Number(FUZZ_ROUNDS), Infinity, 'frames checked');
});
