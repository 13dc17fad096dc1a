import type { Clock } from '../base/clock';
import { InputError, messageOf } from '../base/errors';
import { adviceFor, adviceOnLevel } from './advice';
import type { Findings } from './findings';
import { inquire } from './net/inquiry';
import { JsonApi } from './net/json-api';
import { isGroupAddress, systemResolver } from './net/resolve';
import { Plan } from './plan';
import { PROTOCOLS } from './protocols';
import type { WledSettings } from './settings';

/** Asks a device once, and works out how it would be driven. It changes nothing there. */
export async function probe(settings: WledSettings, clock: Clock): Promise<Findings> {
  const lookup = new AbortController();
  let address: string | undefined;
  try {
    address = await systemResolver(clock)(settings.host, lookup.signal);
    if (isGroupAddress(address)) return { kind: 'broadcast' };
    const device = await inquire(new JsonApi(settings.httpPort, clock), address);
    const plan = new Plan(settings, device);
    const { protocol, port } = plan.routeFor(plan.expectedShape);
    const level = settings.brightness === undefined ? device.state?.brightness : undefined;
    const onDevice = [...adviceFor(plan, plan.expectedShape), ...adviceOnLevel(device, level)];
    const advice = [...misfitOf(plan), ...onDevice.map(({ text }) => text)];
    return {
      kind: 'found',
      address,
      info: device.info,
      protocol: PROTOCOLS[protocol].label,
      port,
      advice,
    };
  } catch (error) {
    return { kind: address === undefined ? 'unresolved' : 'silent', reason: messageOf(error) };
  } finally {
    lookup.abort();
  }
}

function misfitOf(plan: Plan): string[] {
  try {
    plan.checkFits(plan.expectedShape);
    return [];
  } catch (error) {
    if (error instanceof InputError) return [error.message];
    throw error;
  }
}
