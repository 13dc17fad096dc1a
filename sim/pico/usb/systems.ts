/** The order in which each system meets a new serial port, and opens it. */
import type { Activity, Bus } from './bus';
import { findPort, type Port } from './descriptors';
import {
  demand,
  DESCRIPTOR,
  GET_LINE_CODING,
  GET_STATUS,
  getDescriptor,
  setAddress,
  setConfiguration,
  setControlLines,
  setHalt,
  setLineCoding,
} from './requests';

const DEVICE_BYTES = 18;
const CONFIGURATION_HEAD = 9;
/** Where the device descriptor has the numbers of its strings. */
const TEXT = { manufacturer: 14, product: 15, serial: 16 };
const MICROSOFT_STRING = 0xee;
const BAUD = 115_200;

const getDevice = (bus: Bus, length = DEVICE_BYTES, mostPackets?: number): Activity<Buffer> =>
  demand(bus, getDescriptor(DESCRIPTOR.device, length), mostPackets);

const getString = (bus: Bus, index: number, length = 255): Activity<Buffer> =>
  demand(bus, getDescriptor(DESCRIPTOR.string, length, index));

function* getConfiguration(bus: Bus): Activity<Buffer> {
  const head = yield* demand(bus, getDescriptor(DESCRIPTOR.configuration, CONFIGURATION_HEAD));
  return yield* demand(bus, getDescriptor(DESCRIPTOR.configuration, head.readUInt16LE(2)));
}

/** A device that has only full speed must refuse this. */
function* askForHighSpeed(bus: Bus): Activity {
  const reply = yield* bus.control(getDescriptor(DESCRIPTOR.qualifier, 10));
  if (reply !== 'stall') throw new Error('The device claims to have high speed');
}

/** Learns the packet size from one packet of a long request, and then resets again. */
function* addressAfterSecondReset(bus: Bus, address: number): Activity<Buffer> {
  yield* bus.reset();
  yield* getDevice(bus, 64, 1);
  yield* bus.reset();
  yield* setAddress(bus, address);
  return yield* getDevice(bus);
}

function* linux(bus: Bus): Activity<Port> {
  const device = yield* addressAfterSecondReset(bus, 5);
  for (let attempt = 0; attempt < 3; attempt++) yield* askForHighSpeed(bus);
  const port = findPort(yield* getConfiguration(bus));
  yield* getString(bus, 0);
  for (const text of [TEXT.product, TEXT.manufacturer, TEXT.serial]) {
    yield* getString(bus, device[text]);
  }
  yield* setConfiguration(bus, 1);
  yield* demand(bus, setLineCoding(9600));
  yield* demand(bus, setControlLines(true));
  yield* demand(bus, setLineCoding(BAUD));
  return port;
}

function* windows(bus: Bus): Activity<Port> {
  const device = yield* addressAfterSecondReset(bus, 23);
  yield* demand(bus, getDescriptor(DESCRIPTOR.configuration, 255));
  yield* bus.control(getDescriptor(DESCRIPTOR.string, 18, MICROSOFT_STRING));
  for (const index of [device[TEXT.serial], 0, device[TEXT.product]]) yield* getString(bus, index);
  yield* askForHighSpeed(bus);
  // Then the driver asks it all again.
  yield* getDevice(bus);
  const port = findPort(yield* getConfiguration(bus));
  yield* demand(bus, getDescriptor(DESCRIPTOR.configuration, 265));
  yield* setConfiguration(bus, 1);
  yield* demand(bus, GET_LINE_CODING);
  yield* demand(bus, setControlLines(false));
  const coding = setLineCoding(BAUD);
  yield* demand(bus, coding);
  if (!coding.data || !(yield* demand(bus, GET_LINE_CODING)).equals(coding.data)) {
    throw new Error('The line coding does not read back');
  }
  // Purging the port resets its pipes, though they are not halted.
  yield* setHalt(bus, port.toHost, false);
  yield* setHalt(bus, port.fromHost, false);
  yield* demand(bus, setControlLines(true));
  return port;
}

function* macos(bus: Bus): Activity<Port> {
  yield* bus.reset();
  yield* setAddress(bus, 127);
  yield* getDevice(bus, 8);
  const device = yield* getDevice(bus);
  for (const text of [TEXT.product, TEXT.manufacturer, TEXT.serial]) {
    const [length] = yield* getString(bus, device[text], 2);
    yield* getString(bus, device[text], length);
  }
  const port = findPort(yield* getConfiguration(bus));
  yield* demand(bus, GET_STATUS);
  yield* setConfiguration(bus, 1);
  yield* demand(bus, setLineCoding(9600));
  yield* demand(bus, setControlLines(false));
  yield* demand(bus, setControlLines(true));
  yield* demand(bus, setLineCoding(BAUD));
  return port;
}

export const SYSTEMS = { linux, windows, macos };
export type System = keyof typeof SYSTEMS;
