import { setTimeout as sleep } from 'node:timers/promises';
import type { VirtualWled } from '../../sim/wled/virtual-wled';
import { BOARD_LEDS, type Devices, SCRIPT_LEDS } from './devices';
import { LAMP_COLOR, RAMPS } from './flow';
import type { NodeRedProcess } from './node-red-process';
import { poll } from './poll';
import { COUNTERS } from './scripts';
import { type Sender, STREAM_LEDS } from './sender';

/** One strip or part of one, or what a program sees of a node. */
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
export function viewsOf(devices: Devices, red: NodeRedProcess): View[] {
  const { sender, musician, home, boards, wleds } = devices;
  const isStreamed = (pixels: Buffer): boolean => showsFrame(pixels, sender.recent);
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
    still('music', () => only(wleds.music.pixels, peaksAt(musician.band))),
    rampView('short ramp', wleds.short, RAMPS.short),
    rampView('long ramp', wleds.long, RAMPS.long),
    moving('lamp on the broker', () => bytesOf(home.dim())),
    still('web server', () => liveInfo(sender)),
  ];
}

/** An even fall from this colour to black, over just the length of the strip. */
export function rampView(name: string, wled: VirtualWled, color: readonly number[]): View {
  const levelAt = (at: number): number =>
    color[at % 3] * (1 - Math.floor(at / 3) / (wled.ledCount - 1));
  const isRamp = (pixels: Buffer): boolean =>
    pixels.every((value, at) => Math.abs(value - levelAt(at)) <= 2);
  return still(name, () => only(wled.pixels, isRamp));
}

/** Whether it is one of these frames, after gamma. */
export function showsFrame(pixels: Buffer, frames: readonly Buffer[]): boolean {
  const shows = (frame: Buffer): boolean => pixels.every((value, at) => value === GAMMA[frame[at]]);
  return pixels.length > 0 && frames.some(shows);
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

function bytesOf(text: string | undefined): Buffer | undefined {
  return text === undefined ? undefined : Buffer.from(text);
}

/** That LED is the brightest, and the ends are dark. */
function peaksAt(led: number): (pixels: Buffer) => boolean {
  return (pixels) =>
    pixels[led * 3] === Math.max(...pixels) &&
    pixels[led * 3] > 2 * Math.max(pixels[0], pixels[pixels.length - 1]);
}

async function liveInfo(sender: Sender): Promise<Buffer | undefined> {
  const reply = await sender.ask('/json/info');
  const info = JSON.parse(reply ?? '{}') as { live?: boolean; leds?: { count: number } };
  return info.live && info.leds?.count === STREAM_LEDS ? bytesOf(reply) : undefined;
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
