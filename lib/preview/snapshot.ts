import type { Layout } from '../layout/layout';

/** What the editor asks: for each preview node that it shows, the version that it has drawn. */
export type DrawnVersions = Record<string, string>;

export interface Snapshot {
  readonly id: string;
  readonly version: string;
  /** R,G,B per LED, in base64. */
  readonly pixels: string;
  /** Absent if it is that of the version drawn. Null for a strip as long as the pixels. */
  readonly layout?: Layout | null;
}

/** The most previews that one request may ask for. */
export const MOST_PREVIEWS = 50;
