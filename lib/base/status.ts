/** What a part is doing, in a few words that fit under a node. */
export interface Status {
  readonly level: 'active' | 'resting' | 'waiting' | 'warning' | 'error';
  readonly text: string;
}

/** Where a part tells the user more than a status holds. A Node-RED node is one. */
export interface Log {
  log(text: string): void;
  warn(text: string): void;
  error(text: string): void;
}
