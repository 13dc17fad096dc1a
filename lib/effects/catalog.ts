import { aurora } from './built-in/aurora';
import { breathe } from './built-in/breathe';
import { candle } from './built-in/candle';
import { chase } from './built-in/chase';
import { clock } from './built-in/clock';
import { colorCycle } from './built-in/color-cycle';
import { comet } from './built-in/comet';
import { fire } from './built-in/fire';
import { flash } from './built-in/flash';
import { gradient } from './built-in/gradient';
import { heartbeat } from './built-in/heartbeat';
import { lava } from './built-in/lava';
import { level } from './built-in/level';
import { moodBlobs } from './built-in/mood-blobs';
import { beatWaves } from './built-in/music/beat-waves';
import { energy } from './built-in/music/energy';
import { equalizer } from './built-in/music/equalizer';
import { glitter } from './built-in/music/glitter';
import { pulse } from './built-in/music/pulse';
import { scroll } from './built-in/music/scroll';
import { spectrum } from './built-in/music/spectrum';
import { plasma } from './built-in/plasma';
import { police } from './built-in/police';
import { rain } from './built-in/rain';
import { rainbow } from './built-in/rainbow';
import { ripple } from './built-in/ripple';
import { scanner } from './built-in/scanner';
import { solid } from './built-in/solid';
import { sparks } from './built-in/sparks';
import { stripes } from './built-in/stripes';
import { sunrise } from './built-in/sunrise';
import { swirl } from './built-in/swirl';
import { twinkle } from './built-in/twinkle';
import { waves } from './built-in/waves';
import { wipe } from './built-in/wipe';
import { wiringTest } from './built-in/wiring-test';
import type { Declaration } from './declaration';

/** In the order of the dialog's list and the manual's gallery. */
export const BUILT_IN: readonly Declaration[] = [
  solid,
  gradient,
  rainbow,
  colorCycle,
  swirl,
  moodBlobs,
  plasma,
  waves,
  aurora,
  lava,
  fire,
  candle,
  breathe,
  heartbeat,
  twinkle,
  sparks,
  ripple,
  rain,
  comet,
  scanner,
  chase,
  stripes,
  wipe,
  police,
  flash,
  sunrise,
  clock,
  level,
  wiringTest,
  spectrum,
  energy,
  scroll,
  pulse,
  equalizer,
  beatWaves,
  glitter,
];
