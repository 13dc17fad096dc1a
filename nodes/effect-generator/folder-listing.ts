import type { RawArgs } from '../../lib/effects/running-effect';

/** What the runtime tells the dialog of the effects folder. */
export interface FolderListing {
  readonly path: string;
  readonly effects: readonly { readonly name: string; readonly args: RawArgs }[];
  readonly problems: readonly string[];
}
