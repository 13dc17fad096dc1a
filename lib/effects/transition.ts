import type { Blend } from './blend';
import { resizePicture, type Picture } from './picture';

/** How many sources are drawn at a time, however fast commands come. */
const MOST_SOURCES = 4;

export interface Source {
  readonly name?: string;
  readonly animated: boolean;
  /** The same object until it changes. Undefined before the first: a script may take seconds. */
  picture(): Picture | undefined;
}

interface Fade {
  readonly source: Source;
  readonly length: number;
  readonly blend: Blend;
  /** From when the source first had a picture. */
  startedAt?: number;
}

/** Fades from source to source while all of them go on running. Times are in milliseconds. */
export class Transition {
  /** Oldest first. Each fades in over the mixture of those before it. */
  private fades: Fade[] = [];

  constructor(
    private readonly now: () => number,
    private readonly newBlend: () => Blend,
  ) {}

  get fading(): boolean {
    return this.fades.length > 1;
  }

  get moving(): boolean {
    return this.fades.some(
      ({ source, startedAt }, index) => source.animated || (index > 0 && startedAt !== undefined),
    );
  }

  shows(source: Source): boolean {
    return this.fades.some((fade) => fade.source === source);
  }

  /** `backdrop` gives what to fade from if no source has a picture. */
  to(source: Source, length: number, backdrop: () => Picture): void {
    this.fades = length > 0 ? this.fades.filter((fade) => fade.source.picture()) : [];
    if (length > 0 && this.fades.length === 0) this.fades.push(this.hold(backdrop()));
    if (this.fades.length === MOST_SOURCES) {
      const [first, second] = this.fades;
      // A moving effect that stood still would show through itself as a ghost.
      const areAlike = first.source.animated && first.source.name === second.source.name;
      this.fades.splice(0, 2, areAlike ? second : this.hold(this.mix(2)));
    }
    this.fades.push({ source, length, blend: this.newBlend() });
  }

  /** Sources redraw themselves for a new layout; a picture that is only held cannot. */
  resize(count: number): void {
    const oldest = this.fades.at(0)?.source;
    const held = oldest?.name === undefined && oldest?.picture();
    if (held) this.fades[0] = this.hold(resizePicture(held, count));
  }

  clear(): void {
    this.fades = [];
  }

  picture(): Picture | undefined {
    if (this.fading) {
      const complete = this.fades.findLastIndex((_, index) => this.partOf(index) >= 1);
      if (complete > 0) this.fades = this.fades.slice(complete);
    }
    return this.mix(this.fades.length);
  }

  /** Of the oldest so many. */
  private mix(count: number): Picture | undefined {
    let mixed: Picture | undefined;
    for (let index = 0; index < count; index++) {
      const fade = this.fades[index];
      const picture = fade.source.picture();
      if (!picture) continue;
      fade.startedAt ??= this.now();
      mixed = mixed ? fade.blend(mixed, picture, Math.min(this.partOf(index), 1)) : picture;
    }
    return mixed;
  }

  /** A fade keeps the share that it had when the next began, or the two would add up to a rush. */
  private partOf(index: number): number {
    const { startedAt, length } = this.fades[index];
    const until = this.fades.at(index + 1)?.startedAt ?? this.now();
    return startedAt === undefined ? 0 : (until - startedAt) / length;
  }

  private hold(picture: Picture | undefined): Fade {
    const source = { animated: false, picture: (): Picture | undefined => picture };
    return { source, length: Infinity, blend: this.newBlend() };
  }
}
