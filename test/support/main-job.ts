import assert from 'node:assert/strict';
import { startVirtualUno } from '../../sim/uno/virtual-uno';
import { startVirtualWled } from '../../sim/wled/virtual-wled';
import { probe } from './node-red';
import { until } from './until';

const LEDS = 30;
const corrected = (values) => Buffer.from(values.map((v) => Math.round(255 * (v / 255) ** 2.6)));

/** effect-generator → idle-color → gamma → both outputs, checked at the pin and in the WLED. */
export async function checkMainJob(red) {
  const uno = await startVirtualUno();
  const wled = await startVirtualWled({ ledCount: LEDS });
  const shown = { uno: [], wled: [] };
  uno.on('frame', ({ pixels }) => shown.uno.push(pixels.subarray(0, LEDS * 3)));
  wled.on('frame', (pixels) => shown.wled.push(pixels));

  try {
    const { sync: port, http: httpPort } = wled.ports;
    await red.deploy([
      { id: 'layout', type: 'led-layout', kind: 'strip', count: LEDS },
      { id: 'uno', type: 'adalight-device', path: uno.path, ledCount: LEDS },
      { id: 'wled', type: 'wled-device', host: wled.host, port, httpPort, protocol: 'drgb' },
      {
        id: 'effect',
        type: 'effect-generator',
        layout: 'layout',
        effect: 'rainbow',
        fps: 10,
        onStop: 'keep',
        wires: [['idle', 'drawn']],
      },
      {
        id: 'idle',
        type: 'idle-color',
        layout: 'layout',
        color: '#ff8040',
        timeout: 1,
        fade: 0.2,
        wires: [['curve'], []],
      },
      { id: 'curve', type: 'gamma', wires: [['to-uno', 'to-wled']] },
      { id: 'to-uno', type: 'adalight-out', device: 'uno' },
      { id: 'to-wled', type: 'wled-udp-out', device: 'wled' },
      probe('drawn'),
    ]);

    for (const frames of Object.values(shown)) {
      await until(() => {
        const drawn = red.received('drawn').map(({ payload }) => corrected([...payload]));
        const arrived = drawn.filter((frame) => frames.some((other) => frame.equals(other)));
        assert.ok(new Set(arrived.map(String)).size >= 3, 'three frames of the effect arrive');
        assert.ok(new Set(arrived[0].toString('hex').match(/.{6}/g)).size > 10, 'many colours');
      });
    }

    await red.send('effect', { payload: 'stop' });
    const lamp = corrected(Array(LEDS).fill([0xff, 0x80, 0x40]).flat());
    await until(() => assert.deepEqual([shown.uno.at(-1), wled.pixels], [lamp, lamp]));
    assert.deepEqual(red.complaints(), []);
  } finally {
    await red.deploy([]);
    await Promise.all([uno.stop(), wled.close()]);
  }
}
