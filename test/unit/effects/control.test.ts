import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Fields } from '../../../lib/base/fields';
import { Signal } from '../../../lib/base/signal';
import { parseCommand } from '../../../lib/effects/command';
import { Controller } from '../../../lib/effects/controller';
import { EffectLibrary, setOf } from '../../../lib/effects/library';
import { Player } from '../../../lib/effects/player';
import { ScriptPreviews } from '../../../lib/effects/scripts/previews';
import { readPlayerSettings } from '../../../lib/effects/settings';
import { frameOf } from '../../../lib/frame/frame';
import { stripLayout } from '../../../lib/layout/layout';
import { FakeClock } from '../../support/fake-clock';
import { fc } from '../../support/property';

/** A generator for one LED at 50 fps, with an effect "manual" whose frames the test makes. */
function generator({ effect = 'solid', args = { color: 'red' }, ...fields } = {}) {
  const clock = new FakeClock();
  const runs = [];
  const manual = {
    name: 'manual',
    start() {
      let newest;
      const run = {
        ...{ animated: false, changed: new Signal(), ended: new Signal(), failed: new Signal() },
        state: 'running',
        frame: () => newest,
        pause: () => (run.state = 'paused'),
        resume: () => (run.state = 'running'),
        stop: () => (run.state = 'stopped'),
        draw(grey) {
          newest = frameOf(Buffer.alloc(3, grey));
          run.changed.emit();
        },
      };
      runs.push(run);
      return run;
    },
  };
  const library = new EffectLibrary(setOf([manual]));
  const settings = readPlayerSettings(new Fields({ count: 1, fps: 50, ...fields }), undefined);
  const player = new Player(settings, clock);
  const own = { preset: { effect: library.get(effect), args }, transition: settings.transition };
  const controller = new Controller(player, library, clock, own);
  const [sent, times, frames] = [[], [], []];
  player.updates.subscribe((update) => {
    sent.push(update.frame?.data.toString('hex') ?? update.kind);
    frames.push(update.frame);
    times.push(clock.now());
  });
  const send = (...payloads) =>
    payloads.forEach((payload) => controller.handle(parseCommand(payload)));
  return {
    clock,
    player,
    controller,
    frames,
    manual,
    runs,
    sent,
    times,
    send,
    showing: () => sent.at(-1),
  };
}

const solid = (color, more = {}) => ({ effect: 'solid', args: { color }, ...more });

function largestStep(frames) {
  const bytes = frames.map((hex) => Buffer.from(hex, 'hex'));
  return Math.max(
    ...bytes
      .slice(1)
      .flatMap((frame, index) => [...frame].map((byte, at) => Math.abs(byte - bytes[index][at]))),
  );
}

describe('ticks', () => {
  test('do not drift, and are skipped when late', () => {
    const { clock, send, times } = generator();
    send('rainbow');
    clock.advance(10_000);
    assert.equal(times.length, 501);
    clock.stall(105);
    clock.advance(40);
    assert.deepEqual(times.slice(501), [10_105, 10_120, 10_140]);
  });

  test('are not needed by what is still, paused or stopped', () => {
    const image = { width: 1, height: 1, data: [1, 2, 3] };
    for (const commands of [
      ['start'],
      ['gradient'],
      [image],
      [{ effect: 'fire', args: { speed: 0 } }],
      ['fire', 'pause'],
      ['fire', 'stop'],
    ]) {
      const { clock, send } = generator();
      send(...commands);
      assert.equal(clock.pendingTimers, 0, JSON.stringify(commands));
    }
  });
});

describe('stopping', () => {
  for (const [onStop, expected] of Object.entries({
    release: ['release'],
    black: ['000000'],
    keep: [],
  })) {
    test(`with "${onStop}" sends [${expected}], once`, () => {
      const { send, sent, player } = generator({ onStop });
      send(true, 'stop', 'OFF');
      assert.deepEqual(sent, ['ff0000', ...expected]);
      assert.equal(player.status.text, 'stopped');
    });
  }

  test('can fade out first', () => {
    const { clock, send, sent } = generator();
    send('start', { effect: 'stop', transition: 0.08 });
    clock.advance(1000);
    assert.deepEqual(sent.slice(2), ['bf0000', '800000', '400000', '000000', 'release']);
    assert.equal(clock.pendingTimers, 0);
  });

  test('is undone by "start", with the last effect and its arguments', () => {
    const { send, showing } = generator();
    send(solid('blue'), solid('white', { duration: 5 }), 'stop', 'start');
    assert.equal(showing(), '0000ff');
    send('solid');
    assert.equal(showing(), 'ff0000', "the dialog's effect has the dialog's arguments");
  });
});

