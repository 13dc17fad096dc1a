import type { Clock } from '../base/clock';
import { readInfo } from './device';
import type { FoundDevice } from './findings';
import { parseHost } from './host';
import { JsonApi } from './net/json-api';
import { discoverWleds } from './net/mdns';

const MOST_DEVICES = 100;

export async function findDevices(clock: Clock): Promise<FoundDevice[]> {
  const announced = (await discoverWleds(clock)).filter(({ host }) => parseHost(host));
  const devices = await Promise.all(
    announced.slice(0, MOST_DEVICES).map(async (device): Promise<FoundDevice> => {
      if (!device.address) return device;
      const api = new JsonApi(device.httpPort, clock);
      const info = readInfo(await api.get(device.address, 'info').catch(() => undefined));
      return { ...device, name: info?.name, ledCount: info?.ledCount };
    }),
  );
  return devices.sort((one, other) =>
    (one.name ?? one.host).localeCompare(other.name ?? other.host),
  );
}
