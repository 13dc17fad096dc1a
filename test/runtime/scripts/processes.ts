import { execFileSync } from 'node:child_process';

/** The ids of the live script processes that a process has started. */
export function scriptProcesses(parent = process.pid) {
  return listProcesses()
    .filter(({ ppid, command }) => ppid === parent && command.includes('child/supervisor'))
    .map(({ pid }) => pid);
}

export function isAlive(wanted) {
  return listProcesses().some(({ pid }) => pid === wanted);
}

function listProcesses() {
  return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, ppid, , ...words]) => ({ pid: +pid, ppid: +ppid, command: words.join(' ') }));
}
