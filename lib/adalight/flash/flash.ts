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

/** A bootloader gives up after a second without a command, which a busy computer can cause. */
const MOST_WRITES = 3;

/** Writing began, and did not end well. */
class WriteFailure extends Error {}

interface Page {
  readonly address: number;
  readonly bytes: Buffer;
}

type Report = (progress: FlashProgress) => void;

/** Writes a program to an Uno or Nano through its bootloader, and reads it back. */
export async function flash(
  address: Address,
  image: Buffer,
  system: System,
  report: Report,
): Promise<void> {
  if (image.length === 0 || image.length > MOST_BYTES) {
    throw new Error(`The image has ${image.length} bytes, but must have 1 to ${MOST_BYTES}.`);
  }
  let failure: WriteFailure | undefined;
  for (let writes = 1; ; writes++) {
    try {
      await flashOnce(address, image, system, report);
      return;
    } catch (error) {
      // An earlier failure tells what state the board is in.
      if (!(error instanceof WriteFailure)) throw failure ?? error;
      if (error.cause instanceof Fault || writes === MOST_WRITES) throw error;
      failure = error;
    }
  }
}

async function flashOnce(
  address: Address,
  image: Buffer,
  { openPort, clock }: System,
  report: Report,
): Promise<void> {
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
  const pages = pagesOf(image);
  const failing =
    (outcome: string) =>
    (cause: unknown): never => {
      throw new WriteFailure(`${messageOf(cause)} ${outcome}`, { cause });
    };
  await write(bootloader, pages, report).catch(
    failing('The firmware is incomplete, but the board is unharmed: flash it again.'),
  );
  const wrongPage = await findWrongPage(bootloader, pages, report).catch(
    failing('The firmware is written, but could not be checked. Try the test pattern.'),
  );
  if (wrongPage) {
    throw new WriteFailure(
      `The page at ${wrongPage.address} does not read back as it was written. ` +
        'Try another USB cable; otherwise the chip is worn out.',
    );
  }
  // A bootloader that misses this starts the sketch by itself.
  await bootloader.startSketch().catch(() => undefined);
}

async function write(bootloader: Stk500, pages: readonly Page[], report: Report): Promise<void> {
  // The first page comes last, so that an interrupted flash cannot run half a program.
  await bootloader.writePage(0, ENDLESS_LOOP);
  for (const [done, { address, bytes }] of pages.toReversed().entries()) {
    report({ step: 'writing', fraction: done / pages.length / 2 });
    await bootloader.writePage(address, bytes);
  }
}

async function findWrongPage(
  bootloader: Stk500,
  pages: readonly Page[],
  report: Report,
): Promise<Page | undefined> {
  for (const [done, page] of pages.entries()) {
    report({ step: 'verifying', fraction: (1 + done / pages.length) / 2 });
    if (!page.bytes.equals(await bootloader.readPage(page.address, PAGE_SIZE))) return page;
  }
  return undefined;
}

function pagesOf(image: Buffer): Page[] {
  return Array.from({ length: Math.ceil(image.length / PAGE_SIZE) }, (_, index) => {
    const address = index * PAGE_SIZE;
    const bytes = Buffer.alloc(PAGE_SIZE, 0xff);
    image.copy(bytes, 0, address);
    return { address, bytes };
  });
}
