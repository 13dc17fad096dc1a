import { isRecord } from '../../base/values';
import { presenceReport, type Reader } from './report';
import { withoutTasmotaPrefix } from './tasmota';
import { isAvailability, presenceOf } from './values';

/** Whatever comes here is about the connection, even `true`. */
const CONNECTION_TOPIC = /(^|\/)(availability|available|lwt|online|connected|bridge\/state)$/i;
/** These carry the connection's state or a sensor's: the payload tells which. */
const STATUS_TOPIC = /(^|\/)\$?(status|state)$/i;

/** A device or bridge that says, or whose broker says, that it has come or gone. */
export const readAvailability: Reader = ({ topic, payload }) => {
  const value = isRecord(payload) ? (payload.status ?? payload.state) : payload;
  const ending = CONNECTION_TOPIC.test(topic)
    ? CONNECTION_TOPIC
    : STATUS_TOPIC.test(topic) && isAvailability(value) && STATUS_TOPIC;
  if (!ending) return undefined;

  const presence = presenceOf(value);
  const isGone = presence === 'unavailable' || presence === 'vacant';
  return isGone
    ? presenceReport(withoutTasmotaPrefix(topic).replace(ending, ''), 'unavailable')
    : [];
};
