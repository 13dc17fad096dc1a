import { setTimeout as sleep } from 'node:timers/promises';
import type { VirtualWled } from '../../sim/wled/virtual-wled';
import { BOARD_LEDS, type Devices, SCRIPT_LEDS } from './devices';
import { LAMP_COLOR } from './flow';
import type { NodeRedProcess } from './node-red-process';
import { poll } from './poll';
import { COUNTERS } from './scripts';

/** One strip, or part of one. */
export interface View {
  readonly name: string;
  readonly isMoving: boolean;
  /** What it shows now, if that is right. */
  look(): Buffer | undefined | Promise<Buffer | undefined>;
}

/** A moving picture is back once this many different right ones have been seen. */
const PROOF_OF_MOTION = 3;
/** Long enough for the frame in a preview to reach its device. */
const TRAVEL_TIME = 30;
const GAMMA = Array.from({ length: 256 }, (_, value) => Math.round(255 * (value / 255) ** 2.6));

/** Waits, sending nothing, until all show the right picture. Names those that do not. */
export function wrongPictures(views: readonly View[], patience: number): Promise<string[]> {
  const seen = new Map(views.map((view) => [view, new Set<string>()]));
  const isBack = async ([view, pictures]: [View, Set<string>]): Promise<boolean> => {
    if (!view.isMoving) return (await view.look()) !== undefined;
    const picture = pictures.size < PROOF_OF_MOTION ? await view.look() : undefined;
    if (picture) pictures.add(picture.toString('latin1'));
    return pictures.size >= PROOF_OF_MOTION;
  };
  const look = async (): Promise<string[]> => {
    const verdicts = await Promise.all([...seen].map(isBack));
    return views.filter((_, index) => !verdicts[index]).map(({ name }) => name);
  };
  return poll(look, (names) => names.length === 0, patience);
}

/** What each device is to show, worked out with none of the product's code. */
export function viewsOf({ sender, boards, wleds }: Devices, red: NodeRedProcess): View[] {
  const isStreamed = (pixels: Buffer): boolean =>
    pixels.length > 0 &&
    sender.recent.some((frame) => pixels.every((value, at) => value === GAMMA[frame[at]]));
  const isLamp = (pixels: Buffer): boolean =>
    pixels.length === BOARD_LEDS * 3 &&
    pixels.every((value, at) => value === GAMMA[LAMP_COLOR[at % 3]]);

  return [
    moving('stream on the board', () => only(boards.stream.pixels, isStreamed)),
    moving('stream on WLED', () => only(wleds.stream.pixels, isStreamed)),
    moving('matrix', () => previewedOn(wleds.matrix, red)),
    ...Object.entries(COUNTERS).map(([language, { blue }], index) =>
      moving(language, () => only(scriptRange(wleds.scripts, index), isCount(blue))),
    ),
    still('lamp on the board', () => only(boards.lamp.pixels, isLamp)),
    still('lamp on WLED', () => only(wleds.lamp.pixels, isLamp)),
  ];
}

export function scriptRange({ pixels }: VirtualWled, index: number): Buffer {
  return pixels.subarray(index * SCRIPT_LEDS * 3, (index + 1) * SCRIPT_LEDS * 3);
}

function moving(name: string, look: View['look']): View {
  return { name, isMoving: true, look };
}

function still(name: string, look: View['look']): View {
  return { name, isMoving: false, look };
}

function only(pixels: Buffer, isRight: (pixels: Buffer) => boolean): Buffer | undefined {
  return isRight(pixels) ? Buffer.from(pixels) : undefined;
}

function isCount(blue: number): (pixels: Buffer) => boolean {
  return (pixels) =>
    pixels.every((value, at) => value === [pixels[0], 255 - pixels[0], blue][at % 3]);
}

/** The preview's picture, if the device shows it too: after gamma, and within a step of dither. */
async function previewedOn(wled: VirtualWled, red: NodeRedProcess): Promise<Buffer | undefined> {
  const shown = [wled.pixels];
  const keep = (pixels: Buffer): void => void shown.push(pixels);
  wled.on('frame', keep);
  const reply = await red.post('glowline/previews', { drawn: { 'matrix-preview': -1 } });
  await sleep(TRAVEL_TIME);
  wled.off('frame', keep);

  const snapshot = (JSON.parse(reply) as { pixels: string }[]).at(0);
  return only(
    Buffer.from(snapshot?.pixels ?? '', 'base64'),
    (drawn) =>
      drawn.length === wled.pixels.length &&
      shown.some((pixels) => pixels.every((value, at) => Math.abs(value - GAMMA[drawn[at]]) <= 1)),
  );
}
