import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { ask, COMMAND, eepromWith, START_TIME, type BoardSettings } from '../../sim/uno/host';
import { Uno } from '../../sim/uno/uno';

/** A running board that has these settings stored, with a strip to match. */
export function boardWith(settings: Partial<BoardSettings> = {}) {
  const strip = { type: settings.strip, order: settings.order };
  const uno = new Uno({ eeprom: eepromWith(settings), strip });
  uno.run(START_TIME);
  return uno;
}

/** The same for the same seed. */
export function noise(length: number, seed: number | string = 0) {
  return createHash('shake128', { outputLength: length }).update(String(seed)).digest();
}

export const picture = (leds: number, seed: number | string = 0) => noise(leds * 3, seed);

export const solid = (leds: number, color: number[]) =>
  Buffer.alloc(leds * color.length, Buffer.from(color));

/** Sends each part straight after the other, and gives the pictures that reach the strip. */
export function show(uno: Uno, ...parts: (Uint8Array | string)[]) {
  uno.takeFrames();
  for (const part of parts) uno.send(part);
  uno.drain(35);
  return uno.frames.map(({ pixels }) => pixels);
}

export function counters(uno: Uno) {
  const { results } = ask(uno, COMMAND.counters);
  const names = ['uptime', 'shown', 'skipped', 'rejected', 'stalled', 'overflows'];
  return Object.fromEntries(names.map((name, index) => [name, results.readUInt32BE(index * 4)]));
}

export function identify(uno: Uno) {
  const { results } = ask(uno, COMMAND.identify);
  return {
    limits: results.subarray(0, 14),
    period: (leds: number) => (results.readUInt16BE(14) + results[16] * leds) / 1000,
    sceneLeds: results.readUInt16BE(17),
    sceneCrc: results.readUInt16BE(19),
    settings: [...results.subarray(21, 38)],
  };
}

export function powerCycle(uno: Uno) {
  uno.cutPower();
  uno.powerOn();
  uno.run(START_TIME);
}

export function assertBetween(value: number, min: number, max: number, what = 'value') {
  assert.ok(value >= min && value <= max, `${what} is ${value}, not from ${min} to ${max}`);
}

/** Holds every frame so far to the limits of both old and new WS2812 and SK6812 parts. */
export function assertOneWireTiming({ frames }: Uno) {
  assert.notEqual(frames.length, 0);
  for (const { timing, strayBits } of frames) {
    assert.equal(strayBits, 0);
    assert.ok(timing.zeroHigh.min >= 0.3 && timing.zeroHigh.max <= 0.45, 'width of a zero');
    assert.ok(timing.oneHigh.min >= 0.7 && timing.oneHigh.max <= 0.75, 'width of a one');
    assertBetween(timing.bit.min, 1.25, 1.25, 'shortest bit');
    assertBetween(timing.gap.max, 0.5, 4.9, 'longest gap');
    assertBetween(timing.latch, 300, Infinity, 'latch');
  }
}
