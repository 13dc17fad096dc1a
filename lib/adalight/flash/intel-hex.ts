const RECORD = /^:((?:[0-9a-f]{2}){5,})$/i;
const DATA = 0;
const END_OF_FILE = 1;
/** Start addresses, which an AVR has no use for. */
const IGNORED_TYPES = [3, 5];
const ERASED = 0xff;

/** The memory from address 0 that an Intel HEX file of up to 64 KiB describes. Gaps are erased. */
export function parseIntelHex(text: string): Buffer {
  const memory = Buffer.alloc(0x10000 + 0xff, ERASED);
  let length = 0;
  for (const [index, line] of text.split('\n').entries()) {
    if (!line.trim()) continue;
    const problem = (what: string): Error =>
      new Error(`Line ${index + 1} of the firmware image ${what}. Install the package again.`);

    // | data length | address (2) | type | data | checksum |
    const record = Buffer.from(RECORD.exec(line.trim())?.[1] ?? '', 'hex');
    if (record.length !== record[0] + 5) throw problem('is not a whole Intel HEX record');
    if (record.reduce((sum, byte) => sum + byte) % 256 !== 0) throw problem('has a wrong checksum');
    const type = record[3];
    if (type === END_OF_FILE) return memory.subarray(0, length);
    if (IGNORED_TYPES.includes(type)) continue;
    if (type !== DATA) throw problem(`has the record type ${type}, which is for larger chips`);

    const address = record.readUInt16BE(1);
    length = Math.max(length, address + record.copy(memory, address, 4, record.length - 1));
  }
  throw new Error('The firmware image is cut short. Install the package again.');
}
