import assert from 'node:assert/strict';
import { createSocket } from 'node:dgram';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { after, afterEach, before, describe, it } from 'node:test';
import { filesUnder } from '../../scripts/paths';
import { startVirtualUno } from '../../sim/uno/virtual-uno';
import { ownLoopbackAddress, startVirtualWled } from '../../sim/wled/virtual-wled';
import { startBroker } from '../support/mqtt-broker';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/until';

const EXAMPLES = filesUnder('examples', '.json');
const corrected = (...color) => color.map((v) => Math.round(255 * (v / 255) ** 2.6)).join();
const [BLACK, LAMP, ORANGE] = ['0,0,0', corrected(255, 180, 107), corrected(255, 165, 0)];
const timeInHours = (hours) => new Date(Date.now() + hours * 3_600_000).toTimeString().slice(0, 5);

describe('the examples', () => {
  let red, flow, device;
  const tried = new Set();
  before(async () => (red = await startNodeRed()));
  afterEach(async () => {
    const complaints = red.complaints();
    await red.deploy([]);
    await (device.stop?.() ?? device.close());
    assert.deepEqual(complaints, []);
  });
  after(async () => {
    await red.stop();
    assert.deepEqual([...tried].sort(), EXAMPLES);
  });

  /** Deploys an example with a virtual device, and with `changes` to the nodes of some types. */
  async function deploy(
    title,
    { ledCount = 60, matrix = undefined, changes = {}, kind = 'full' } = {},
  ) {
    const file = EXAMPLES.find((name) => path.basename(name).includes(title));
    tried.add(file);
    flow = JSON.parse(readFileSync(file, 'utf8'));
    assert.ok(flow.some(({ type, info }) => type === 'comment' && info));
    assert.ok(flow.every(({ type }) => type !== 'function'));
    if (kind === 'full') {
      const isForUno = flow.some(({ type }) => type === 'adalight-device');
      device = isForUno
        ? await startVirtualUno({ strip: { leds: ledCount } })
        : await startVirtualWled({ ledCount, matrix });
    }
    const address = {
      'adalight-device': { path: device.path, ledCount },
      'wled-device': { port: device.ports?.sync, httpPort: device.ports?.http },
    };
    await red.deploy(
      flow.map((node) => ({
        ...node,
        ...address[node.type],
        ...changes[node.type],
        ...changes[node.id],
      })),
      kind,
    );
  }

  const press = (button) =>
    red.send(flow.find(({ type, name }) => type === 'inject' && name === button).id, {});
  const leds = () =>
    Array.from({ length: device.pixels.length / 3 }, (_, led) =>
      device.pixels.subarray(led * 3, led * 3 + 3).join(),
    );
  const showsOnly = (color) => until(() => assert.deepEqual([...new Set(leds())], [color]));
  const showsManyColors = () =>
    until(() => new Set(leds()).size > 15 && (device.live ?? device.path) !== undefined);

  it('lights an Arduino', async () => {
    await deploy('an Arduino');
    await showsManyColors();
    await press('Orange');
    // 400 mA are 5,100 steps, shared by 60 LEDs in the proportion 255 to 82.
    await showsOnly('64,20,0');
  });

  it('lights a WLED, and hands it back', async () => {
    await deploy('on WLED', { ledCount: 150 });
    await showsManyColors();
    assert.ok(!leds().includes(BLACK));
    await press('Orange');
    await showsOnly(ORANGE);
    await press('Stop');
    await until(() => !device.live);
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
    await deploy('Home Assistant', { changes: { 'mqtt-broker': { port: broker.port } } });

    const light = await until(() => {
      const [, config] = [...broker.retained].find(([topic]) => topic.includes('/light/'));
      return JSON.parse(config);
    });
    const command = (payload) => broker.publish(light.command_topic, JSON.stringify(payload));
    command({ state: 'ON', color: { r: 255, g: 0, b: 255 } });
    await showsOnly('255,0,255');
    command({ state: 'ON', effect: 'rainbow' });
    await showsManyColors();
    command({ state: 'OFF' });
    await showsOnly(BLACK);
    await red.deploy([]);
    await until(() => broker.retained.size === 0);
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
    const someLed = (check) => until(() => device.live !== undefined && check(...device.pixel(30)));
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
    const isFlame = (led) => device.pixel(led)[0] > device.pixel(led)[2];
    assert.ok([0, 15, 29].every(isFlame));
  });

  it('runs one effect over two devices', async (t) => {
    const second = await startVirtualWled({ ledCount: 30 });
    t.after(() => second.close());
    const address = { host: second.host, port: second.ports.sync, httpPort: second.ports.http };
    const changes = {
      'glowline-span-second-device': address,
      'effect-generator': { effect: 'gradient', args: '{"palette": ["red", "blue"]}' },
    };
    await deploy('two devices', { changes });
    await until(() =>
      assert.deepEqual([leds()[0], [...second.pixel(29)].join()], ['255,0,0', '0,0,255']),
    );
    assert.ok(device.pixel(59)[2] < 100 && second.pixel(0)[2] > 80);
    await red.deploy([]);
  });

  it('bounces a ball on a matrix', async () => {
    await deploy('JavaScript', { ledCount: 256 });
    const ball = () => leds().flatMap((color, led) => (color === '0,255,255' ? [led] : []));
    const square = (corner) => [0, 1, 2, 16, 17, 18, 32, 33, 34].map((step) => corner + step);
    const first = await until(() => (assert.deepEqual(ball(), square(ball()[0])), ball()[0]));
    await until(() => ball()[0] !== first);
  });

  it('writes on a matrix whose shape only WLED knows', async () => {
    await deploy('Text', { ledCount: 120, matrix: { width: 24, height: 5, serpentine: false } });
    await press('21.5');
    const rows = () =>
      leds()
        .map((color) => (color === BLACK ? ' ' : '#'))
        .join('')
        .match(/.{24}/g);
    await until(() =>
      assert.deepEqual(rows(), [
        '   #   #    ### ##  #   ',
        '  # # ##    #   ## # #  ',
        '    #  #    ##     #    ',
        '   #   #      #    # #  ',
        '  ### ### # ##      #   ',
      ]),
    );
  });

  it('runs Python', async () => {
    await deploy('Python');
    const dots = (color) => () =>
      assert.deepEqual(leds(), Array(20).fill([BLACK, color, BLACK]).flat());
    await until(dots('255,0,255'), 120_000);
    await press('In green');
    await until(dots('0,255,0'));
  });

  it('follows the music, and is a lamp again after it', async () => {
    await deploy('the music', { changes: { 'adalight-device': { maxCurrent: '' } } });
    assert.ok(flow.every(({ type, d }) => d || !type.startsWith('udp')));
    await showsOnly(LAMP);
    await press('Built-in rhythm');
    await showsManyColors();
    await press('Stop');
    await showsOnly(LAMP);
  });

  it('lights stairs of any length from the top, and goes off the same way', async () => {
    await deploy('Stairs that', {
      ledCount: 150,
      changes: { 'idle-color': { sweep: 0.5, offDelay: 1 } },
    });
    await until(() => device.live !== undefined);
    const ends = new Set();
    device.on('frame', () => ends.add([0, 149].map((led) => device.pixel(led)[0] === 255).join()));
    await press('Somebody at the top');
    await showsOnly(LAMP);
    assert.ok(!ends.has('true,false'));
    ends.clear();
    await showsOnly(BLACK);
    assert.ok(!ends.has('false,true'));
  });

  it("obeys a dashboard's controls, and sets them", async () => {
    // The dashboard's package is large, so debug nodes take the place of its own.
    const types = ['base', 'theme', 'page', 'group', 'switch', 'slider', 'text-input', 'dropdown'];
    const standIn = { type: 'debug', active: false, z: 'glowline-dashboard-tab' };
    await deploy('dashboard', {
      changes: Object.fromEntries(types.map((type) => [`ui-${type}`, standIn])),
    });
    for (const [type, payload] of [
      ['ui-dropdown', 'candle'],
      ['ui-text-input', '#0000ff'],
      ['ui-slider', 40],
      ['ui-switch', false],
    ]) {
      const { id, topic, wires } = flow.find((node) => node.type === type);
      await red.send(wires[0][0], { topic, payload });
      await until(() => assert.equal(red.received(id).at(-1).payload, payload));
      if (type === 'ui-slider') await showsOnly(corrected(0, 0, 102));
    }
    await showsOnly(BLACK);
  });

  it('fades through levels between the 8-bit steps', async () => {
    await deploy('dithered');
    const meanRed = () => leds().reduce((sum, color) => sum + parseInt(color), 0) / 60;
    await until(() => meanRed() === 5);
    const means = new Set();
    device.on('frame', () => means.add(meanRed()));
    await press('Fade out');
    await showsOnly(BLACK);
    assert.ok(means.size > 20, `${means.size} levels, where 8 bits have 6`);
  });
});
