import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Fields } from '../../../lib/base/fields';
import { Signal } from '../../../lib/base/signal';
import { parseCommand } from '../../../lib/effects/command';
import { Controller } from '../../../lib/effects/controller';
import { createHyperion } from '../../../lib/effects/hyperion/api';
import { EffectLibrary, setOf } from '../../../lib/effects/library';
import { Player } from '../../../lib/effects/player';
import { readPlayerSettings } from '../../../lib/effects/settings';
import { Font } from '../../../lib/effects/text/font';
import GLYPHS from '../../../lib/effects/text/glyphs.json';
import { stripLayout } from '../../../lib/layout/layout';
import { matrixLayout } from '../../../lib/layout/matrix';
import { FakeClock } from '../../support/fake-clock';
import { fc } from '../../support/property';

const matrix = (width, height, more = {}) =>
  matrixLayout({ width, height, cabling: 'parallel', ...more });
const [RED, GREEN, BLUE, WHITE, BLACK] = ['ff0000', '00ff00', '0000ff', 'ffffff', '000000'];

/** An effect node that has started. Its effect "broken" fails after 10 ms. */
function node({ effect = 'solid', args = {}, layout = stripLayout(1), ...fields } = {}) {
  const clock = new FakeClock(new Date(2026, 5, 1, 20, 48).getTime());
  const broken = {
    name: 'broken',
    start() {
      const failed = new Signal();
      const timer = clock.after(10, () => failed.emit(new Error('broke')));
      return { animated: false, failed, frame: () => undefined, stop: () => timer.cancel() };
    },
  };
  const library = new EffectLibrary(setOf([broken]));
  const settings = readPlayerSettings(new Fields(fields), layout);
  const player = new Player(settings, clock);
  const own = { preset: { effect: library.get(effect), args }, transition: settings.transition };
  const controller = new Controller(player, library, clock, own);
  const [sent, errors] = [[], []];
  player.updates.subscribe((update) => sent.push(update.frame?.data.toString('hex') ?? 'release'));
  player.failed.subscribe((error) => errors.push(error));
  controller.autostart();
  const send = (payload, topic) => controller.handle(parseCommand(payload, topic));
  return {
    ...{ clock, controller, player, sent, errors, send },
    showing: () => sent.at(-1),
    /** What it has sent since the last call, without repeats. */
    changes: () => sent.splice(0).filter((frame, at, all) => frame !== all[at - 1]),
  };
}

const rowsOf = (hex, width) =>
  hex.replace(/.{6}/g, (led) => (led === BLACK ? ' ' : '#')).match(RegExp(`.{${width}}`, 'g'));
const sign = (args = {}, layout = matrix(32, 8)) => node({ effect: 'text', args, layout });
const pictureOf = (text, layout) => sign({ text }, layout).showing();

