// What Node-RED and a script's process say to each other.
import type { Layout } from '../../layout/layout';

export interface Job {
  readonly source: string;
  /** The arguments, as JSON. */
  readonly args: string;
  readonly layout: PackedLayout;
  /** Where `getImage` looks. */
  readonly folder: string;
}

export interface Failure {
  readonly text: string;
  /** Counted from 1 in the script's own text. */
  readonly line?: number;
}

export type Order =
  | { readonly kind: 'run'; readonly job: Job }
  | { readonly kind: 'music'; readonly numbers: readonly number[] }
  | { readonly kind: 'pause' | 'resume' | 'stop' };

export type Report =
  | { readonly kind: 'ready' }
  | { readonly kind: 'frame'; readonly colors: Uint8Array }
  | { readonly kind: 'print'; readonly text: string }
  /** A process that is `spent` must be ended; any other will be `ready` again. */
  | { readonly kind: 'finished'; readonly failure?: Failure; readonly spent: boolean };

/** Sending tens of thousands of small objects would hold Node-RED up; one array does not. */
export interface PackedLayout extends Omit<Layout, 'areas'> {
  readonly edges: Float64Array;
}

export function packLayout({ areas, ...rest }: Layout): PackedLayout {
  const edges = new Float64Array(areas.length * 4);
  areas.forEach(({ left, right, top, bottom }, led) =>
    edges.set([left, right, top, bottom], led * 4),
  );
  return { ...rest, edges };
}

export function ledCountIn({ edges }: PackedLayout): number {
  return edges.length / 4;
}

export function unpackLayout(packed: PackedLayout): Layout {
  const { edges, ...rest } = packed;
  const areas = Array.from({ length: ledCountIn(packed) }, (_, led) => {
    const [left, right, top, bottom] = edges.subarray(led * 4, led * 4 + 4);
    return { left, right, top, bottom };
  });
  return { ...rest, areas };
}
