import assert from 'node:assert/strict';
import { test } from 'node:test';
import { configurePico, deepFrame, picoSettingsBytes, picoWith } from '../../../sim/pico/host';
import {
  ask,
  COMMAND,
  commandLine,
  configure,
  crc16,
  settingsBytes,
  storeScene,
  uint16,
} from '../../../sim/uno/host';
import { assertBetween, picture } from '../board';
import { assertTiming, identify, powerCycle } from './board';

const OLD = { strands: [5, 0, 7], gamma: 2.2, peak: [1, 2, 3], blend: true, idleTimeout: 7 };
const NEW = { strands: [1, 2, 3, 4, 5, 6, 7, 8], order: 'BRG', maxCurrent: 900 };

/** Sends the command, and cuts the power so long after the flash has begun to be erased. */
function cutDuring(pico, line, milliseconds) {
  const { erasures } = pico.flash;
  pico.send(line);
  pico.runUntil(() => pico.flash.erasures > erasures);
  pico.run(milliseconds);
  powerCycle(pico);
}

test('settings outlast the power and a new image, and are written only when they change', () => {
  const pico = picoWith();
  assert.deepEqual(identify(pico).settings, picoSettingsBytes({}));
  for (const settings of [OLD, NEW, NEW, OLD]) configurePico(pico, settings);
  assert.equal(pico.flash.erasures, 3);
  const reloaded = picoWith(undefined, { flash: pico.flash.memory });
  assert.deepEqual(identify(reloaded).settings, picoSettingsBytes(OLD));
});

test('wrong settings are refused, and a host that knows no strands leaves them as they are', () => {
  const pico = picoWith(OLD);
  const refused = [
    picoSettingsBytes({ strands: [4000, 1] }),
    picoSettingsBytes({ strands: [65535, 2], ledCount: 1 }),
    picoSettingsBytes({ strands: [5], ledCount: 0 }),
    picoSettingsBytes({ gamma: 0.9 }),
    picoSettingsBytes({ gamma: 4.1 }),
    picoSettingsBytes({ strip: 'apa102' }),
    picoSettingsBytes({}).with(-1, 2),
    picoSettingsBytes({}).slice(0, -1),
    settingsBytes({ ledCount: 13 }),
  ];
  for (const bytes of refused) assert.equal(ask(pico, COMMAND.setSettings, bytes).status, 2);
  assert.deepEqual(identify(pico).settings, picoSettingsBytes(OLD));

  configure(pico, { ledCount: 12, idleTimeout: 99 });
  assert.deepEqual(identify(pico).settings, picoSettingsBytes({ ...OLD, idleTimeout: 99 }));
});

test('a power cut at any point of a write leaves the old settings or the new, and the scene', () => {
  const pico = picoWith(NEW);
  storeScene(pico, picture(12));
  configurePico(pico, OLD);
  // Erasing takes 45 ms, and programming 6.4.
  for (const time of [0, 20, 44, 46, 50.9, 52]) {
    cutDuring(pico, commandLine(COMMAND.setSettings, picoSettingsBytes(NEW)), time);
    const { settings, sceneCrc } = identify(pico);
    assert.deepEqual(settings, picoSettingsBytes(time < 52 ? OLD : NEW), `at ${time} ms`);
    assert.equal(sceneCrc, crc16(picture(12)));
  }
});

test('a copy that has lost a bit gives way to the one before it', () => {
  const pico = picoWith(OLD);
  const before = pico.flash.memory.slice();
  configurePico(pico, NEW);
  const written = pico.flash.memory.findIndex((byte, at) => byte !== before[at]);
  pico.flash.memory[written + 3000] ^= 1;
  powerCycle(pico);
  assert.deepEqual(identify(pico).settings, picoSettingsBytes(OLD));
});

test('a scene of 4,000 LEDs is stored in time, and a power cut never leaves half of one', () => {
  const pico = picoWith({ strands: Array(8).fill(500), idleScene: 'stored' });
  const scene = picture(4000);
  storeScene(pico, scene);

  const changed = Buffer.from(scene)
    .fill(7, 0, 3)
    .fill(7, 3 * 3999);
  const commit = commandLine(COMMAND.commitScene, [...uint16(4000), ...uint16(crc16(changed))]);
  const writeEnds = () => {
    for (const led of [0, 3999]) ask(pico, COMMAND.writeScene, [...uint16(led), 7, 7, 7]);
  };
  // In the first of its two sectors, and in the second.
  for (const [time, leds] of [
    [20, 4000],
    [80, 0],
  ]) {
    writeEnds();
    cutDuring(pico, commit, time);
    assert.equal(identify(pico).sceneLeds, leds);
  }

  writeEnds();
  const start = pico.now;
  pico.send(commit);
  pico.runUntil(() => pico.read().includes('#8500'));
  assertBetween(pico.now - start, 45, 250, 'time to commit');
  powerCycle(pico);
  assert.equal(identify(pico).sceneCrc, crc16(changed));
});

test('worn-out flash is reported, and the old settings hold', () => {
  const pico = picoWith(OLD);
  pico.flash.isWornOut = true;
  assert.equal(ask(pico, COMMAND.setSettings, picoSettingsBytes(NEW)).status, 3);
  assert.deepEqual(identify(pico).settings, picoSettingsBytes(OLD));
});

test('dithering goes on without a gap while flash is written', () => {
  const settings = { strands: [40, 40] };
  const pico = picoWith(settings);
  pico.send(deepFrame(Array(240).fill(20_000)));
  configurePico(pico, { ...settings, idleTimeout: 1 });
  assertTiming(pico.refreshes);
  assertBetween(pico.refreshes.length, 30, 40, 'refreshes');
  for (const [frame] of pico.refreshes.slice(1)) assertBetween(frame.timing.latch, 300, 310);
});