describe('text', () => {
  test('that fits stands still in the middle, and needs no timer', () => {
    const { showing, clock } = sign({ text: 21.5 }, matrix(15, 5));
    assert.deepEqual(rowsOf(showing(), 15), [
      '  #   #    ### ',
      ' # # ##    #   ',
      '   #  #    ##  ',
      '  #   #      # ',
      ' ### ### # ##  ',
    ]);
    assert.equal(clock.pendingTimers, 0);
  });

  test('that does not fit passes from right to left, with every column seen', () => {
    const { clock, changes } = sign({ text: 'Wait' }, matrix(8, 8));
    clock.advance(10_000);
    const frames = changes().map((frame) => rowsOf(frame, 8));
    assert.ok(frames.length > 100);
    for (let at = 1; at < frames.length; at++)
      assert.deepEqual(
        frames[at].map((row) => row.slice(0, -1)),
        frames[at - 1].map((row) => row.slice(1)),
      );
  });

  test('is sharp and whole at every height, whatever the wiring', () => {
    for (const height of [5, 6, 7, 8, 11, 16, 32]) {
      const straight = pictureOf('7.5°', matrix(32, height));
      assert.deepEqual(new Set(straight.match(/.{6}/g)), new Set([BLACK, WHITE]));
      const snake = rowsOf(pictureOf('7.5°', matrix(32, height, { cabling: 'snake' })), 32);
      const unwound = snake.map((row, y) => (y % 2 ? [...row].reverse().join('') : row));
      assert.deepEqual(unwound, rowsOf(straight, 32));
    }
    assert.equal(pictureOf('Hi', stripLayout(2)), WHITE + WHITE);
  });

  test('has a glyph within its rows for every character, and keeps accents', () => {
    for (const height of [5, 6, 7, 8, 9, 10, 12]) {
      const font = new Font(height);
      const shape = (text) => font.columnsOf(text).join();
      for (const character of GLYPHS.characters) {
        const columns = font.columnsOf(character);
        assert.ok(
          columns.some(Boolean) && columns.every((bits) => bits >> height === 0),
          character,
        );
        if (/\p{L}|[°€]/u.test(character)) assert.notEqual(shape(character), shape('?'), character);
      }
      for (const letter of 'ÄÖÜÉÈÅÑÇŠŽŻäöüéèêåñçšžąęőЁЙёйάέό') {
        const decomposed = letter.normalize('NFD');
        assert.equal(shape(decomposed), shape(letter));
        assert.notEqual(shape(letter), shape(decomposed[0]), `${letter} in ${height} rows`);
      }
      assert.deepEqual(['ế℃…', '😀', '♥\ufe0f'].map(shape), ['e°C...', '?', '♥'].map(shape));
    }
  });

  test('is replaced by numbers and plain texts, also as bytes', () => {
    const { send, showing, clock } = sign();
    const texts = ['Rain', 'Red', '2700K', 'faded', '[!] 3', '12:30', '21.50', '007', 'Ёж', ''];
    for (const payload of [7, -0.5, ...texts, ...texts.map((text) => Buffer.from(text))]) {
      send(payload);
      assert.equal(showing(), pictureOf(String(payload)), String(payload));
    }
    assert.throws(() => send('x'.repeat(1001)), /up to 1000 characters/);
    assert.throws(() => send('{"effect": '), /not valid JSON/);
    assert.equal(clock.pendingTimers, 0);
  });

  test('leaves commands and listed names their meaning, unless the topic is "text"', () => {
    for (const [word, status] of [
      ['OFF', 'stopped'],
      ['rain', 'rain'],
      ['red', 'solid'],
    ]) {
      const { send, showing, controller } = sign();
      send(word, 'hall/text');
      assert.equal(showing(), pictureOf(word));
      send(word);
      assert.equal(controller.status.text, status);
    }
    assert.throws(() => node().send('Door open'), /no effect "Door open"/);
    assert.throws(() => node().send('Door open', 'text'), /which is not playing/);
  });

  test('rounds a number and adds the unit, but not to words', () => {
    const { send, showing } = sign({ unit: '°C', decimals: 1 });
    for (const [payload, shown] of [
      [21.46, '21.5°C'],
      [-0.01, '0°C'],
      [1e-7, '0°C'],
      ['n/a', 'n/a'],
    ]) {
      send(payload);
      assert.equal(showing(), pictureOf(shown));
    }
    assert.equal(sign({ text: 3, unit: 'kW' }).showing(), pictureOf('3 kW'));
  });

  test('scrolls on when only its numbers change, and starts anew for other words', () => {
    const { send, showing, clock } = sign({ text: '' });
    send('Power now 100 W');
    const start = showing();
    clock.advance(1000);
    const later = showing();
    send('Power now 200 W');
    assert.equal(showing(), later);
    send('Post has come');
    clock.advance(1);
    send('Power now 300 W');
    clock.advance(34);
    assert.equal(showing(), start);
  });

  test('as a notification is not overwritten by the sensor beneath it', () => {
    const { send, showing, clock } = sign();
    send({ effect: 'text', args: { text: 'Post' }, count: 1 });
    send(22);
    assert.equal(showing(), pictureOf('Post'));
    clock.advance(3000);
    assert.equal(showing(), pictureOf(22));
  });

  test('is drawn by a script as by the effect', () => {
    let shown;
    const hyperion = createHyperion(
      matrix(32, 8),
      {},
      {
        showImage: ({ data }) => (shown = Buffer.from(data).toString('hex')),
      },
    );
    hyperion.imageDrawText((32 - hyperion.imageTextWidth('Ёж 5°')) >> 1, 0, 'Ёж 5°', 255, 255, 255);
    hyperion.imageShow();
    assert.equal(shown, pictureOf('Ёж 5°'));
    assert.equal(hyperion.imageTextWidth(21.5, 5), 13);
  });

  test('takes any text on any matrix', () => {
    const side = fc.integer({ min: 1, max: 40 });
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), side, side, (text, width, height) => {
        assert.equal(pictureOf(text, matrix(width, height)).length, width * height * 6);
      }),
    );
  });
});

