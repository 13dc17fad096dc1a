import { realpathSync } from 'node:fs';
import { InputError } from '../base/errors';
import type { AdalightDevice } from './device';
import type { Address } from './port/address';

/** Also the status of a device that has lent its port. A test gives way to anything else. */
export type Purpose = 'flashing' | 'testing';

interface Loan {
  readonly port: string;
  readonly purpose: Purpose;
  /** The devices that get the port when it comes back. */
  readonly lenders: Set<AdalightDevice>;
  readonly recall: AbortController;
}

/** Knows the deployed devices, and takes their port from them while a dialog needs it. */
export class PortLender {
  private readonly deployed = new Set<AdalightDevice>();
  private loan: Loan | undefined;
  private returned = Promise.resolve();
  private flashedPort: string | undefined;

  get devices(): ReadonlySet<AdalightDevice> {
    return this.deployed;
  }

  devicesAt(address: Address): AdalightDevice[] {
    const port = portOf(address);
    return [...this.deployed].filter(({ link }) => portOf(link.address) === port);
  }

  /** Whether the last flash that succeeded was on this port. */
  hasFlashed(address: Address): boolean {
    return this.flashedPort === portOf(address);
  }

  /** Opens the device's link, now or when its port comes back. */
  add(device: AdalightDevice): void {
    this.deployed.add(device);
    const { loan } = this;
    if (loan?.port !== portOf(device.link.address)) {
      device.link.open();
      return;
    }
    loan.lenders.add(device);
    void device.link.close(loan.purpose);
    if (loan.purpose === 'testing') loan.recall.abort();
  }

  /** Closes the device for good. */
  remove(device: AdalightDevice): Promise<void> {
    this.deployed.delete(device);
    this.loan?.lenders.delete(device);
    return device.close();
  }

  /** Runs a job with the port free. A test must end when its signal is aborted. */
  async lend(
    address: Address,
    purpose: Purpose,
    job: (recall: AbortSignal) => Promise<void>,
  ): Promise<void> {
    await this.endTest();
    // Another job may have come in during that wait.
    if (this.loan) return this.lend(address, purpose, job);

    const lenders = new Set(this.devicesAt(address));
    this.loan = { port: portOf(address), purpose, lenders, recall: new AbortController() };
    const finished = this.runLoan(this.loan, job);
    this.returned = finished.catch(() => undefined);
    return finished;
  }

  /** Resolves once the port of a running test is back. Throws while a board is being flashed. */
  private async endTest(): Promise<void> {
    if (this.loan?.purpose === 'flashing') {
      throw new InputError('A board is being flashed. Try again when that has finished.');
    }
    this.loan?.recall.abort();
    await this.returned;
  }

  private async runLoan(loan: Loan, job: (recall: AbortSignal) => Promise<void>): Promise<void> {
    try {
      await Promise.all([...loan.lenders].map(({ link }) => link.close(loan.purpose)));
      await job(loan.recall.signal);
      if (loan.purpose === 'flashing') this.flashedPort = loan.port;
    } finally {
      this.loan = undefined;
      for (const { link } of loan.lenders) link.open();
    }
  }
}

/** The same for all names of one port. */
function portOf(address: Address): string {
  if (address.kind === 'tcp') return `${address.host.toLowerCase()}:${address.port}`;
  try {
    return realpathSync(address.path);
  } catch {
    // A missing port, or one on Windows, where the letter case does not count.
    return address.path.toUpperCase();
  }
}
