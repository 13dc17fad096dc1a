import { isRecord } from '../../base/values';
import {
  type Device,
  type DeviceInfo,
  isAtLeast,
  readConfig,
  readInfo,
  readState,
} from '../device';
import { HttpError, type JsonApi } from './json-api';

/** From this release on, one request gives both state and info. */
const COMBINES_SINCE = '0.10.0';
const HAS_CONFIG_SINCE = '0.13.0';

interface Inquiry {
  readonly withConfig: boolean;
  /** What the device said when it last answered, if it has done so without fail since. */
  readonly known?: DeviceInfo;
}

/**
 * Asks a device about itself, one request at a time, which is all an ESP8266 bears. Only the
 * info must answer.
 */
export async function inquire(
  api: JsonApi,
  address: string,
  { withConfig, known }: Inquiry = { withConfig: true },
): Promise<Device & { readonly configFailed: boolean }> {
  const optional = (part: 'state' | 'cfg'): Promise<unknown> =>
    api.get(address, part).catch(() => undefined);
  const combines = known !== undefined && isAtLeast(known, COMBINES_SINCE);
  const reply = combines ? await api.get(address, 'si') : { info: await api.get(address, 'info') };
  const parts = isRecord(reply) ? reply : {};

  const info = readInfo(parts.info);
  if (!info) throw new HttpError('garbled', "the reply is not WLED's");
  const state = readState(parts.state ?? (await optional('state')));
  const config = withConfig ? await optional('cfg') : undefined;
  const configFailed = withConfig && config === undefined && isAtLeast(info, HAS_CONFIG_SINCE);
  return { info, state, config: readConfig(config), configFailed };
}
