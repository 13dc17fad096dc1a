/** The control requests of USB 2.0, section 9.4, and of a serial port. */
import { MILLISECOND, type Activity, type Bus, type Request } from './bus';

export const DESCRIPTOR = { device: 1, configuration: 2, string: 3, qualifier: 6 };
const US_ENGLISH = 0x0409;
const SET_ADDRESS_TIME = 2 * MILLISECOND;

export function getDescriptor(type: number, length: number, index = 0): Request {
  const language = type === DESCRIPTOR.string && index > 0 ? US_ENGLISH : 0;
  return { type: 0x80, code: 6, value: (type << 8) | index, index: language, length };
}

export const GET_STATUS: Request = { type: 0x80, code: 0, length: 2 };
export const GET_LINE_CODING: Request = { type: 0xa1, code: 0x21, length: 7 };

export function setLineCoding(baud: number): Request {
  const data = Buffer.from([0, 0, 0, 0, 0, 0, 8]);
  data.writeUInt32LE(baud);
  return { type: 0x21, code: 0x20, data };
}

/** Raises or drops both DTR and RTS. */
export function setControlLines(areRaised: boolean): Request {
  return { type: 0x21, code: 0x22, value: areRaised ? 3 : 0 };
}

/** A request that the device must not refuse. */
export function* demand(bus: Bus, request: Request, mostPackets?: number): Activity<Buffer> {
  const reply = yield* bus.control(request, mostPackets);
  if (reply === 'stall') throw new Error(`The device refused ${JSON.stringify(request)}`);
  return reply;
}

export function* setAddress(bus: Bus, address: number): Activity {
  yield* demand(bus, { type: 0, code: 5, value: address });
  bus.address = address;
  yield* bus.wait(SET_ADDRESS_TIME);
}

export function* setConfiguration(bus: Bus, value: number): Activity {
  yield* demand(bus, { type: 0, code: 9, value });
  bus.toggles.clear();
}

export function* setHalt(bus: Bus, endpoint: number, isHalted: boolean): Activity {
  yield* demand(bus, { type: 2, code: isHalted ? 3 : 1, index: endpoint });
  if (!isHalted) bus.toggles.delete(endpoint);
}
