import assert from 'node:assert/strict';
import { after, afterEach, before, describe, it } from 'node:test';
import { startVirtualWled } from '../../sim/wled/virtual-wled';
import { startBroker } from '../support/mqtt-broker';
import { startNodeRed } from '../support/node-red';
import { until } from '../support/until';
import { itBehavesAsReleased } from './examples/released';
import { BLACK, corrected, examplesIn, LAMP, ORANGE } from './examples/rig';

let red;
before(async () => (red = await startNodeRed()));
after(() => red.stop());

describe('the released examples', () => {
  itBehavesAsReleased(examplesIn('test/fixtures/released-examples', () => red));
});

describe('the examples', () => {
  const rig = examplesIn('examples', () => red, { tellsBoardLength: true });
  const { deploy, press, leds, showsOnly, showsManyColors } = rig;
  afterEach(() => assert.ok(rig.flow.every(({ type }) => type !== 'function')));

  // The exceptions behave otherwise today, and are tested below.
  itBehavesAsReleased(rig, {
    except: [
      'flashes over the ambient light, and uncovers it',
      'lights a WLED, and hands it back',
      'is a Home Assistant light on a real broker',
      'fades through levels between the 8-bit steps',
    ],
  });

  it('lights a WLED, and hands it back', async () => {
    await deploy('on WLED', { ledCount: 150 });
    await showsManyColors();
    assert.ok(!leds().includes(BLACK));
    await press('Orange');
    await showsOnly(ORANGE);
    await press('Stop');
    await until(() => !rig.device.live);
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

  it('blinks for the doorbell over the ambient light', async () => {
    await deploy('Doorbell');
    await showsManyColors();
    const ambient = leds();
    const seen = new Set();
    rig.device.on('frame', () => seen.add([...new Set(leds())].join(' ')));
    await press('Ring');
    await until(() => seen.has('0,0,255') && seen.has(BLACK));
    await until(() => assert.deepEqual(leds(), ambient));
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
    assert.ok(rig.device.pixel(59)[2] < 100 && second.pixel(0)[2] > 80);
    await red.deploy([]);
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

  it('follows the music, and is a lamp again after it', async () => {
    await deploy('the music', { changes: { 'adalight-device': { maxCurrent: '' } } });
    assert.ok(rig.flow.every(({ type, d }) => d || !type.startsWith('udp')));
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
    await until(() => rig.device.live !== undefined);
    const ends = new Set();
    rig.device.on('frame', () =>
      ends.add([0, 149].map((led) => rig.device.pixel(led)[0] === 255).join()),
    );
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
      const { id, topic, wires } = rig.flow.find((node) => node.type === type);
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
    rig.device.on('frame', () => means.add(meanRed()));
    await press('Fade out');
    await showsOnly(BLACK);
    assert.ok(means.size > 20, `${means.size} levels, where 8 bits have 6`);
  });
});