describe('a cross-fade', () => {
  test('goes evenly to the new effect, and then rests', () => {
    const { clock, send, showing } = generator({ transition: 1 });
    send(solid('red', { transition: 0 }), solid('blue'));
    clock.advance(500);
    assert.equal(showing(), '800080');
    clock.advance(500);
    assert.equal(showing(), '0000ff');
    assert.equal(clock.pendingTimers, 0);
  });

  test('that is interrupted goes on from what is showing', () => {
    const { clock, send, sent } = generator();
    send('start', solid('blue', { transition: 1 }));
    clock.advance(500);
    send(solid('lime', { transition: 1 }));
    clock.advance(1000);
    assert.ok(largestStep(sent) <= 6);
  });

  test('joins a fill frame to a whole strip', () => {
    const { clock, send, showing } = generator({ count: '' });
    send('start', { effect: 'gradient', args: { palette: ['blue'] }, transition: 1 });
    clock.advance(500);
    assert.equal(showing(), '800080'.repeat(60));
  });
});

describe('a cross-fade of moving effects', () => {
  const reds = (sent) => sent.map((hex) => parseInt(hex.slice(0, 2), 16));

  test('keeps all of them running, also when it is interrupted', () => {
    const { clock, send, sent } = generator();
    send('flash', solid('black', { transition: 10 }));
    clock.advance(5000);
    send(solid('blue', { transition: 1000 }));
    clock.advance(1000);
    const last = reds(sent.slice(-25));
    assert.deepEqual([Math.min(...last), Math.max(...last)], [0, 127]);
  });

  test('lets a script run until it has faded out', () => {
    const { clock, send, showing, runs } = generator();
    send('manual');
    runs[0].draw(0);
    send(solid('black', { transition: 1 }));
    runs[0].draw(200);
    clock.advance(500);
    assert.deepEqual([showing(), runs[0].state], ['646464', 'running']);
    clock.advance(500);
    assert.equal(runs[0].state, 'stopped');
  });

  test('keeps three of them running, however many commands come', () => {
    const { clock, send, runs, sent } = generator({ transition: 60 });
    for (let command = 0; command < 50; command++, clock.advance(100)) {
      send('manual');
      runs.at(-1).draw(command % 2 ? 255 : 200);
    }
    assert.equal(runs.filter(({ state }) => state === 'running').length, 3);
    assert.ok(largestStep(sent) <= 1);
  });

  for (const [what, argsAt] of Object.entries({
    speed: (message) => ({ speed: 1 + message / 1000 }),
    color: (message) => ({ color: [255, message, 0] }),
  })) {
    test(`leaves a flash its full range while its ${what} is streamed`, () => {
      const { clock, send, sent } = generator({ transition: 2 });
      send({ effect: 'flash', transition: 0 });
      for (let message = 0; message < 100; message++, clock.advance(50))
        send({ effect: message % 2 ? 'flash' : undefined, args: argsAt(message) });
      assert.deepEqual(new Set(reds(sent)), new Set([0, 255]));
    });
  }

  test('glides colours, and fades to what cannot glide', () => {
    for (const [effect, args] of Object.entries({
      flash: (color) => ({ color, duty: 100 }),
      rainbow: (color) => ({ palette: [color] }),
    })) {
      const { clock, send, showing } = generator();
      send({ effect, args: args('red') }, { args: args('blue'), transition: 1 });
      clock.advance(500);
      assert.equal(showing(), '800080');
      clock.advance(500);
      assert.equal(showing(), '0000ff');
    }
  });

  for (const black of [
    'black',
    { args: { color: 'black' } },
    { width: 1, height: 1, data: [0, 0, 0] },
  ]) {
    test(`arrives on time while ${JSON.stringify(black)} streams in`, () => {
      const { clock, send, showing } = generator({ transition: 2 });
      send(solid('white', { transition: 0 }));
      const seen = [];
      for (let frame = 0; frame <= 50; frame++, clock.advance(40)) {
        send(black);
        seen.push(showing());
      }
      assert.deepEqual([seen[25], seen[50]], ['808080', '000000']);
    });
  }

  test('still joins images that come one by one', () => {
    const { clock, send, showing } = generator({ transition: 1 });
    send({ width: 1, height: 1, data: [200, 0, 0] });
    clock.advance(5000);
    send({ width: 1, height: 1, data: [0, 0, 200] });
    clock.advance(500);
    assert.equal(showing(), '640064');
  });
});

