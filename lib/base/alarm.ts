import type { Clock, Timer } from './clock';

/** One deadline that can be moved. Postponing it costs no new timer, so every frame may do so. */
export class Alarm {
  private deadline = Infinity;
  private armedFor = Infinity;
  private timer: Timer | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly ring: () => void,
  ) {}

  /** Rings at this `clock.now()` in place of any earlier plan. Infinity clears it. */
  setAt(deadline: number): void {
    this.deadline = deadline;
    if (deadline < this.armedFor || deadline === Infinity) this.arm();
  }

  setAfter(milliseconds: number): void {
    this.setAt(this.clock.now() + milliseconds);
  }

  clear(): void {
    this.setAt(Infinity);
  }

  private arm(): void {
    this.timer?.cancel();
    this.armedFor = this.deadline;
    this.timer =
      this.deadline === Infinity
        ? undefined
        : this.clock.after(this.deadline - this.clock.now(), () => this.wake());
  }

  private wake(): void {
    if (this.deadline > this.armedFor && this.deadline > this.clock.now()) {
      this.arm();
      return;
    }
    this.timer = undefined;
    this.deadline = this.armedFor = Infinity;
    this.ring();
  }
}
