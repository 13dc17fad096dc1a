// The packet of WLED's sound sync, version 2. Numbers are little-endian.
import { clamp } from '../base/values';
import { BANDS, isPulse, type Reading } from './measures';

const HEADER = Buffer.from('00002\0');
const OLD_HEADER = Buffer.from('00001\0');
const LENGTH = 44;
const AT = { rawLevel: 8, smoothLevel: 12, peak: 16, bands: 18, magnitude: 36, frequency: 40 };

const FULL_LEVEL = 255;
const FULL_BAND = 254;
/** WLED's effects divide the magnitude by up to 16, and take the result for a brightness. */
const FULL_MAGNITUDE = 16 * 255;
const HIGHEST_FREQUENCY = 11_025;

export function isSyncPacket(bytes: Buffer): boolean {
  return bytes.length === LENGTH && HEADER.equals(bytes.subarray(0, HEADER.length));
}

export function isOldSyncPacket(bytes: Buffer): boolean {
  return OLD_HEADER.equals(bytes.subarray(0, OLD_HEADER.length));
}

/** `smooth` has the level and the bands that fall slowly, as WLED's own do. */
export function encodeSyncPacket(
  reading: Reading,
  smooth: Pick<Reading, 'level' | 'bands'>,
): Buffer {
  const packet = Buffer.alloc(LENGTH);
  HEADER.copy(packet);
  packet.writeFloatLE(FULL_LEVEL * reading.level, AT.rawLevel);
  packet.writeFloatLE(FULL_LEVEL * smooth.level, AT.smoothLevel);
  packet[AT.peak] = Number(isPulse(reading));
  smooth.bands.forEach((band, index) => (packet[AT.bands + index] = Math.round(FULL_BAND * band)));
  packet.writeFloatLE(FULL_MAGNITUDE * reading.level, AT.magnitude);
  // WLED's effects take its logarithm.
  packet.writeFloatLE(clamp(reading.mainFrequency, 1, HIGHEST_FREQUENCY), AT.frequency);
  return packet;
}

/** WLED's peak is an onset. It knows nothing of beats. */
export function decodeSyncPacket(packet: Buffer): Reading {
  const float = (at: number, most: number): number => clamp(packet.readFloatLE(at) || 0, 0, most);
  const level = Math.max(float(AT.rawLevel, FULL_LEVEL), float(AT.smoothLevel, FULL_LEVEL));
  const bands = packet.subarray(AT.bands, AT.bands + BANDS);
  return {
    // WLED's smoothed level only nears 0, and it takes less than 1 for silence.
    level: level < 1 ? 0 : level / FULL_LEVEL,
    bands: Array.from(bands, (band) => Math.min(band / FULL_BAND, 1)),
    onset: packet[AT.peak] > 0,
    beat: false,
    bpm: 0,
    mainFrequency: float(AT.frequency, HIGHEST_FREQUENCY),
  };
}
