const DATA_RECORD = 0;

/** Copies an Intel HEX file into `flash`, and gives the lowest address that it filled. */
export function loadHex(hex: string, flash: Uint8Array): number {
  let lowest = flash.length;
  for (const line of hex.match(/:\w+/g) ?? []) {
    const record = Buffer.from(line.slice(1), 'hex');
    if (record.reduce((sum, byte) => sum + byte, 0) % 256 !== 0) {
      throw new Error(`Bad checksum in the HEX record ${line}`);
    }
    if (record[3] !== DATA_RECORD) continue;
    const address = record.readUInt16BE(1);
    flash.set(record.subarray(4, -1), address);
    lowest = Math.min(lowest, address);
  }
  return lowest;
}
