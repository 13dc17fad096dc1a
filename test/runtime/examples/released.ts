// What the examples of release 0.1.0 do. Users have imported them, so this must stay true.
import assert from 'node:assert/strict';
import { createSocket } from 'node:dgram';
import { test } from 'node:test';
import { ownLoopbackAddress } from '../../../sim/wled/virtual-wled';
import { startBroker } from '../../support/mqtt-broker';
import { until } from '../../support/until';
import { BLACK, corrected, LAMP, ORANGE } from './rig';

const timeInHours = (hours) => new Date(Date.now() + hours * 3_600_000).toTimeString().slice(0, 5);

/** Declares the tests, but for those whose names are in `except`. */
export function itBehavesAsReleased(rig, { except = [] } = {}) {
  const { deploy, press, leds, showsOnly, showsManyColors } = rig;
  const it = (name, run) => except.includes(name) || test(name, run);

  it('lights an Arduino', async () => {
    await deploy('an Arduino');
    await showsManyColors();
    await press('Orange');
    // 400 mA are 5,100 steps, shared by 60 LEDs in the proportion 255 to 82.
    await showsOnly('64,20,0');
  });

  it('lights a WLED, and hands it back', async () => {
    await deploy('on WLED');
    await showsManyColors();
    await press('Orange');
    await showsOnly(ORANGE);
    await press('Stop');
    await until(() => !rig.device.live);
  });

  it('is an ambilight while Hyperion sends, and then a lamp', async (t) => {
    const bind = process.platform === 'linux' ? ownLoopbackAddress() : '127.0.0.1';
    await deploy('TV ambilight', {
      changes: { 'wled-udp-in': { bind }, 'idle-color': { timeout: 0.5 } },
    });
    await showsOnly(LAMP);
    const hyperion = createSocket('udp4');
    const film = setInterval(
      () => hyperion.send(Buffer.alloc(180, '00ff80', 'hex'), 19446, bind),
      50,
    );
    t.after(() => (clearInterval(film), hyperion.close()));
    await showsOnly(corrected(0, 255, 128));
    clearInterval(film);
    await showsOnly(LAMP);
    await press('Pretend a film');
    await showsManyColors();
  });

  it('lights a hallway while either sensor sees somebody, in red at night', async () => {
    const nightFrom = (hours) => ({
      'idle-color': {
        offDelay: 0.1,
        fade: 0.1,
        nightStart: timeInHours(hours),
        nightEnd: timeInHours(hours + 6),
      },
    });
    await deploy('Hallway', { changes: nightFrom(6) });
    await showsOnly(BLACK);
    for (const button of ['Door: somebody', 'Stairs: somebody', 'Door: clear']) await press(button);
    await showsOnly(LAMP);
    await deploy('Hallway', { changes: nightFrom(-3), kind: 'nodes' });
    await showsOnly(corrected(102, 13, 0));
    await press('Stairs: clear');
    await showsOnly(BLACK);
  });

  it('is a Home Assistant light on a real broker', async (t) => {
    const broker = await startBroker();
    t.after(() => broker.stop());
    const retained = (topic) => JSON.parse(broker.retained.get(topic));
    await deploy('Home Assistant', { changes: { 'mqtt-broker': { port: broker.port } } });

    const light = await until(() => retained('homeassistant/light/shelf_strip/config'));
    await until(() => retained(light.state_topic).state === 'ON');
    const command = (payload) => broker.publish(light.command_topic, JSON.stringify(payload));
    // Until the flow has subscribed, a command is lost.
    await until(() => {
      command({ state: 'ON', color: { r: 255, g: 165, b: 0 } });
      assert.deepEqual(retained(light.state_topic).color, { r: 255, g: 165, b: 0 });
    });
    await showsOnly(ORANGE);
    for (const effect of light.effect_list.slice(1)) {
      command({ state: 'ON', effect });
      await until(() => retained(light.state_topic).effect === effect);
    }
    await showsManyColors();
    command({ state: 'OFF' });
    await showsOnly(BLACK);
  });

  it('flashes over the ambient light, and uncovers it', async () => {
    await deploy('Doorbell');
    await showsManyColors();
    const ambient = leds();
    await press('Ring');
    await showsOnly('0,0,255');
    await until(() => assert.deepEqual(leds(), ambient));
  });

  it('lets the sun rise through red', async () => {
    await deploy('Sunrise');
    await press('Try it in 6 seconds');
    const someLed = (check) =>
      until(() => rig.device.live !== undefined && check(...rig.device.pixel(30)));
    await someLed((red, green, blue) => red > 3 * green && red > 10 && blue < 3);
    await someLed((red, green, blue) => red === 255 && green > 210 && blue > 160);
    await press('I am up');
    await showsOnly(BLACK);
  });

  it('drives two ranges', async () => {
    await deploy('Two ranges');
    await press('Desk: blue');
    await press('Desk: five red');
    const desk = [...Array(5).fill('255,0,0'), ...Array(25).fill('0,0,255')];
    await until(() => assert.deepEqual(leds().slice(30), desk));
    const isFlame = (led) => rig.device.pixel(led)[0] > rig.device.pixel(led)[2];
    assert.ok([0, 15, 29].every(isFlame));
  });

  it('bounces a ball on a matrix', async () => {
    await deploy('JavaScript', { ledCount: 256 });
    const ball = () => leds().flatMap((color, led) => (color === '0,255,255' ? [led] : []));
    const square = (corner) => [0, 1, 2, 16, 17, 18, 32, 33, 34].map((step) => corner + step);
    const first = await until(() => (assert.deepEqual(ball(), square(ball()[0])), ball()[0]));
    await until(() => ball()[0] !== first);
  });

  it('runs Python', async () => {
    await deploy('Python');
    const dots = (color) => () =>
      assert.deepEqual(leds(), Array(20).fill([BLACK, color, BLACK]).flat());
    await until(dots('255,0,255'), 120_000);
    await press('In green');
    await until(dots('0,255,0'));
  });

  it('fades through levels between the 8-bit steps', async () => {
    await deploy('dithered');
    const meanRed = () => leds().reduce((sum, color) => sum + parseInt(color), 0) / 60;
    await until(() => Math.abs(meanRed() - 5.1) < 0.05);
    const means = new Set();
    rig.device.on('frame', () => means.add(meanRed()));
    await press('Fade out');
    await showsOnly(BLACK);
    assert.ok(means.size > 20, `${means.size} levels, where 8 bits have 6`);
  });
}
