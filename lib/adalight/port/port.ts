import type { Fault } from '../fault';
import type { Address } from './address';

/** An open way for bytes to a board and back. */
export interface Port {
  /** Calls back once the system has taken the bytes, which is long before they have left. */
  write(bytes: Buffer, taken: () => void): void;
  /** Sets DTR and RTS, whose rise resets an Arduino. Does nothing where there are no such lines. */
  setControlLines(isRaised: boolean): Promise<void>;
  /** Never rejects. With `discard`, does not wait for bytes that have not left. */
  close(discard: boolean): Promise<void>;
}

export interface PortListener {
  received(bytes: Buffer): void;
  lost(fault: Fault): void;
}

export interface PortRequest {
  readonly address: Address;
  readonly baudRate: number;
  /** Gives up a slow attempt to open. */
  readonly signal: AbortSignal;
}

/** Rejects with a Fault. */
export type OpenPort = (request: PortRequest, listener: PortListener) => Promise<Port>;