test('a pause holds the picture and a fade, and both go on from there', () => {
  const [paused, steady] = [generator(), generator()];
  for (const { clock, send } of [paused, steady]) {
    send('rainbow', { effect: 'color-cycle', transition: 2 });
    clock.advance(1000);
  }
  paused.send('pause');
  const count = paused.sent.length;
  paused.clock.advance(7000);
  assert.equal(paused.sent.length, count);
  paused.send('resume');
  for (const { clock } of [paused, steady]) clock.advance(500);
  assert.equal(paused.showing(), steady.showing());
});

test('a command begins an effect at its beginning, at any time of day', () => {
  const { clock, send, showing } = generator({ count: 20 });
  const [wipes, flashes] = [new Set(), new Set()];
  for (let attempt = 0; attempt < 20; attempt++, clock.advance(1237)) {
    send('wipe');
    wipes.add(showing());
    send({ effect: 'flash', duration: 0.15 });
    flashes.add(showing());
  }
  assert.deepEqual([[...wipes], [...flashes]], [['ff0070'.repeat(20)], ['ffffff'.repeat(20)]]);
});

describe('what people try first', () => {
  test('a colour, in any notation', () => {
    for (const orange of [
      'orange',
      '#ffa500',
      '255,165,0',
      [255, 165, 0],
      { r: 255, g: 165, b: 0 },
      Buffer.from('{"state":"ON","color":{"r":255,"g":165,"b":0}}'),
    ]) {
      const { send, showing } = generator();
      send('fire', orange);
      assert.equal(showing(), 'ffa500');
    }
  });

  test('a brightness, which lasts unless it came with a duration or is zero', () => {
    const { clock, send, sent } = generator();
    send('start', { brightness: 51 }, 'blue', { color: 'white', brightness: 255, duration: 1 });
    clock.advance(1000);
    send({ state: 'ON', brightness_pct: 40 }, { brightness: 0 }, { state: 'ON' }, { state: 'OFF' });
    assert.equal(sent.join(' '), 'ff0000 330000 000033 ffffff 000033 000066 000000 000066 release');
  });

  test('"next" and "previous", which go round and pass over tools', () => {
    const { send, player } = generator();
    const after = (command) => (send(command), player.status.text);
    assert.deepEqual(['next', 'NEXT', 'previous'].map(after), ['gradient', 'rainbow', 'gradient']);
    const round = Array.from({ length: 200 }, () => after('next'));
    assert.ok(
      round.includes('solid') && !round.includes('wiring-test') && !round.includes('level'),
    );
  });
});

describe('the picture before rounding', () => {
  const exactOf = ({ exact }) => [exact.data.readUInt16LE(0), exact.brightness];

  test('comes with what is dimmed or fading, and with nothing else', () => {
    const { clock, send, frames } = generator();
    send('start', { brightness_pct: 1 });
    assert.equal(frames[0].exact, undefined);
    assert.deepEqual([frames[1].data[0], ...exactOf(frames[1])], [3, 655, 0.01]);
    send({ brightness_pct: 100 }, solid('blue', { transition: 1 }));
    clock.advance(500);
    assert.deepEqual(exactOf(frames.at(-1)), [32_768, 1]);
    clock.advance(500);
    assert.equal(frames.at(-1).exact, undefined);
  });

  test('keeps the lit brightness on the way to black', () => {
    for (const off of [{ effect: 'stop' }, { brightness: 0 }]) {
      const { clock, send, frames } = generator();
      send('start', { brightness_pct: 20 }, { ...off, transition: 1 });
      clock.advance(980);
      assert.ok(frames.slice(1).every(({ exact }) => Math.abs(exact.brightness - 0.2) < 1e-9));
      assert.ok(frames.at(-1).data[0] <= 1);
    }
  });
});

