export interface Row {
  readonly work: string;
  readonly result: string;
  readonly baseline: string;
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[
    Math.min(Math.floor(values.length * share), values.length - 1)
  ];
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export const TABLE_HEAD = '| Work | Glowline | Baseline |\n| --- | --- | --- |';

export function tableRow({ work, result, baseline }: Row): string {
  return `| ${[work, result, baseline].join(' | ')} |`;
}
