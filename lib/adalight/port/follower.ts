import type { Address } from './address';
import { type PortInfo, resolve } from './list';

/** Follows a USB board that comes back under another name, such as ttyUSB1 for ttyUSB0. */
export class PortFollower {
  private id: string | undefined;
  private latest: Address;

  constructor(
    private readonly chosen: Address,
    private readonly listPorts: () => Promise<PortInfo[]>,
  ) {
    this.latest = chosen;
  }

  /** Where the board was last looked for. */
  get address(): Address {
    return this.latest;
  }

  /** Where the board is now: the chosen port, unless just one other has the board's id. */
  async locate(): Promise<Address> {
    if (this.id === undefined) return this.latest;
    const matches = (await this.ports()).filter(({ id }) => id === this.id);
    const hasMoved = matches.length === 1 && matches[0].path !== (await nameOf(this.chosen));
    this.latest = hasMoved ? { kind: 'serial', path: matches[0].path } : this.chosen;
    return this.latest;
  }

  /** Notes which board has just been opened. */
  async remember(): Promise<void> {
    if (this.latest.kind !== 'serial') return;
    const name = await nameOf(this.latest);
    const ports = await this.ports();
    const id = ports.find(({ path }) => path === name)?.id;
    // Cheap adapters can share a serial number, and then it tells nothing.
    this.id = ports.filter((port) => port.id === id).length === 1 ? id : undefined;
  }

  private ports(): Promise<PortInfo[]> {
    return this.listPorts().catch(() => []);
  }
}

async function nameOf({ path }: Address): Promise<string> {
  return (await resolve(path)) ?? path;
}