describe('another layout', () => {
  test('is drawn at once, at the same moment of the effect and of the fade', () => {
    const [changed, steady] = [generator({ count: 3 }), generator({ count: 8 })];
    for (const { clock, send } of [changed, steady]) {
      send('wipe', { effect: 'rainbow', transition: 2 });
      clock.advance(1000);
    }
    changed.player.setLayout(stripLayout(8));
    assert.equal(changed.showing(), steady.showing());
  });

  test('gets no frame of the old length, from a script or from a kept picture', () => {
    const { clock, send, player, runs, sent } = generator({ count: 5, onStop: 'keep' });
    send('start', 'stop', { effect: 'manual', transition: 9 });
    sent.length = 0;
    player.setLayout(stripLayout(1));
    runs[1].draw(9);
    clock.advance(100);
    assert.equal(runs[0].state, 'stopped');
    assert.deepEqual(new Set(sent.map(({ length }) => length)), new Set([6]));
  });
});

describe('the phase', () => {
  for (const [change, commands] of Object.entries({
    'a new speed': [[{ args: { speed: 1.7 } }]],
    'a new speed given with the name': [
      [{ effect: 'rainbow', args: { speed: 1.7 }, transition: 0 }],
    ],
    'a pause': [['pause'], ['resume']],
  })) {
    test(`does not jump at ${change}, and gets back in step`, () => {
      const { clock, controller, send, sent, showing } = generator({ effect: 'rainbow', args: {} });
      controller.autostart();
      for (const payloads of commands) {
        clock.advance(3340);
        send(...payloads);
      }
      clock.advance(120_000);
      assert.ok(largestStep(sent) <= 9);

      const speed = change === 'a pause' ? 1 : 1.7;
      const other = generator({ effect: 'rainbow', args: { speed } });
      other.clock.advance(clock.now());
      other.controller.autostart();
      assert.ok(largestStep([showing(), other.showing()]) <= 1);
    });
  }
});

describe('a duration', () => {
  test('returns to the effect before, or stops', () => {
    const { clock, send, sent, times } = generator();
    send(solid('blue', { duration: 1 }));
    clock.advance(2000);
    send('start', solid('blue', { duration: '1' }));
    clock.advance(2000);
    assert.deepEqual(sent, ['0000ff', 'release', 'ff0000', '0000ff', 'ff0000']);
    assert.deepEqual(times, [0, 1000, 2000, 2000, 3000]);
  });

  test('within another returns to that one, unless its time is up', () => {
    const { clock, send, sent } = generator();
    send('start', solid('blue', { duration: 10 }), solid('white', { duration: 1 }));
    clock.advance(9500);
    send(solid('lime', { duration: 1 }));
    clock.advance(5000);
    assert.deepEqual(sent, ['ff0000', '0000ff', 'ffffff', '0000ff', '00ff00', 'ff0000']);
  });

  test('is cancelled by an effect without one', () => {
    const { clock, send } = generator();
    send(solid('blue', { duration: 1 }), 'start');
    assert.equal(clock.pendingTimers, 0);
  });

  test('does not run down during a pause', () => {
    const { clock, send, times } = generator();
    send(solid('blue', { duration: 1 }), 'pause');
    clock.advance(5000);
    send('resume');
    clock.advance(5000);
    assert.equal(times.at(-1), 6000);
  });

  test('lets a covered sunrise go on', () => {
    const { clock, send, showing } = generator({
      effect: 'sunrise',
      args: { minutes: 1, color: 'white' },
    });
    send('start', solid('blue', { duration: 60 }));
    clock.advance(60_000);
    assert.equal(showing(), 'ffffff');
    send({ effect: 'sunrise', args: { minutes: 2 } });
    assert.equal(showing(), '000000', 'the next morning it starts again');
  });
});

describe('the level bar', () => {
  const bar = () => generator({ effect: 'level', args: { palette: ['white'] } });

  test('glides to each number, and then rests', () => {
    const { clock, send, sent, showing } = bar();
    send('start', 150);
    clock.advance(1000);
    assert.equal(showing(), 'ffffff');
    assert.ok(largestStep(sent) < 40);
    assert.equal(clock.pendingTimers, 0);
  });

  test('keeps the newest number while it is covered or stopped', () => {
    const { clock, send, showing } = bar();
    send('start', solid('blue', { duration: 1 }), 100);
    assert.equal(showing(), '0000ff');
    clock.advance(1000);
    assert.equal(showing(), 'ffffff');
    send('stop', Buffer.from('50'));
    assert.equal(showing(), 'release');
    send('level');
    assert.equal(showing(), '808080');
  });
});

