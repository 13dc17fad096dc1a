import { isRecord } from '../../base/values';
import { entriesOf, recordOf } from '../unchecked';
import { readProperties } from './properties';
import { presenceReport, type Reader, type Reading, sensorPath } from './report';
import { presenceOf } from './values';

const PREFIX = /(^|\/)(stat|tele)\//;
const JSON_TOPIC = /(^|\/)(SENSOR|RESULT|STATE|STATUS\d*|INFO\d)$/;
const SWITCH = /^switch\d*$/i;

/** A device speaks under both `stat/` and `tele/`: its sensors are named without either. */
export function withoutTasmotaPrefix(topic: string): string {
  return topic.replace(PREFIX, '$1');
}

export const readTasmota: Reader = ({ topic, payload }) => {
  if (!isRecord(payload)) return undefined;
  const isTasmota =
    (PREFIX.test(topic) && JSON_TOPIC.test(topic)) ||
    entriesOf(payload).some(([key]) => /^(ZbReceived|StatusSNS|Switch\d+|Uptime)$/.test(key)) ||
    ('Time' in payload && !readProperties('', payload));
  if (!isTasmota) return undefined;

  const device = withoutTasmotaPrefix(topic).replace(JSON_TOPIC, '');
  const readings = payload.ZbReceived ?? payload.StatusSNS ?? payload;
  return [
    ...entriesOf(readings).flatMap(([name, value]) => readPart(device, name, value)),
    ...(readProperties(device, readings) ?? []),
  ];
};

/** A switch input, an attached sensor, or a device behind a Zigbee bridge. */
function readPart(device: string, name: string, value: unknown): Reading[] {
  const part = recordOf(value);
  if (!SWITCH.test(name))
    return readProperties(sensorPath(device, part.Device ?? name), part) ?? [];
  return presenceReport(sensorPath(device, name), presenceOf(part.Action ?? part.State ?? value));
}
