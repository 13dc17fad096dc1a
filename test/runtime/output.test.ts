import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { startVirtualWled } from '../../sim/wled/virtual-wled';
import { probe, startNodeRed } from '../support/node-red';
import { until } from '../support/until';

describe('the output stage in a flow', () => {
  let red, wled;
  before(async () => {
    [red, wled] = await Promise.all([startNodeRed(), startVirtualWled({ ledCount: 4 })]);
  });
  after(() => Promise.all([red.stop(), wled.close()]));

  const device = (fields = {}) => {
    const { sync: port, http: httpPort } = wled.ports;
    return { id: 'wled', type: 'wled-device', host: wled.host, port, httpPort, ...fields };
  };
  const output = (id, fields = {}) => ({
    id,
    type: 'wled-udp-out',
    device: 'wled',
    x: 1,
    y: 1,
    ...fields,
  });
  const shows = (...leds) => until(() => assert.equal(wled.pixels.toString('hex'), leds.join('')));

  it('takes a colour, edits, "off" and "release"', async () => {
    await red.deploy([device(), output('out')]);
    for (const payload of [
      'Orange',
      '0,1,2,3',
      '2,3,0,0,255',
      { start: 3, count: 1, color: 'lime' },
    ]) {
      assert.equal(await red.send('out', { payload }), undefined);
    }
    await shows('010203', 'ffa500', '0000ff', '00ff00');
    await red.send('out', { payload: 'off' });
    await shows('00'.repeat(12));
    assert.ok(wled.live);
    await red.send('out', { payload: 'release' });
    await until(() => !wled.live);
  });

  it('drops the layer of a node that is deleted, and keeps the others', async () => {
    await red.deploy([device(), output('low'), output('high', { start: '2', priority: '1' })]);
    await red.send('high', { payload: 'red' });
    await red.send('low', { payload: 'blue' });
    await shows('0000ff', '0000ff', 'ff0000', 'ff0000');
    await red.deploy([device(), output('low')], 'nodes');
    await shows('0000ff'.repeat(4));
  });

  it('blends, limits the current and reorders', async (t) => {
    await red.deploy([device({ smoothing: 2, maxCurrent: 40, colorOrder: 'GRB' }), output('out')]);
    const levels = new Set();
    const record = () => wled.live && levels.add(wled.pixels[1]);
    wled.on('frame', record);
    t.after(() => wled.off('frame', record));
    await red.send('out', { payload: 'red' });
    await shows('007f00'.repeat(4));
    assert.ok(levels.size > 3 && Math.max(...levels) === 127, [...levels].join());
  });

  it('keeps the picture on bad input, tells Catch each time and the log a few times', async () => {
    const catcher = { id: 'errors', type: 'catch', scope: ['caught'], wires: [['seen']] };
    await red.deploy([device(), output('caught'), output('logged'), catcher, probe('seen')]);
    await red.send('caught', { payload: 'lime' });
    for (let count = 0; count < 50; count++) {
      for (const id of ['caught', 'logged']) await red.send(id, { payload: [1, NaN, 3] });
    }
    await until(() => red.received('seen').length === 50);
    assert.match(red.received('seen')[49].error.message, /NaN/);
    assert.equal(red.complaints().length, 5);
    await shows('00ff00'.repeat(4));
  });

  it('says which setting of its device is wrong', async () => {
    await red.deploy([device({ fps: 'fast' }), output('out')]);
    const error = await red.send('out', { payload: 'red' });
    assert.match(error.message, /In the wled-device: "fps" is "fast"/);
    assert.equal(red.status('out').fill, 'red');
  });
});
