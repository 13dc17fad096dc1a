import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Fields } from '../../../lib/base/fields';
import { Animation } from '../../../lib/effects/animation';
import { BUILT_IN } from '../../../lib/effects/catalog';
import { EffectLibrary } from '../../../lib/effects/library';
import { Player } from '../../../lib/effects/player';
import { IdleLight } from '../../../lib/idle/idle-light';
import { readSettings } from '../../../lib/idle/settings';
import { stripLayout } from '../../../lib/layout/layout';
import { matrixLayout } from '../../../lib/layout/matrix';
import { readHeard } from '../../../lib/music/listener';
import { SILENCE } from '../../../lib/music/measures';
import { Music } from '../../../lib/music/music';
import { FakeClock } from '../../support/fake-clock';

const STRIP = stripLayout(16);
const MUSIC_EFFECTS = BUILT_IN.filter(({ needsMusic }) => needsMusic);
const library = new EffectLibrary();
const band = (loud: number, value = 1) =>
  SILENCE.bands.map((_, index) => (index === loud ? value : 0));

/** Which LEDs are lit, some seconds after one sound. */
function litBy(name: string, measures: object, layout = STRIP, later = 0) {
  const music = new Music();
  for (const time of [1, 1.05]) music.hear({ ...SILENCE, ...measures }, time);
  music.hear(SILENCE, 1.06);
  const effect = BUILT_IN.find((one) => one.name === name);
  const pixels = new Uint8Array(3 * layout.areas.length);
  const feed = { music: music.moveTo(1.06 + later) };
  new Animation(effect, layout, {}, new FakeClock(), { feed }).draw(pixels);
  return layout.areas
    .map((_, led) => (Math.max(...pixels.subarray(3 * led, 3 * led + 3)) > 60 ? '#' : '.'))
    .join('');
}

/** Two beats a second. */
function playMusic(clock: FakeClock, hear, seconds: number, pulse?: number) {
  for (let step = 0; step < 50 * seconds; step++, clock.advance(20)) {
    const payload = { level: 0.5, bands: band(0), beat: step % 25 === 0, bpm: 120 };
    hear(readHeard({ payload, pulse }));
  }
}

function playing(name: string, args = {}) {
  const clock = new FakeClock();
  const player = new Player({ layout: STRIP, fill: false, fps: 50, onStop: 'release' }, clock);
  const sent = [];
  player.updates.subscribe((update) =>
    sent.push(update.kind === 'frame' ? update.frame.data : update.kind),
  );
  player.play({ effect: library.get(name), args });
  const music = (seconds, pulse?) =>
    playMusic(clock, (heard) => player.listener.hear(heard), seconds, pulse);
  return { clock, player, sent, music };
}

test('every music effect is dark in silence', () => {
  assert.ok(MUSIC_EFFECTS.length >= 6);
  for (const { name } of MUSIC_EFFECTS) assert.equal(litBy(name, {}), '.'.repeat(16), name);
});

test('each draws what it says', () => {
  assert.equal(litBy('spectrum', { bands: band(3) }), '...#............');
  assert.equal(litBy('energy', { level: 0.6 }), '....########....');
  assert.equal(litBy('pulse', { beat: true, bpm: 120 }), '#'.repeat(16));
  assert.equal(litBy('pulse', { onset: true, bpm: 120 }), '.'.repeat(16));
  assert.match(
    litBy('scroll', { bands: band(0) }, stripLayout(200), 1),
    /^\.{40,50}#+\.{90,}#+\.{40,50}$/,
  );
  assert.match(litBy('beat-waves', { onset: true }, STRIP, 0.5), /^\.+#+\.+#+\.+$/);
  const matrix = matrixLayout({ width: 4, height: 4, cabling: 'parallel' });
  const bars = litBy('equalizer', { bands: band(5, 0.75) }, matrix);
  assert.deepEqual(bars.match(/..../g), ['....', '.#..', '.#..', '.#..']);
});

test('a music effect sends frames only while there is music, and rests without a timer', () => {
  const { clock, player, sent, music } = playing('spectrum');
  for (let track = 0; track < 2; track++) {
    assert.deepEqual(
      [sent, clock.pendingTimers, player.status.text],
      [[], 0, 'spectrum, no music'],
    );
    music(1);
    assert.ok(sent.length >= 49 && sent.at(-1)[0] > 200);
    assert.equal(player.status.text, 'spectrum');
    clock.advance(2100);
    assert.equal(sent.indexOf('release'), sent.length - 1);
    sent.length = 0;
  }
});

test('music starts nothing that was stopped or paused', () => {
  for (const halt of [(player) => player.stop(0), (player) => player.pause()]) {
    const { player, sent, music } = playing('spectrum');
    halt(player);
    sent.length = 0;
    music(1);
    assert.deepEqual(sent, []);
  }
});

test('a notice plays over a music effect that rests, and gives the strip up again', () => {
  const { clock, player, sent } = playing('spectrum');
  player.play({ effect: library.get('police'), args: {} }, { duration: 500, fade: 200 });
  clock.advance(1000);
  assert.deepEqual([sent.length > 20, sent.at(-1), clock.pendingTimers], [true, 'release', 0]);
});

test('another effect pulses as deeply as asked, and is itself again afterwards', () => {
  for (const [pulse, darkest] of [
    [undefined, 78],
    [100, 25],
    [0, 200],
  ]) {
    const { clock, sent, music } = playing('solid', { color: '#c80000' });
    music(2, pulse);
    const reds = sent.slice(-25).map(([red]) => red);
    assert.ok(Math.abs(Math.min(...reds) - darkest) < 3 && Math.max(...reds) > 180, `${reds}`);
    clock.advance(2100);
    assert.deepEqual([sent.at(-1)[0], clock.pendingTimers], [200, 0]);
  }
});

test('"next" keeps to the music effects, or clear of them', () => {
  assert.equal(library.neighbor('glitter', 'next').name, 'spectrum');
  assert.notEqual(library.neighbor('solid', 'previous').withMusic, 'draws');
});

test('a lamp shows the music and returns, and is not switched on by it', () => {
  for (const look of [{}, { look: 'effect', effect: 'energy' }]) {
    const clock = new FakeClock();
    let shown;
    const ignore = () => undefined;
    const update = ({ frame }) => (shown = new Set(frame?.data.toString('hex').match(/.{6}/g)));
    const outputs = { update, state: ignore, status: ignore, error: assert.ifError } as never;
    const settings = readSettings(new Fields({ color: 'lime', ...look }));
    const light = new IdleLight(settings, STRIP, clock, outputs);
    const music = () => playMusic(clock, (heard) => light.hearMusic(heard), 3);
    light.start();
    clock.advance(10);
    assert.deepEqual([...shown], ['00ff00']);
    music();
    assert.ok(shown.size > 1);
    clock.advance(5000);
    assert.deepEqual([[...shown], clock.pendingTimers], [['00ff00'], 0]);
    light.obey({ power: 'off' });
    music();
    assert.ok([...shown].every((color) => color === '000000'));
  }
});

test('measures that are wrong are refused, and other objects are left to others', () => {
  for (const bands of [[], band(0, 2), band(0, NaN), Array(1e6)])
    assert.throws(() => readHeard({ payload: { level: 1, bands } }), /16 bands, each from 0 to 1/);
  assert.equal(readHeard({ payload: { level: 3 } }), undefined);
});