describe('an image', () => {
  test('is shown over black where it is transparent, and may have come through JSON', () => {
    const { send, showing } = generator();
    send(
      JSON.stringify({ width: 2, height: 1, data: Buffer.from([200, 0, 0, 255, 0, 200, 0, 51]) }),
    );
    assert.equal(showing(), '641400');
  });

  test('is refused with what is wrong', () => {
    const { send } = generator();
    assert.throws(
      () => send({ width: 2, height: 2, data: Buffer.alloc(5) }),
      /has 5 values.* 12 \(RGB\) or 16/,
    );
    assert.throws(
      () => send({ width: 1, height: 1, data: [0, NaN, 0] }),
      /Item 1 of the image is NaN/,
    );
    assert.throws(() => send({ width: 1e9, height: 1, data: [] }), /from 1 to 4096/);
    assert.throws(() => send({ data: [1, 2, 3] }), /needs all of width, height and data/);
  });
});

describe('an effect that makes its own frames', () => {
  test('is thinned to the rate, newest first, and needs no timer when it is quiet', () => {
    const { clock, send, sent, runs } = generator();
    send('manual');
    for (let grey = 1; grey <= 50; grey++, clock.advance(1)) runs[0].draw(grey);
    clock.advance(100);
    assert.deepEqual(sent, ['010101', '141414', '282828', '323232']);
    assert.equal(clock.pendingTimers, 0);
  });

  test('is faded in from its first frame', () => {
    const { clock, send, showing, runs, player } = generator();
    send('start', { effect: 'manual', transition: 1 });
    clock.advance(5000);
    assert.deepEqual([showing(), player.status.text], ['ff0000', 'manual, starting']);
    runs[0].draw(0);
    clock.advance(500);
    assert.deepEqual([showing(), player.status.text], ['800000', 'manual']);
  });

  test('gives way to the one before when it fails, or stops', () => {
    const { send, showing, runs, player } = generator();
    const errors = [];
    player.failed.subscribe(({ message }) => errors.push(message));
    send('start', { effect: 'manual', duration: 9 });
    runs[0].draw(1);
    runs[0].failed.emit(new Error('one'));
    assert.equal(showing(), 'ff0000');
    send('manual');
    runs[1].failed.emit(new Error('two'));
    assert.deepEqual(
      [showing(), player.status.text, errors],
      ['release', 'manual failed', ['one', 'two']],
    );
  });

  test('starts again after breaking, ever more slowly, unless it never drew or is stopped', () => {
    const { send, runs, clock } = generator();
    const secondsUntilRestart = () => {
      const [count, start] = [runs.length, clock.now()];
      runs.at(-1).failed.emit(new Error('broken'));
      while (runs.length === count && clock.now() < start + 600_000) clock.advance(1000);
      return runs.length === count ? 'never' : (clock.now() - start) / 1000;
    };
    send('manual');
    const waits = [...Array(10).fill(0), 60_000].map((runTime) => {
      runs.at(-1).draw(1);
      clock.advance(runTime);
      return secondsUntilRestart();
    });
    assert.deepEqual(
      [...waits, secondsUntilRestart()],
      [2, 4, 8, 16, 32, 64, 128, 256, 300, 300, 2, 'never'],
    );

    send('manual');
    runs.at(-1).draw(1);
    runs.at(-1).failed.emit(new Error('broken'));
    send('stop');
    assert.equal(clock.pendingTimers, 0);
  });

  test('does not start again once its node has closed', () => {
    const { send, runs, clock, player } = generator();
    send('manual');
    runs[0].draw(1);
    runs[0].failed.emit(new Error('broken'));
    player.close();
    clock.advance(600_000);
    assert.equal(runs.length, 1);
  });
});

test('a refused command changes nothing', () => {
  const { send, sent } = generator();
  send('start');
  assert.throws(() => send({ effect: 'solid', color: 'blue' }), /no "color".*go in args/);
  assert.throws(() => send({ args: { color: 'nope' } }), /not a colour/);
  assert.throws(() => send({ effect: 'fire', duration: -1 }), /"duration" is -1/);
  assert.throws(() => send(1_700_000_000_000), /only the effect "level"/);
  send('start');
  assert.deepEqual(sent, ['ff0000', 'ff0000']);
});

