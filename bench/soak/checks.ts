import type { Census } from './agent';
import { showsDefect } from './defects';
import type { Exit } from './node-red-process';

/** One row of the table. */
export interface Check {
  readonly name: string;
  readonly found: string;
  readonly allowed: string;
  readonly passed: boolean;
}

/** How one fault went. */
export interface Outcome {
  readonly fault: string;
  /** Milliseconds from the end of its cause until every picture was right. */
  readonly recovery: number;
  /** The pictures that did not come back. */
  readonly wrong: readonly string[];
  /** Lines logged from its start until that of the next. */
  readonly logLines: number;
}

const MEGABYTE = 2 ** 20;
const RESOURCES = {
  heap: { name: 'heap', show: megabytes },
  external: { name: 'external memory', show: megabytes },
  handles: { name: 'handles', show: String },
  timers: { name: 'timers', show: String },
  workers: { name: 'workers', show: String },
  children: { name: 'child processes', show: String },
};
const NO_GROWTH = { handles: 0, timers: 0, workers: 0, children: 0 };
/** Room for frames and requests under way, sockets opened at first use, and a spare Python. */
const GROWTH_WHILE_RUNNING = {
  external: MEGABYTE,
  handles: 8,
  timers: 8,
  workers: 0,
  children: 1,
};
/** Room for code that V8 compiles: most in the first round of faults, some over dozens of deploys. */
const HEAP_GROWTH = { cold: 5 * MEGABYTE, warm: 3 * MEGABYTE };
/** Each of the seven WLEDs may tell of an outage and of its end. */
const MOST_LINES_PER_FAULT = 30;

export function allPassed(checks: readonly Check[]): boolean {
  return checks.every(({ passed }) => passed);
}

export function checkPictures(outcomes: readonly Outcome[], patience: number): Check[] {
  return [...new Set(outcomes.map(({ fault }) => fault))].sort().map((fault) => {
    const own = outcomes.filter((outcome) => outcome.fault === fault);
    const wrong = [...new Set(own.flatMap((outcome) => outcome.wrong))];
    const slowest = seconds(Math.max(...own.map(({ recovery }) => recovery)));
    return {
      name: `pictures after: ${fault}`,
      found: wrong.length > 0 ? `wrong: ${wrong.join(', ')}` : `${own.length}×, back in ${slowest}`,
      allowed: seconds(patience),
      passed: wrong.length === 0,
    };
  });
}

export function checkRunning(before: Census, after: Census, start: 'cold' | 'warm'): Check[] {
  return checkGrowth(
    before,
    after,
    { heap: HEAP_GROWTH[start], ...GROWTH_WHILE_RUNNING },
    'running',
  );
}

export function checkEmpty(before: Census, after: Census): Check[] {
  return checkGrowth(before, after, NO_GROWTH, 'flow removed');
}

function checkGrowth(before: Census, after: Census, room: Partial<Census>, when: string): Check[] {
  return (Object.entries(room) as [keyof Census, number][]).map(([key, growth]) => {
    const { name, show } = RESOURCES[key];
    return {
      name: `${name}, ${when}`,
      found: `${show(before[key])} → ${show(after[key])}`,
      allowed: `+${show(growth)}`,
      passed: after[key] - before[key] <= growth,
    };
  });
}

export function checkLog(log: readonly string[], outcomes: readonly Outcome[]): Check[] {
  const defects = log.filter(showsDefect);
  const most = Math.max(0, ...outcomes.map(({ logLines }) => logLines));
  return [
    {
      name: 'uncaught errors',
      found: defects.length > 0 ? `${defects.length}, first: ${defects[0]}` : 'none',
      allowed: 'none',
      passed: defects.length === 0,
    },
    {
      name: 'log lines for one fault',
      found: `up to ${most}; ${log.length} in all`,
      allowed: String(MOST_LINES_PER_FAULT),
      passed: most <= MOST_LINES_PER_FAULT,
    },
  ];
}

/** `stillLive` counts the WLEDs that were not handed back. */
export function checkExit({ status, orphans }: Exit, stillLive: number): Check[] {
  const none = (name: string, found: number | string): Check => ({
    name: `SIGTERM: ${name}`,
    found: String(found),
    allowed: '0',
    passed: found === 0,
  });
  return [
    none('exit status', status),
    none('child processes left', orphans),
    none('WLEDs left streaming', stillLive),
  ];
}

export function tableOf(checks: readonly Check[]): string {
  const rows = [
    ['', 'Check', 'Allowed', 'Found'],
    ...checks.map(({ passed, name, allowed, found }) => [
      passed ? 'ok' : 'MISS',
      name,
      allowed,
      found,
    ]),
  ];
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows
    .map((row) => row.map((cell, column) => cell.padEnd(widthOf(column))))
    .map((cells) => cells.join('  ').trimEnd())
    .join('\n');
}

export function seconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(1)} s`;
}

function megabytes(bytes: number): string {
  return `${(bytes / MEGABYTE).toFixed(2)} MB`;
}
