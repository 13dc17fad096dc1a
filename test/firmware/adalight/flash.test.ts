import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { readBundledImage } from '../../../lib/adalight/flash/bundled-image';
import { flash } from '../../../lib/adalight/flash/flash';
import { parseAddress } from '../../../lib/adalight/port/address';
import { Uno } from '../../../sim/uno/uno';
import { oldNanoBootloader, optiboot } from '../../support/bootloaders';
import { needs } from '../../support/needs';
import { filled, Lockstep, PATH } from '../../unit/adalight/lockstep';

/** Three pages that do nothing. */
const SMALL_IMAGE = Buffer.alloc(300, Buffer.of(0xfe, 0xcf));

function blankBoard(bootloader) {
  const uno = new Uno({ image: '', bootloader });
  const rig = new Lockstep(uno);
  const write = (image, report = () => {}) =>
    rig.finish(flash(parseAddress(PATH), image, rig.system, report), 30_000);
  const holds = (image) => image.equals(uno.flash.subarray(0, image.length));
  return { uno, rig, write, holds };
}

describe('flashing through the real bootloaders', needs('avr'), () => {
  test('an interrupted flash runs nothing, and a retry gives a working board', async () => {
    const { uno, rig, write, holds } = blankBoard(optiboot());
    const image = await readBundledImage();
    const pullPlug = ({ fraction }) => fraction > 0.05 && rig.unplug();
    await assert.rejects(write(image, pullPlug), /is gone.*incomplete.*flash it again/);
    uno.cutPower();
    uno.powerOn();
    uno.read();
    uno.run(100);
    assert.deepEqual([uno.flash[0], uno.flash[1], uno.read().length], [0xff, 0xcf, 0]);

    rig.refusal = undefined;
    const reports = [];
    await write(image, (progress) => reports.push(progress));
    assert.ok(holds(image));
    const steps = new Set(reports.map(({ step }) => step));
    assert.deepEqual([...steps], ['waking', 'writing', 'verifying']);
    assert.ok(reports.every(({ fraction }, at) => fraction >= (reports[at - 1]?.fraction ?? 0)));

    rig.resetsOnOpen = false;
    const device = await rig.connect({ ledCount: 3 });
    device.show('red');
    await rig.until(() => uno.pixels.equals(filled(3, [255, 0, 0])));
  });

  test('an old Nano is found at its own speed', async () => {
    const { rig, write, holds } = blankBoard(oldNanoBootloader());
    await write(SMALL_IMAGE);
    assert.ok(holds(SMALL_IMAGE));
    assert.deepEqual([rig.opens.at(-1).baudRate, rig.isOpen], [57_600, false]);
  });

  test('noise in the first answers costs only another attempt', async () => {
    const { rig, write, holds } = blankBoard(optiboot());
    const flashing = write(SMALL_IMAGE);
    const ENTER_PROGRAMMING = 0x50;
    rig.written.push = (bytes) => {
      if (rig.opens.length === 1 && bytes[0] === ENTER_PROGRAMMING) rig.receive('?');
      return 0;
    };
    await flashing;
    assert.ok(holds(SMALL_IMAGE) && rig.opens.length > 1);
  });

  test('another chip is not written to', async () => {
    const { uno, write } = blankBoard(optiboot({ signature: [0x1e, 0x94, 0x06] }));
    const before = uno.flash.slice();
    await assert.rejects(write(SMALL_IMAGE), /signature is 1e9406.*nothing was written/);
    assert.deepEqual(uno.flash, before);
  });

  test('a page that does not keep its bytes is noticed', async () => {
    const { uno, write } = blankBoard(optiboot());
    const spoil = ({ step }) => step === 'verifying' && (uno.flash[130] = 0);
    await assert.rejects(write(SMALL_IMAGE, spoil), /page at 128 does not read back(?!.*incompl)/);
  });

  test('firmware that could not be read back is not called incomplete', async () => {
    const { rig, write, holds } = blankBoard(optiboot());
    const pullPlug = ({ step }) => step === 'verifying' && rig.unplug();
    await assert.rejects(
      write(SMALL_IMAGE, pullPlug),
      /is gone.*written, but could not be checked/,
    );
    assert.ok(holds(SMALL_IMAGE));
  });

  test('a computer so busy that the bootloader gives up only has to start again', async () => {
    const { uno, rig, write, holds } = blankBoard(optiboot());
    const stall = ({ fraction }) => fraction > 0.1 && rig.opens.length === 1 && uno.run(1500);
    await write(SMALL_IMAGE, stall);
    assert.ok(holds(SMALL_IMAGE) && rig.opens.length > 1);
  });

  test('a board that dies in mid-flash is given up', async () => {
    const { uno, rig, write } = blankBoard(optiboot());
    const die = ({ step }) => step === 'writing' && uno.cutPower();
    await assert.rejects(write(SMALL_IMAGE, die), /stopped answering/);
    assert.equal(rig.isOpen, false);
  });

  test('with no bootloader, both speeds are tried before giving up', async () => {
    const { uno, rig, write } = blankBoard(undefined);
    uno.cutPower();
    await assert.rejects(write(SMALL_IMAGE), /No bootloader answered/);
    assert.deepEqual(
      new Set(rig.opens.map(({ baudRate }) => baudRate)),
      new Set([115_200, 57_600]),
    );
  });

  test('an image that would reach the bootloader is refused', async () => {
    const { rig, write } = blankBoard(undefined);
    await assert.rejects(write(Buffer.alloc(30_721)), /30721 bytes/);
    assert.deepEqual(rig.opens, []);
  });
});