test('any payload is carried out or clearly refused', () => {
  const value = fc.anything({ withTypedArray: true, withBigInt: true, withNullPrototype: true });
  const keys = ['effect', 'args', 'duration', 'transition', 'width', 'height', 'data'];
  const nearMiss = fc.dictionary(
    fc.constantFrom(...keys),
    fc.oneof(value, fc.constantFrom('fire', 1)),
  );
  fc.assert(
    fc.property(fc.oneof(value, nearMiss), (payload) => {
      try {
        generator().send(payload);
      } catch (error) {
        assert.equal(error.name, 'InputError');
      }
    }),
  );
});

test('after any commands, "stop" leaves no timer and no effect running', () => {
  const seconds = fc.constantFrom(undefined, 0.05, 0.5, 2, 4, 8, 16);
  const play = fc.record({
    effect: fc.constantFrom('manual', 'fire', 'solid', 'start', 'stop'),
    duration: seconds,
    transition: seconds,
  });
  const step = fc.oneof(play, play, fc.constantFrom('pause', 'resume', { args: {} }), fc.nat(600));
  fc.assert(
    fc.property(
      fc.array(step, { size: 'medium' }),
      fc.constantFrom('release', 'black', 'keep'),
      (steps, onStop) => {
        const { clock, send, runs, player } = generator({ onStop });
        for (const one of steps) {
          if (typeof one === 'number') clock.advance(one);
          else send(one);
          assert.ok(runs.filter(({ state }) => state !== 'stopped').length <= 4);
        }
        send('stop');
        assert.ok(runs.every(({ state }) => state === 'stopped'));
        assert.deepEqual([clock.pendingTimers, player.status.text], [0, 'stopped']);
      },
    ),
  );
});

test('a preview stops when its dialog no longer looks, or when too many are open', () => {
  const { clock, manual, runs } = generator();
  let closings = 0;
  const previews = new ScriptPreviews(clock, () => closings++);
  const ids = [0, 1, 2].map(() => previews.start(manual, { layout: stripLayout(1), args: {} }));
  runs[2].draw(255);
  clock.advance(4000);
  assert.deepEqual(previews.look(ids[0]), { state: 'over' });
  assert.deepEqual(previews.look(ids[2]), { state: 'running', pixels: '////' });
  clock.advance(4000);
  assert.deepEqual(
    runs.map(({ state }) => state),
    ['stopped', 'stopped', 'running'],
  );
  clock.advance(4000);
  assert.deepEqual([runs[2].state, closings, clock.pendingTimers], ['stopped', 1, 0]);
});

test('whatever happens, each frame fits the layout and is near its exact picture, and all comes to rest', () => {
  const modifiers = {
    duration: fc.constantFrom(undefined, undefined, 0.3, 2),
    transition: fc.constantFrom(undefined, 0, 0.2, 3),
    brightness: fc.constantFrom(undefined, 0, 3, 255),
  };
  const effect = fc.constantFrom('manual', 'sparks', 'level', 'solid', 'stop', 'pause', 'start');
  const step = fc.oneof(
    fc.record({ effect, ...modifiers }).map((payload) => (rig) => rig.send(payload)),
    fc.record({ args: fc.constant({}), ...modifiers }).map((payload) => (rig) => rig.send(payload)),
    fc.nat(500).map((time) => (rig) => rig.clock.advance(time)),
    fc.integer({ min: 1, max: 4 }).map((count) => (rig) => {
      rig.count = count;
      rig.player.setLayout(stripLayout(count));
    }),
  );
  const check = (steps, onStop) => {
    const rig = { ...generator({ onStop }), count: 1 };
    rig.player.updates.subscribe(({ frame }) => {
      if (!frame) return;
      assert.equal(frame.data.length, rig.count * 3);
      if (!frame.exact) return;
      const { data, brightness } = frame.exact;
      assert.ok(brightness > 0 && brightness <= 1);
      frame.data.forEach((byte, at) =>
        assert.ok(Math.abs(data.readUInt16LE(2 * at) / 257 - byte) < 0.51),
      );
    });
    for (const one of steps) one(rig);
    rig.send({ color: 'blue', brightness: 51, transition: 1 });
    rig.clock.advance(1020);
    assert.deepEqual([rig.showing(), rig.clock.pendingTimers], ['000033'.repeat(rig.count), 0]);
    assert.ok(rig.runs.every(({ state }) => state === 'stopped'));
  };
  const onStop = fc.constantFrom('release', 'black', 'keep');
  fc.assert(fc.property(fc.array(step, { size: 'medium' }), onStop, check));
});
