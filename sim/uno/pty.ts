import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';

const LOCK_POLL_INTERVAL = 10;

export interface Pty {
  close(): Promise<void>;
}

/**
 * Has socat join a new pseudo-terminal, linked at `path`, to a loopback port.
 * @param onOpen Called when a host has opened and locked it, as serialport does. Linux only.
 */
export async function openPty(path: string, port: number, onOpen?: () => void): Promise<Pty> {
  const addresses = [`pty,raw,echo=0,link=${path}`, `tcp:127.0.0.1:${port},nodelay,sndbuf=4096`];
  const socat = spawn('socat', ['-d', '-d', ...addresses], { stdio: ['ignore', 'ignore', 'pipe'] });
  await once(socat, 'spawn');
  const exited = once(socat, 'close');
  await new Promise<void>((resolve, reject) => {
    let log = '';
    socat.stderr.on('data', (text: Buffer) => {
      log += text.toString();
      if (log.includes('starting data transfer loop')) resolve();
    });
    void exited.then(() => reject(new Error(`socat ended: ${log}`)));
  });
  const watcher = onOpen && watchLock(path, onOpen);
  return {
    async close(): Promise<void> {
      clearInterval(watcher);
      socat.kill();
      await exited;
    },
  };
}

/** A pty has no DTR line, so the lock is the only sign that it was opened. */
function watchLock(path: string, onLock: () => void): NodeJS.Timeout {
  const { dev, ino } = statSync(path);
  const device = [dev >> 8, dev & 0xff].map((part) => part.toString(16).padStart(2, '0'));
  const file = ` ${device.join(':')}:${ino} `;
  let wasLocked = false;
  return setInterval(() => {
    const locked = readFileSync('/proc/locks', 'ascii').includes(file);
    if (locked && !wasLocked) onLock();
    wasLocked = locked;
  }, LOCK_POLL_INTERVAL).unref();
}
