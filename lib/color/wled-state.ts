import { isRecord } from '../base/values';

/**
 * WLED's JSON state under the usual keys of a light command, with the first colour of its first
 * segment. Undefined for any other object.
 */
export function fromWledState(
  record: Record<string, unknown>,
): Record<string, unknown> | undefined {
  const state = isRecord(record.state) ? record.state : record;
  const segment: unknown = Array.isArray(state.seg) ? state.seg[0] : state.seg;
  if (!isRecord(segment) || !Array.isArray(segment.col)) return undefined;
  const tenths = state.tt ?? state.transition;
  return {
    on: segment.on === false ? false : state.on,
    bri: state.bri,
    color: withoutUnusedWhite(segment.col[0]),
    transition: typeof tenths === 'number' ? tenths / 10 : undefined,
  };
}

/** Its hex is RRGGBBWW, where CSS has alpha, and it reports a white of 0 on strips without one. */
function withoutUnusedWhite(color: unknown): unknown {
  const isHex = typeof color === 'string' && /^[\da-f]{8}$/i.test(color);
  const parts: unknown = isHex ? color.match(/../g)?.map((pair) => parseInt(pair, 16)) : color;
  return Array.isArray(parts) && parts.length === 4 && parts[3] === 0 ? parts.slice(0, 3) : parts;
}
