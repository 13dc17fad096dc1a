import { readdir, readFile, realpath } from 'node:fs/promises';
import path from 'node:path';
import { loadSerialPort } from './serial';

/** A UART that the kernel has a name for, but that is not there. */
const ABSENT_UART_TYPE = '0';
/** How far above a tty its USB device lies in sysfs, at most. */
const USB_DEPTH = 3;

export interface PortInfo {
  /** The system's name for it now. */
  readonly path: string;
  /** The name best saved: one that outlasts a restart, where there is one. */
  readonly stablePath: string;
  /** Maker and product, as the device tells them. */
  readonly description: string;
  /** The same for the same board under any name. */
  readonly id: string | undefined;
}

interface UsbFacts {
  readonly description: string;
  readonly model: string;
  readonly serialNumber: string | undefined;
  readonly socket: string | undefined;
}

/** USB ports first. On Linux this reads sysfs, as serialport's own list needs udevadm. */
export async function listPorts(): Promise<PortInfo[]> {
  const ports = process.platform === 'linux' ? await listLinuxPorts('/') : await listOtherPorts();
  return ports.sort((a, b) => Number(a.id === undefined) - Number(b.id === undefined));
}

export async function listLinuxPorts(root: string): Promise<PortInfo[]> {
  const ttys = path.join(root, 'sys/class/tty');
  const byId = await linksIn(path.join(root, 'dev/serial/by-id'));
  const bySocket = await linksIn(path.join(root, 'dev/serial/by-path'));
  const nodes = new Set(await namesIn(path.join(root, 'dev')));

  const found: { port: string; usb: UsbFacts | undefined }[] = [];
  for (const name of (await namesIn(ttys)).filter((tty) => nodes.has(tty))) {
    const device = await resolve(path.join(ttys, name, 'device'));
    if (device === undefined || (await textOf(ttys, name, 'type')) === ABSENT_UART_TYPE) continue;
    found.push({ port: path.join(root, 'dev', name), usb: await usbFactsOf(device) });
  }

  return found.map(({ port, usb }) => {
    // Adapters of one model with no serial number fight over a single by-id name.
    const hasTwin = found.some((other) => other.port !== port && isSameBoard(other.usb, usb));
    const stablePath = (hasTwin ? bySocket : byId).get(port) ?? port;
    return { path: port, stablePath, description: usb?.description ?? '', id: usb && idOf(usb) };
  });
}

async function listOtherPorts(): Promise<PortInfo[]> {
  const ports = await (await loadSerialPort()).list();
  return ports.map((port) => {
    const { manufacturer: description = '', vendorId, productId, serialNumber } = port;
    const model = `${vendorId ?? ''}:${productId ?? ''}`;
    const usb = { description, model, serialNumber, socket: port.locationId };
    return { path: port.path, stablePath: port.path, description, id: vendorId && idOf(usb) };
  });
}

/** Without a serial number only the socket tells a board from, say, a Zigbee stick. */
function idOf({ model, serialNumber, socket }: UsbFacts): string {
  return serialNumber ? `${model}:${serialNumber}` : `${model}@${socket ?? ''}`;
}

function isSameBoard(a: UsbFacts | undefined, b: UsbFacts | undefined): boolean {
  return a?.model === b?.model && a?.serialNumber === b?.serialNumber;
}

async function usbFactsOf(device: string): Promise<UsbFacts | undefined> {
  for (let depth = 0, folder = device; depth < USB_DEPTH; depth++, folder = path.dirname(folder)) {
    const vendor = await textOf(folder, 'idVendor');
    if (vendor === undefined) continue;
    const names = [await textOf(folder, 'manufacturer'), await textOf(folder, 'product')];
    return {
      description: names.filter(Boolean).join(' '),
      model: `${vendor}:${(await textOf(folder, 'idProduct')) ?? ''}`,
      serialNumber: await textOf(folder, 'serial'),
      socket: path.basename(folder),
    };
  }
  return undefined;
}

/** From each link's target to the link. */
async function linksIn(folder: string): Promise<Map<string | undefined, string>> {
  const links = (await namesIn(folder)).map((name) => path.join(folder, name));
  const targets = await Promise.all(links.map(resolve));
  return new Map(links.map((link, index) => [targets[index], link]));
}

/** The file behind any links; undefined if there is none. */
export function resolve(file: string): Promise<string | undefined> {
  return realpath(file).catch(() => undefined);
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}

function textOf(...parts: string[]): Promise<string | undefined> {
  return readFile(path.join(...parts), 'utf8').then(
    (text) => text.trim(),
    () => undefined,
  );
}
