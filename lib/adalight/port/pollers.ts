import type { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';

// On Linux and macOS serialport makes a Poller for each port that it opens. Its native half and its
// JavaScript half hold each other, so none is ever freed, and a port that is reopened every few
// seconds would take megabytes a day. Freeing one is unsafe: it would stop watching its file number,
// which by then is another file's. But a Poller knows nothing else, so it can serve that number again.

interface Poller extends EventEmitter {
  stop(): void;
  destroy(): void;
}
interface PollerModule {
  Poller: new (fd: number) => Poller;
}

const POLLER_MODULE = '@serialport/bindings-cpp/dist/poller';

let opensUnderWay = 0;
let isInstalled = false;

/** Runs `open`, in which serialport gets the Poller that the file number had before. */
export async function reusingPollers<T>(open: () => Promise<T>): Promise<T> {
  if (!isInstalled) install();
  opensUnderWay++;
  try {
    return await open();
  } finally {
    opensUnderWay--;
  }
}

function install(): void {
  isInstalled = true;
  try {
    const pollers = createRequire(require.resolve('serialport'))(POLLER_MODULE) as PollerModule;
    const kept = new Map<number, Poller>();
    pollers.Poller = new Proxy(pollers.Poller, {
      construct(Original, [fd]: [number]): Poller {
        // Other packages' ports are left as they are.
        if (opensUnderWay === 0) return new Original(fd);
        const poller = kept.get(fd) ?? new Original(fd);
        poller.destroy = (): void => poller.stop();
        kept.set(fd, poller);
        return poller;
      },
    });
  } catch {
    // A later serialport may be built otherwise, and ports work all the same.
  }
}
