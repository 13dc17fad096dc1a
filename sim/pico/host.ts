/** What a Pico adds to the host's side of docs/firmware-protocol.md. The rest is the Uno's. */
import { ask, awaFrame, COMMAND, settingsBytes, uint16, type BoardSettings } from '../uno/host';
import { Pico, type PicoOptions } from './pico';
import { STRANDS } from './pins';

export const BOOT_LOADER_COMMAND = 8;

export interface PicoSettings extends BoardSettings {
  /** Their lengths, from GP2 on. `ledCount` defaults to their sum. */
  strands: number[];
  gamma: number;
  peak: number[];
  blend: boolean;
}

/** @param values R, G and B of each LED, from 0 to 65535. */
export function deepFrame(values: ArrayLike<number>): Buffer {
  const frame = awaFrame(Buffer.from(Uint16Array.from(values).buffer).swap16());
  const [high, low] = uint16(values.length / 3 - 1);
  frame.set([...Buffer.from('Aw2'), high, low, high ^ low ^ 0x55]);
  return frame;
}

export function picoSettingsBytes(settings: Partial<PicoSettings>): number[] {
  const { strands = [], gamma = 1, peak = [255, 255, 255], blend = false } = settings;
  const ledCount = strands.reduce((sum, length) => sum + length, 0);
  return [
    ...settingsBytes({ ledCount, ...settings }),
    ...Array.from({ length: STRANDS }, (_, strand) => uint16(strands[strand] ?? 0)).flat(),
    Math.round(gamma * 10),
    ...peak,
    Number(blend),
  ];
}

/** Settings that are left out become those of a blank board. */
export function configurePico(pico: Pico, settings: Partial<PicoSettings>): void {
  const { status } = ask(pico, COMMAND.setSettings, picoSettingsBytes(settings));
  if (status !== 0) throw new Error(`The settings were refused with status ${status}`);
}

/** A running board with its port open, which has these settings stored, and strips to match. */
export function picoWith(settings?: Partial<PicoSettings>, options: PicoOptions = {}): Pico {
  const pico = new Pico({ strip: { type: settings?.strip, order: settings?.order }, ...options });
  pico.drain();
  if (settings) configurePico(pico, settings);
  return pico;
}