test('the clock fills 32 × 8', () => {
  assert.deepEqual(rowsOf(node({ effect: 'clock', layout: matrix(32, 8) }).showing(), 32), [
    '###### ######      ##  ## ######',
    '    ## ##  ##  ##  ##  ## ##  ##',
    '    ## ##  ##  ##  ##  ## ##  ##',
    '###### ##  ##      ###### ######',
    '##     ##  ##  ##      ## ##  ##',
    '##     ##  ##  ##      ## ##  ##',
    '##     ##  ##  ##      ## ##  ##',
    '###### ######          ## ######',
  ]);
});

test('a fill runs once from either end or the middle, and stays', () => {
  for (const [more, halfway] of [
    [{}, '####    '],
    [{ reverse: true }, '    ####'],
    [{ middle: true }, '  ####  '],
    [{ middle: true, reverse: true }, '##    ##'],
  ]) {
    const args = { color: 'red', seconds: 2, ...more };
    const { clock, showing } = node({ effect: 'fill', args, layout: stripLayout(8), fps: 10 });
    clock.advance(1000);
    assert.deepEqual(rowsOf(showing(), 8), [halfway]);
    clock.advance(1100);
    assert.deepEqual([showing(), clock.pendingTimers], [RED.repeat(8), 0]);
  }
});

test('a countdown runs out, and starts again when it is named again', () => {
  const { clock, send, showing } = node({ layout: stripLayout(4), fps: 10 });
  const timer = { effect: 'countdown', args: { seconds: 4 } };
  send(timer);
  clock.advance(3000);
  assert.deepEqual(rowsOf(showing(), 4), ['#   ']);
  send(timer);
  clock.advance(1000);
  assert.deepEqual(rowsOf(showing(), 4), ['### ']);
  clock.advance(4000);
  assert.deepEqual([showing(), clock.pendingTimers], [BLACK.repeat(4), 0]);
});

test('the level bar takes its glide to a new number', () => {
  const bar = (glide) =>
    node({ effect: 'level', args: { glide }, layout: stripLayout(4), fps: 10 });
  const [slow, instant] = [bar(4), bar(0)];
  for (const { send } of [slow, instant]) send(100);
  slow.clock.advance(2000);
  assert.deepEqual(
    [slow, instant].flatMap(({ showing }) => rowsOf(showing(), 4)),
    ['##  ', '####'],
  );
});

describe('a counted notification', () => {
  const blinks = (more = {}) => ({ effect: 'flash', count: 3, ...more });

  test('blinks exactly so often at any frame rate, speed and duty', () => {
    const [fps, speed] = [fc.constantFrom(0.2, 1, 2, 3, 7, 30, 60), fc.constantFrom(0.3, 1, 7, 15)];
    fc.assert(
      fc.property(
        fps,
        speed,
        fc.integer({ min: 1, max: 99 }),
        fc.nat(999),
        (fps, speed, duty, wait) => {
          const { clock, send, changes } = node({ args: { color: 'red' }, fps });
          clock.advance(wait);
          send(blinks({ args: { speed, duty } }));
          clock.advance(1500 / speed + 1);
          assert.deepEqual(changes(), [RED, WHITE, BLACK, WHITE, BLACK, WHITE, BLACK, RED]);
          assert.equal(clock.pendingTimers, 0);
        },
      ),
    );
  });

  test('cuts in, and does not blink on while it fades out', () => {
    const { clock, send, changes } = node({ args: { color: 'red' }, transition: 2 });
    clock.advance(3000);
    changes();
    send({ color: 'blue', count: 2 });
    clock.advance(4000);
    const seen = changes();
    assert.deepEqual(seen.slice(0, 4), [BLUE, BLACK, BLUE, BLACK]);
    assert.ok(seen.length > 30 && seen.slice(4).every((frame) => frame.endsWith('0000')));
  });

  test('keeps its count through a pause and a change of speed', () => {
    const { clock, send, changes } = node({ args: { color: 'red' } });
    send(blinks());
    for (const payload of ['pause', 'resume', { args: { speed: 0.2 } }]) {
      clock.advance(300);
      send(payload);
    }
    clock.advance(10_000);
    assert.deepEqual(changes(), [RED, WHITE, BLACK, WHITE, BLACK, WHITE, BLACK, RED]);
  });

  test('is refused for what does not repeat', () => {
    const { send, sent } = node();
    for (const more of [{ effect: 'sunrise' }, { effect: 'broken' }, { args: { speed: 0 } }])
      assert.throws(() => send(blinks(more)), /cannot be counted/);
    assert.throws(() => send(blinks({ duration: 1 })), /not both/);
    assert.throws(() => send(blinks({ count: 0.5 })), /whole number from 1 to 1000/);
    assert.equal(sent.length, 1);
  });
});

