import * as field from '../base/field-kinds';
import type { ValuesOf } from '../base/fields';
import { CHANNELS, SAMPLE_RATE } from './sound-format';

export const PULSE = { ...field.PERCENT, default: 70 };

export const MUSIC_FIELDS = {
  sampleRate: field.number('Sample rate', { ...SAMPLE_RATE, icon: 'music', unit: 'Hz' }),
  channels: field.number('Channels', {
    ...CHANNELS,
    icon: 'headphones',
    hint: 'Rate and channels are for raw sound. A WAV brings its own.',
  }),
  delay: field.number('Delay', {
    ...field.SECONDS,
    max: 10,
    default: 0,
    hint: 'Raise it if the lights come before the sound, as with Bluetooth or Snapcast speakers.',
  }),
  pulse: field.number('Pulse', {
    ...PULSE,
    hint: 'How far ordinary effects, such as rainbow, dim between beats.',
  }),
};

export type MusicSettings = Omit<ValuesOf<typeof MUSIC_FIELDS>, 'pulse'>;
