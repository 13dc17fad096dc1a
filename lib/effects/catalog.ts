import { aurora } from './built-in/aurora';
import { beacon } from './built-in/beacon';
import { bouncingBalls } from './built-in/bouncing-balls';
import { breathe } from './built-in/breathe';
import { bubbles } from './built-in/bubbles';
import { candle } from './built-in/candle';
import { chase } from './built-in/chase';
import { clock } from './built-in/clock';
import { clouds } from './built-in/clouds';
import { colorCycle } from './built-in/color-cycle';
import { comet } from './built-in/comet';
import { countdown } from './built-in/countdown';
import { disco } from './built-in/disco';
import { dissolve } from './built-in/dissolve';
import { embers } from './built-in/embers';
import { fairyLights } from './built-in/fairy-lights';
import { fill } from './built-in/fill';
import { fire } from './built-in/fire';
import { fireflies } from './built-in/fireflies';
import { fireworks } from './built-in/fireworks';
import { flash } from './built-in/flash';
import { gradient } from './built-in/gradient';
import { heartbeat } from './built-in/heartbeat';
import { helix } from './built-in/helix';
import { kaleidoscope } from './built-in/kaleidoscope';
import { lava } from './built-in/lava';
import { level } from './built-in/level';
import { lightning } from './built-in/lightning';
import { meteors } from './built-in/meteors';
import { moodBlobs } from './built-in/mood-blobs';
import { beatWaves } from './built-in/music/beat-waves';
import { energy } from './built-in/music/energy';
import { equalizer } from './built-in/music/equalizer';
import { glitter } from './built-in/music/glitter';
import { pulse } from './built-in/music/pulse';
import { scroll } from './built-in/music/scroll';
import { spectrum } from './built-in/music/spectrum';
import { pendulums } from './built-in/pendulums';
import { plasma } from './built-in/plasma';
import { police } from './built-in/police';
import { rain } from './built-in/rain';
import { rainbow } from './built-in/rainbow';
import { ripple } from './built-in/ripple';
import { scanner } from './built-in/scanner';
import { snowfall } from './built-in/snowfall';
import { solid } from './built-in/solid';
import { sparks } from './built-in/sparks';
import { spinner } from './built-in/spinner';
import { stack } from './built-in/stack';
import { stripes } from './built-in/stripes';
import { sunrise } from './built-in/sunrise';
import { swirl } from './built-in/swirl';
import { text } from './built-in/text';
import { tunnel } from './built-in/tunnel';
import { tvSimulator } from './built-in/tv-simulator';
import { twinkle } from './built-in/twinkle';
import { underwater } from './built-in/underwater';
import { warp } from './built-in/warp';
import { waves } from './built-in/waves';
import { wipe } from './built-in/wipe';
import { wiringTest } from './built-in/wiring-test';
import { type Declaration, groupOf, GROUPS } from './declaration';

/** In the order in which "next" steps through them, and in which each group lists them. */
export const BUILT_IN: readonly Declaration[] = [
  solid,
  gradient,
  rainbow,
  colorCycle,
  swirl,
  plasma,
  kaleidoscope,
  tunnel,
  dissolve,
  moodBlobs,
  breathe,
  twinkle,
  fairyLights,
  fireflies,
  lava,
  waves,
  ripple,
  underwater,
  bubbles,
  fire,
  candle,
  embers,
  sparks,
  aurora,
  clouds,
  rain,
  snowfall,
  lightning,
  meteors,
  comet,
  scanner,
  chase,
  stripes,
  wipe,
  helix,
  pendulums,
  stack,
  warp,
  fireworks,
  bouncingBalls,
  disco,
  heartbeat,
  police,
  flash,
  beacon,
  spinner,
  tvSimulator,
  sunrise,
  fill,
  countdown,
  clock,
  text,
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

const IN_FIRST_RELEASE = new Set(
  `solid gradient rainbow color-cycle swirl mood-blobs plasma waves aurora lava fire candle breathe
  heartbeat twinkle ripple rain comet scanner chase stripes wipe police flash sunrise clock level
  wiring-test`.split(/\s+/),
);

/** A flow that plays its user's own `snowfall.js` goes on doing so when `snowfall` becomes built in. */
export function givesWayToFolder(name: string): boolean {
  return !IN_FIRST_RELEASE.has(name);
}

export function builtInGroups(): { heading: string; effects: Declaration[] }[] {
  return Object.entries(GROUPS).map(([group, heading]) => ({
    heading,
    effects: BUILT_IN.filter((effect) => groupOf(effect) === group),
  }));
}
