// The package's main entry, for function nodes and plain Node programs.

export { encodeAda, encodeAwa, encodeLbapa, encodeTpm2 } from './adalight/encoders';
export type { WhiteCalibration } from './adalight/protocols';
export { InputError } from './base/errors';
export type { Color } from './color/color';
export { type LightCommand, parseLightCommand } from './color/light-command';
export { neopixel, type Strip, type StripOptions } from './color/neopixel';
export { parseColor } from './color/parse-color';
export { type Frame, type FrameInfo, MAX_LEDS, messageParts } from './frame/frame';
export { parseFrame } from './frame/parse-frame';
export { parseUpdate } from './frame/parse-update';
export type { Edit, Update } from './frame/update';
export type { Measures } from './music/measures';
export { MusicAnalyzer } from './music/music-analyzer';
export { encodeDdp } from './wled/encode/ddp';
export { type DmxPatch, encodeArtNet, encodeE131 } from './wled/encode/dmx';
export {
  encodeDnrgb,
  encodeDnrgbw,
  encodeDrgb,
  encodeDrgbw,
  encodeExit,
  encodeWarls,
} from './wled/encode/realtime';
export { encodeTpm2Net } from './wled/encode/tpm2net';
