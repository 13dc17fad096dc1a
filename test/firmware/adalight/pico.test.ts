import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { frameOf } from '../../../lib/frame/frame';
import { deepFrame, picoSettingsBytes, picoWith } from '../../../sim/pico/host';
import { ask, COMMAND } from '../../../sim/uno/host';
import { Uno } from '../../../sim/uno/uno';
import { filled, Lockstep } from '../../unit/adalight/lockstep';

async function connected(stored, fields = {}) {
  const pico = picoWith(stored);
  const rig = new Lockstep(pico);
  rig.resetsOnOpen = false;
  const device = await rig.connect({ bootDelay: 0, ...fields });
  const frames = () => rig.written.filter((bytes) => bytes[0] === 0x41);
  const showLevels = (levels) => device.layer.apply({ kind: 'frame', frame: frameOf(levels) });
  return { pico, rig, device, frames, showLevels };
}

describe('with a Pico', () => {
  test('16-bit levels leave once, limited and reordered, and the board dithers them', async () => {
    const fields = { colorOrder: 'BGR', maxCurrent: 20 };
    const { pico, rig, frames, showLevels } = await connected({ strands: [1] }, fields);
    showLevels(Uint16Array.of(0, 0, 257 * 2.5));
    await rig.run(5);
    pico.takeRefreshes();
    await rig.run(60);
    assert.deepEqual(frames(), [deepFrame([642, 0, 0])]);
    const reds = pico.refreshes.map(([strand]) => strand.pixels[0]);
    assert.deepEqual(new Set(reds), new Set([2, 3]));

    showLevels(Uint16Array.of(0, 65535, 65535));
    await rig.run(5);
    assert.deepEqual(frames()[1], deepFrame([32767, 32767, 0]));
  });

  test("its gamma, which is for other hosts, leaves a flow's colours alone", async () => {
    for (const dither of [true, false]) {
      const { pico, rig, device } = await connected({ strands: [2], gamma: 2.2 }, { dither });
      device.show('#804010');
      await rig.until(() => pico.pixels.equals(filled(2, [128, 64, 16])), 100);
    }
  });

  test('frames are paced by what the board says, whatever the baud rate', async () => {
    const strands = Array(8).fill(100);
    const { pico, rig, device, frames } = await connected({ strands }, { baudRate: 9600 });
    await rig.run(100, () => device.show(filled(800, [1, 2, 3])));
    await rig.run(10);
    assert.ok(frames().length >= 15, `${frames().length} frames`);
    assert.equal(pico.host.backlog, 0);
  });

  test('its settings are written, and those left empty kept', async () => {
    const fields = {
      boardStrands: '3, 0 2',
      boardGamma: 2.2,
      boardPeakGreen: 200,
      boardBlend: true,
    };
    const { pico, device } = await connected({ strands: [9], peak: [1, 2, 3] }, fields);
    const { results } = ask(pico, COMMAND.identify);
    assert.deepEqual(
      [...results.subarray(21, 38), ...results.subarray(44, 65)],
      picoSettingsBytes({ strands: [3, 0, 2], gamma: 2.2, peak: [1, 200, 3], blend: true }),
    );
    assert.deepEqual([device.link.ledCount, device.complaints()], [5, []]);
  });

  test('an LED count does not replace its strands', async () => {
    const { device } = await connected({ strands: [3, 2] }, { boardLedCount: 9 });
    assert.match(device.complaints().join(), /not written.*strands have 5 LEDs/);
  });

  test('the test pattern opens each strand with its number in red', async () => {
    const { pico, rig, device } = await connected({ strands: [8, 0, 9] });
    device.stage.showTestPattern();
    await rig.run(10);
    const colors = (pixels) => pixels.toString('hex').match(/.{6}/g) ?? [];
    const reds = pico.strands.map((pixels) => colors(pixels).filter((hex) => hex === '600000'));
    assert.deepEqual(
      reds.map(({ length }) => length),
      [1, 0, 3, 0, 0, 0, 0, 0],
    );
  });
});

test('an Uno is not given strands', async () => {
  const device = await new Lockstep(new Uno()).connect({ boardStrands: '3, 2' });
  assert.match(device.complaints().join(), /not written.*one output/);
});
