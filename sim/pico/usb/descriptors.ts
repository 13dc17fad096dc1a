import { PACKET_BYTES } from './bus';
import { IN } from './controller';

const TYPE = { configuration: 2, interface: 4, endpoint: 5, cdc: 0x24 };
const LENGTHS: Partial<Record<number, number>> = { 2: 9, 4: 9, 5: 7, 11: 8 };
const CLASS = { cdc: 2, acm: 2, cdcData: 10 };
const CDC = { header: 0, acm: 2, union: 6 };
const BULK = 2;
const INTERRUPT = 3;

/** The endpoints of a serial port. */
export interface Port {
  notify: number;
  fromHost: number;
  toHost: number;
}

function check(isRight: boolean, what: string): asserts isRight {
  if (!isRight) throw new Error(`The configuration descriptor is wrong in ${what}`);
}

/** Each interface's descriptor, with those that follow it. */
function interfacesOf(configuration: Buffer): Buffer[][] {
  check(configuration[1] === TYPE.configuration, 'its type');
  check(configuration.readUInt16LE(2) === configuration.length, 'its total length');
  check((configuration[7] & 0x9f) === 0x80 && configuration[8] <= 250, 'its power');
  const interfaces: Buffer[][] = [];
  for (let at = 0; at < configuration.length; at += configuration[at]) {
    const part = configuration.subarray(at, at + configuration[at]);
    check(part.length >= 2 && part.length === (LENGTHS[part[1]] ?? part[0]), `the part at ${at}`);
    if (part[1] === TYPE.interface) interfaces.push([]);
    interfaces.at(-1)?.push(part);
  }
  check(interfaces.length === configuration[4], 'its number of interfaces');
  for (const [number, parts] of interfaces.entries()) {
    const endpoints = parts.filter((part) => part[1] === TYPE.endpoint).length;
    check(parts[0][2] === number && parts[0][4] === endpoints, `interface ${number}`);
  }
  return interfaces;
}

/** Does what a CDC ACM driver does before it binds, but puts up with no quirk. */
export function findPort(configuration: Buffer): Port {
  const interfaces = interfacesOf(configuration);
  const control = interfaces.find(([head]) => head[5] === CLASS.cdc && head[6] === CLASS.acm);
  check(control !== undefined, 'having no serial port');
  const functional = control.filter((part) => part[1] === TYPE.cdc);
  const union = functional.find((part) => part[2] === CDC.union);
  check(functional[0]?.[2] === CDC.header, 'its CDC header');
  check(
    functional.some((part) => part[2] === CDC.acm && part[3] & 2),
    'its line coding',
  );
  check(union?.[3] === control[0][2], 'its union');
  const data = interfaces.at(union[4]);
  check(data?.[0][5] === CLASS.cdcData, 'its data interface');

  const endpoint = (parts: Buffer[], type: number, direction: number): number => {
    const found = parts.find(
      (part) => part[1] === TYPE.endpoint && part[3] === type && (part[2] & IN) === direction,
    );
    check(found !== undefined, 'its endpoints');
    const isRight = type === BULK ? found.readUInt16LE(4) === PACKET_BYTES : found[6] > 0;
    check(isRight, `endpoint ${found[2]}`);
    return found[2];
  };
  return {
    notify: endpoint(control, INTERRUPT, IN),
    fromHost: endpoint(data, BULK, 0),
    toHost: endpoint(data, BULK, IN),
  };
}
