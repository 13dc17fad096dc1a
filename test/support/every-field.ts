import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { startVirtualUno } from '../../sim/uno/virtual-uno';
import { startVirtualWled } from '../../sim/wled/virtual-wled';
import flow from '../fixtures/every-field.flow.json';

/** Deploys the compatibility fixture as it was saved; its addresses are environment variables. */
export async function deployEveryField(red) {
  const uno = await startVirtualUno({ strip: { leds: 12 } });
  const wled = await startVirtualWled({ ledCount: 12 });
  const placeholder = createSocket('udp4').bind(0, '127.0.0.1');
  await once(placeholder, 'listening');
  Object.assign(process.env, {
    UNO_PATH: uno.path,
    WLED_PORT: wled.ports.sync,
    WLED_HTTP_PORT: wled.ports.http,
    INPUT_PORT: placeholder.address().port,
  });
  await once(placeholder.close(), 'close');
  await red.deploy(flow);
  return { flow, uno, wled, stop: () => Promise.all([uno.stop(), wled.close()]) };
}
