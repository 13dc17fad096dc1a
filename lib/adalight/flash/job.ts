import { InputError, messageOf } from '../../base/errors';
import type { Address } from '../port/address';
import type { PortLender } from '../port-lender';
import type { System } from '../system';
import { readBundledImage } from './bundled-image';
import { flash } from './flash';
import type { FlashState } from './progress';

/** Flashes our firmware in the background, so that closing the editor cannot interrupt it. */
export class FlashJob {
  state: FlashState = { kind: 'none' };

  constructor(
    private readonly lender: PortLender,
    private readonly system: System,
  ) {}

  start(address: Address): void {
    if (this.state.kind === 'running') throw new InputError('A board is being flashed already.');
    this.state = { kind: 'running', step: 'waking', fraction: 0 };
    this.lender
      .lend(address, 'flashing', () => this.run(address))
      .then(
        () => (this.state = { kind: 'done' }),
        (error: unknown) => (this.state = { kind: 'failed', reason: messageOf(error) }),
      );
  }

  private async run(address: Address): Promise<void> {
    await flash(address, await readBundledImage(), this.system, (progress) => {
      this.state = { kind: 'running', ...progress };
    });
  }
}
