import assert from 'node:assert/strict';
import { readAddress } from '../../../lib/adalight/settings';
import { Fields } from '../../../lib/base/fields';
import { readInputSettings } from '../../../lib/wled/input/settings';
import { readWledSettings } from '../../../lib/wled/settings';

const STAGE = 'ledCount fps smoothing dither colorOrder maxCurrent channelCurrent';
const LAYER = 'device start count priority hold from reverse mirror';

/**
 * The fields in which any value is harmless. They are listed, and not taken from the dialogs, so
 * that a new field for an address is never filled with noise.
 */
export const HARMLESS_FIELDS = mapValues(
  {
    'led-layout': `kind count width height cabling corner direction top right bottom left start
      anticlockwise gap gapStart offset depth sideDepth json instance
      rings angle panelWidth panelHeight panelCorner panelDirection panelCabling`,
    'adalight-device': `${STAGE} baudRate protocol onClose bootDelay whiteLimit whiteRed whiteGreen
      whiteBlue boardStrip boardLedCount boardOrder boardTimeout boardScene boardColor
      boardMaxCurrent boardWiringTest boardStrands boardBlend boardGamma boardPeakRed boardPeakGreen
      boardPeakBlue`,
    'wled-device': `${STAGE} protocol brightness changesOnly universe timeout`,
    'adalight-out': LAYER,
    'wled-udp-out': LAYER,
    'wled-udp-in': 'protocol rgbw senders ledCount fps timeout',
    'effect-generator': `layout count effect language script args autostart fps transition onStop
      playlist shuffle`,
    gamma: `gamma brightness depth keepLit temperature whiteMode whiteTemperature peakRed peakGreen
      peakBlue peakWhite gammaRed gammaGreen gammaBlue gammaWhite`,
    'idle-color': `layout look color colors effect language script args brightness timeout fade liveFade fps whenOff
      blackIsSilent frozenIsSilent wake presence offDelay pulse property propertyType darkBelow
      warning manualHold sensorTimeout unavailableTimeout nightStart nightEnd nightColor
      nightBrightness sensors onlySensors broker afterDark latitude longitude sweep steps`,
    'led-preview': 'device layout size undoGamma',
    'led-music': 'sampleRate channels delay pulse',
  },
  (names) => names.split(/\s+/),
);

const NO_TEXT = [true, 0, 2130706433, [], ['127.0.0.1'], {}];
const NO_ADDRESS = [
  ...NO_TEXT,
  'a b',
  '127.0.0.1:1',
  '127.0.0.256',
  '127.1',
  '\0',
  '?'.repeat(1e5),
];
const NO_PATH = [...NO_TEXT, '', null, 'a\0b', 'tcp://', 'tcp://127.0.0.1:0', '?'.repeat(1e5)];
const NO_PORT = [true, 0, -1, 0.5, 65536, 1e308, 'http', '0x50', '1 2', [], [1], {}];

/** The fields that say where traffic goes, with values that must be refused. */
export const ADDRESS_FIELDS = {
  'adalight-device': { path: NO_PATH },
  'wled-device': { host: [...NO_ADDRESS, '', null], port: NO_PORT, httpPort: NO_PORT },
  'wled-udp-in': { bind: NO_ADDRESS, port: NO_PORT, httpPort: NO_PORT, announce: ['maybe', {}] },
};

const READERS = {
  'adalight-device': readAddress,
  'wled-device': readWledSettings,
  'wled-udp-in': readInputSettings,
};

/** Stops a node from being deployed unless its addresses are those of `own`, or will be refused. */
export function assertStaysHome(node, own) {
  const names = Object.keys(ADDRESS_FIELDS[node.type] ?? {});
  if (names.every((name) => own[name] !== undefined && node[name] === own[name])) return;
  assert.throws(() => READERS[node.type](new Fields(node)), { name: 'InputError' });
}

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}
