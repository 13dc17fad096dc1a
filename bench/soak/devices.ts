import path from 'node:path';
import { startVirtualUno, type VirtualUno } from '../../sim/uno/virtual-uno';
import { startVirtualWled, type VirtualWled } from '../../sim/wled/virtual-wled';
import { Home } from './home';
import { BANDS, Musician } from './musician';
import { Sender, STREAM_LEDS } from './sender';

export const BOARD_LEDS = 30;
export const MATRIX_SIDE = 32;
export const SCRIPT_LEDS = 60;

type WledName = 'stream' | 'lamp' | 'matrix' | 'scripts' | 'music' | 'short' | 'long';

/** All that is outside Node-RED, each named after what it shows. */
export interface Devices {
  readonly sender: Sender;
  readonly musician: Musician;
  readonly home: Home;
  readonly boards: Readonly<Record<'stream' | 'lamp', VirtualUno>>;
  readonly wleds: Readonly<Record<WledName, VirtualWled>>;
}

/** `onEnd` is given the way to stop each one, as soon as it runs. */
export async function startDevices(
  folder: string,
  onEnd: (stop: () => unknown) => void,
): Promise<Devices> {
  const board = async (pty?: string): Promise<VirtualUno> => {
    const size = { settings: { ledCount: BOARD_LEDS }, strip: { leds: BOARD_LEDS } };
    const uno = await startVirtualUno({ ...size, pty, resetOnConnect: true });
    onEnd(() => uno.stop());
    return uno;
  };
  const wled = async (ledCount: number): Promise<VirtualWled> => {
    const device = await startVirtualWled({ ledCount, fixedPorts: true });
    onEnd(() => device.close());
    return device;
  };
  const [sender, musician, home] = [new Sender(), new Musician(), new Home()];
  for (const peer of [sender, musician, home]) {
    onEnd(() => peer.close());
    await peer.start();
  }

  return {
    sender,
    musician,
    home,
    boards: { stream: await board(path.join(folder, 'tty')), lamp: await board() },
    wleds: {
      stream: await wled(STREAM_LEDS),
      lamp: await wled(BOARD_LEDS),
      matrix: await wled(MATRIX_SIDE ** 2),
      scripts: await wled(2 * SCRIPT_LEDS),
      music: await wled(BANDS),
      short: await wled(45),
      long: await wled(150),
    },
  };
}
