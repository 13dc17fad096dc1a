import { messageOf } from '../../base/errors';
import { Fault } from '../fault';
import type { Address } from '../port/address';
import { Line } from '../port/line';
import type { System } from '../system';
import type { FlashProgress } from './progress';
import { Stk500 } from './stk500';

/** Optiboot's, and that of older Nanos. Each twice, as a reset can be missed. */
const BAUD_RATES = [115_200, 57_600, 115_200, 57_600];
/** The ATmega328P, and the 328 and 328PB that clones have in its place. */
const SIGNATURES = ['1e950f', '1e9514', '1e9516'];
const PAGE_SIZE = 128;
/** Below the larger of the two bootloaders. */
const MOST_BYTES = 30_720;
/** `rjmp` to itself, over and over. */
const ENDLESS_LOOP = Buffer.alloc(PAGE_SIZE, Buffer.of(0xff, 0xcf));

type Report = (progress: FlashProgress) => void;

/** Writes a program to an Uno or Nano through its bootloader, and reads it back. */
export async function flash(
  address: Address,
  image: Buffer,
  { openPort, clock }: System,
  report: Report,
): Promise<void> {
  if (image.length === 0 || image.length > MOST_BYTES) {
    throw new Error(`The image has ${image.length} bytes, but must have 1 to ${MOST_BYTES}.`);
  }
  report({ step: 'waking', fraction: 0 });
  const { signal } = new AbortController();
  for (const baudRate of BAUD_RATES) {
    const line = await Line.open(openPort, { address, baudRate, signal }, clock);
    try {
      const bootloader = new Stk500(line);
      const signature = await greet(bootloader);
      if (signature === undefined) continue;
      await checkChip(bootloader, signature);
      await program(bootloader, image, report);
      return;
    } finally {
      await line.close(false);
    }
  }
  throw new Error(
    `No bootloader answered on ${address.path}, so nothing was written. Check that it is an Uno ` +
      'or Nano with nothing on pins 0 and 1, or try again and press its reset button.',
  );
}

/** The chip's signature; undefined if this attempt came to nothing and another may be made. */
async function greet(bootloader: Stk500): Promise<string | undefined> {
  try {
    if (!(await bootloader.wake())) return undefined;
    return (await bootloader.readSignature()).toString('hex');
  } catch (error) {
    if (error instanceof Fault) throw error;
    return undefined;
  }
}

async function checkChip(bootloader: Stk500, signature: string): Promise<void> {
  if (SIGNATURES.includes(signature)) return;
  await bootloader.startSketch();
  throw new Error(
    `The chip's signature is ${signature}, not that of an ATmega328P, so nothing was written. ` +
      'Use the Arduino IDE for this board.',
  );
}

async function program(bootloader: Stk500, image: Buffer, report: Report): Promise<void> {
  try {
    await writeAndVerify(bootloader, image, report);
  } catch (error) {
    const advice = 'The firmware is incomplete, but the board is unharmed: flash it again.';
    throw new Error(`${messageOf(error)} ${advice}`, { cause: error });
  }
  await bootloader.startSketch();
}

async function writeAndVerify(bootloader: Stk500, image: Buffer, report: Report): Promise<void> {
  const pages = pagesOf(image);
  // The first page comes last, so that an interrupted flash cannot run half a program.
  await bootloader.writePage(0, ENDLESS_LOOP);
  for (const [done, { address, bytes }] of pages.toReversed().entries()) {
    report({ step: 'writing', fraction: done / pages.length / 2 });
    await bootloader.writePage(address, bytes);
  }
  for (const [done, { address, bytes }] of pages.entries()) {
    report({ step: 'verifying', fraction: (1 + done / pages.length) / 2 });
    if (!bytes.equals(await bootloader.readPage(address, PAGE_SIZE))) {
      throw new Error(`The page at ${address} does not read back as it was written.`);
    }
  }
}

function pagesOf(image: Buffer): { address: number; bytes: Buffer }[] {
  return Array.from({ length: Math.ceil(image.length / PAGE_SIZE) }, (_, index) => {
    const address = index * PAGE_SIZE;
    const bytes = Buffer.alloc(PAGE_SIZE, 0xff);
    image.copy(bytes, 0, address);
    return { address, bytes };
  });
}
