import type { Clock } from '../base/clock';
import { listPorts, type PortInfo } from './port/list';
import type { OpenPort } from './port/port';
import { openSerial } from './port/serial';
import { openTcp } from './port/tcp';

/** All that is needed of the computer, so that tests can put a simulated one in its place. */
export interface System {
  readonly clock: Clock;
  readonly openPort: OpenPort;
  readonly listPorts: () => Promise<PortInfo[]>;
}

export function realSystem(clock: Clock): System {
  const openPort: OpenPort = (request, listener) =>
    request.address.kind === 'tcp'
      ? openTcp(request.address, request.signal, listener)
      : openSerial(request, listener);
  return { clock, openPort, listPorts };
}
