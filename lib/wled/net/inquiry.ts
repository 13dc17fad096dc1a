import { type Device, readConfig, readInfo, readState } from '../device';
import { HttpError, type JsonApi } from './json-api';

/**
 * Asks a device about itself, one request at a time, which is all an ESP8266 bears. Only the
 * info must answer; the configuration is left out if `withConfig` is false.
 */
export async function inquire(api: JsonApi, address: string, withConfig = true): Promise<Device> {
  const info = readInfo(await api.get(address, 'info'));
  if (!info) throw new HttpError('garbled', "the reply is not WLED's");
  const optional = (part: 'state' | 'cfg'): Promise<unknown> =>
    api.get(address, part).catch(() => undefined);
  const state = readState(await optional('state'));
  return { info, state, config: withConfig ? readConfig(await optional('cfg')) : undefined };
}