describe('a playlist', () => {
  function playing(more = {}, settings = {}) {
    const player = node(settings);
    player.changes();
    player.send({
      playlist: ['red', { effect: 'lime', duration: 2 }, 'blue'],
      duration: 1,
      ...more,
    });
    return player;
  }

  test('plays each for its time, round and round, until an effect is chosen', () => {
    const { clock, send, changes, controller } = playing();
    clock.advance(2999);
    assert.deepEqual([changes(), controller.status.text], [[RED, GREEN], 'solid (2 of 3)']);
    clock.advance(1001);
    assert.deepEqual(changes(), [BLUE, RED]);
    send('white');
    assert.deepEqual([controller.status.text, clock.pendingTimers], ['solid', 0]);
  });

  test('fades with the transition, and keeps the brightness', () => {
    const { clock, send, showing } = playing({ transition: 0.2 }, { fps: 10 });
    clock.advance(1100);
    assert.equal(showing(), '808000');
    send({ brightness: 128, transition: 0 });
    clock.advance(2500);
    assert.equal(showing(), '000080');
  });

  test('shuffled plays each once in a round, and none twice in a row', () => {
    const { clock, sent } = playing({ playlist: ['red', 'lime', 'blue'], shuffle: true });
    clock.advance(149_000);
    const rounds = Array.from({ length: 50 }, (_, round) => sent.slice(3 * round, 3 * round + 3));
    assert.ok(rounds.every((round) => new Set(round).size === 3));
    assert.ok(new Set(rounds.map(String)).size > 2);
    assert.ok(sent.every((frame, at) => frame !== sent[at - 1]));
  });

  test('pauses, steps, stops and starts', () => {
    const { clock, send, changes } = playing();
    for (const [payload, time, seen] of [
      ['pause', 9000, [RED]],
      ['resume', 1000, [RED, GREEN]],
      ['previous', 0, [RED]],
      ['previous', 0, [BLUE]],
      ['next', 1000, [RED, GREEN]],
      ['stop', 9000, ['release']],
      ['start', 2000, [GREEN, BLUE]],
    ]) {
      send(payload);
      clock.advance(time);
      assert.deepEqual(changes(), seen, payload);
    }
  });

  test('goes on beneath a notification', () => {
    const { clock, send, changes } = playing();
    send({ color: 'white', duration: 3.5 });
    clock.advance(4000);
    assert.deepEqual(changes(), [RED, WHITE, BLUE, RED]);
  });

  test('passes over a broken entry, and does not rush if all are', () => {
    const { clock, changes, send, errors } = playing({ playlist: ['broken', 'blue'] });
    clock.advance(20);
    assert.equal(changes().at(-1), BLUE);
    send({ playlist: ['broken', 'broken'], duration: 10 });
    clock.advance(30_000);
    assert.ok(errors.length >= 4 && errors.length <= 7, String(errors.length));
  });

  test('shows the newest reading in a text entry that has no words of its own', () => {
    const playlist = [{ effect: 'text', args: { text: 'Out' }, count: 1 }, 'text'];
    const { clock, send, showing } = playing({ playlist }, { layout: matrix(32, 8) });
    send('4°C');
    assert.equal(showing(), pictureOf('Out'));
    clock.advance(3000);
    assert.equal(showing(), pictureOf('4°C'));
  });

  test("from a message takes the dialog's arguments for the dialog's effect", () => {
    const { send, showing } = sign({ unit: '%' });
    send(40);
    send({ playlist: ['text', 'clock'] });
    assert.equal(showing(), pictureOf('40%'));
  });

  test('with a bad entry is refused, and the one that plays goes on', () => {
    const { clock, send, changes } = playing();
    for (const [playlist, complaint] of [
      [['fire', 'fier'], /Entry 2 of the playlist: There is no effect "fier"/],
      [[{ effect: 'fire', args: { sped: 1 } }], /Entry 1 .* no argument "sped"/],
      [[{ effect: 'fire', duration: 0 }], /Entry 1 .* from 0.1 to 86400/],
      [[{ effect: 'fire', seconds: 5 }], /Entry 1 .* no "seconds"/],
      [[{ effect: 'solid', count: 2 }], /Entry 1 .* cannot be counted/],
      [[null], /Entry 1 .* names no effect/],
      [[], /a list of 1 to 100/],
      [Array(101).fill('fire'), /a list of 1 to 100/],
    ])
      assert.throws(() => send({ playlist }), complaint);
    clock.advance(1000);
    assert.deepEqual(changes(), [RED, GREEN]);
  });
});
