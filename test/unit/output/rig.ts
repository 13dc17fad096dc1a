import { InputError } from '../../../lib/base/errors';
import { Fields } from '../../../lib/base/fields';
import { Signal } from '../../../lib/base/signal';
import { frameOf } from '../../../lib/frame/frame';
import { readLayerSettings, readStageSettings } from '../../../lib/output/settings';
import { OutputStage } from '../../../lib/output/stage';
import { FakeClock } from '../../support/fake-clock';

export const bytes = (values, channels = 3) => frameOf(Uint8Array.from(values), channels);
export const color = (...values) => frameOf(Uint8Array.from(values), values.length, true);
export const deepColor = (...values) => frameOf(Uint16Array.from(values), values.length, true);
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** A stage on a fake clock, whose link records what leaves. */
export function rig(
  fields = {},
  { fps = 60, slack = 0, mostLeds = Infinity, clock = new FakeClock(), ...overrides } = {},
) {
  const sent = [];
  const link = {
    changed: new Signal(),
    statusChanged: new Signal(),
    status: { level: 'active', text: 'streaming' },
    ready: true,
    ledCount: undefined,
    assumedLedCount: 5,
    releases: 0,
    channelsFor: (wanted) => wanted,
    checkFits({ ledCount }) {
      if (ledCount > mostLeds) throw new InputError('too long for the link');
    },
    paceFor: () => ({ interval: 1000 / fps, slack, keepAlive: 1000 }),
    send: (pixels) => sent.push({ at: clock.now(), pixels: [...pixels] }),
    release: () => link.releases++,
    ...overrides,
  };
  const stage = new OutputStage(link, readStageSettings(new Fields(fields)), clock);
  const warnings = [];

  function addLayer(layerFields = {}, receiver?) {
    const layer = stage.addLayer(readLayerSettings(new Fields(layerFields)), receiver);
    layer.warned.subscribe((text) => warnings.push(text));
    return {
      layer,
      show: (frame) => layer.apply({ kind: 'frame', frame }),
      edit: (start, count, color) => layer.apply({ kind: 'edit', edit: { start, count, color } }),
      release: () => layer.apply({ kind: 'release' }),
    };
  }

  /** What the strip shows once the link has had its turn. */
  function showing() {
    clock.advance(1000 / fps + 0.001);
    return sent.at(-1)?.pixels;
  }

  return { clock, link, stage, sent, warnings, addLayer, showing };
}
