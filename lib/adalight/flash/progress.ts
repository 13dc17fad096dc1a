export interface FlashProgress {
  readonly step: 'waking' | 'writing' | 'verifying';
  /** Of the whole job, from 0 to 1. */
  readonly fraction: number;
}

/** What the dialog is told of the latest flash. */
export type FlashState =
  | { readonly kind: 'none' }
  | ({ readonly kind: 'running' } & FlashProgress)
  | { readonly kind: 'done' }
  | { readonly kind: 'failed'; readonly reason: string };
