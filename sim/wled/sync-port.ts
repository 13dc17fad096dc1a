import type { Chip } from './chip';

export type Receiver = (datagram: Buffer, sender: string) => void;

const LARGEST_ACCEPTED = 1472;
const LARGEST_READ_ON_ESP32 = 1460;

/** What WLED gets to see of a datagram on its sync and raw ports. */
function readable(chip: Chip, datagram: Buffer): Buffer {
  if (datagram.length > LARGEST_ACCEPTED) return Buffer.alloc(0);
  const whole = chip.hardware.settings.board === 'esp8266';
  return whole ? datagram : datagram.subarray(0, LARGEST_READ_ON_ESP32);
}

export function rawReceiver(chip: Chip): Receiver {
  return (datagram, sender): void => {
    const packet = readable(chip, datagram);
    if (!chip.hardware.settings.realtime || packet.length < 3) return;
    if (!chip.lock('Hyperion', sender)) return;
    chip.paint(0, packet, 3);
    chip.show();
  };
}

/** The one parser behind both sync ports, which chooses by the first byte. */
export function syncReceiver(chip: Chip): Receiver {
  const { quirks, settings } = chip.hardware;
  const receiveTpm2 = tpm2Receiver(chip);
  return (datagram, sender): void => {
    const packet = readable(chip, datagram);
    if (packet.length < 2) return;
    const type = packet[0];
    if (type === 0) {
      if (!chip.stream && packet.length > 2 && packet[1] < 200) chip.command({ bri: packet[2] });
    } else if (type === '{'.charCodeAt(0)) {
      const heard =
        quirks.udpJson === 'always' || (quirks.udpJson !== 'never' && settings.realtime);
      const command = heard ? parseCommand(packet.toString()) : undefined;
      if (command) chip.command(command);
    } else if (settings.realtime) {
      if (type === 0x9c && quirks.tpm2) receiveTpm2(packet, sender);
      if (type <= 3 || (type === 4 && quirks.dnrgb) || (type === 5 && quirks.dnrgbw)) {
        receiveRealtime(chip, packet, sender);
      }
    }
  };
}

export function parseCommand(text: string): Record<string, unknown> | undefined {
  try {
    const parsed: unknown = JSON.parse(text);
    return typeof parsed === 'object' && parsed !== null ? { ...parsed } : undefined;
  } catch {
    return undefined;
  }
}

function receiveRealtime(chip: Chip, packet: Buffer, sender: string): void {
  const { quirks } = chip.hardware;
  const [type, seconds] = packet;
  if (seconds === 0) {
    chip.exitRealtime();
    return;
  }
  if (!chip.lock('UDP', sender, seconds * 1000 + 1)) return;
  if (type === 1) {
    if (packet.length === 2 && quirks.crashesOnEmptyWarls) {
      chip.hardware.onCrash();
      return;
    }
    for (let at = 2; at + 4 <= packet.length; at += 4) {
      chip.paint(packet[at], packet.subarray(at + 1, at + 4), 3, Infinity);
    }
  } else {
    const size = type === 3 || type === 5 ? 4 : 3;
    const header = type >= 4 ? 4 : 2;
    const fewest = header + size + (quirks.ignoresLoneLed && type !== 2 ? 1 : 0);
    if (packet.length >= fewest) {
      const data = packet.subarray(header);
      // DNRGBW starts a pixel on three bytes and takes its white from whatever lies behind them.
      const overread = type === 5 && data.length % 4 === 3;
      const first = type >= 4 ? packet.readUInt16BE(2) : 0;
      chip.paint(first, overread ? Buffer.concat([data, Buffer.of(0xee)]) : data, size);
    }
  }
  chip.show();
}

function tpm2Receiver(chip: Chip): Receiver {
  let tally = 0;
  let size = 0;
  return (packet, sender): void => {
    if (packet.length < 6 || packet[1] !== 0xda || !chip.lock('tpm2.net', sender)) return;
    tally = (tally + 1) % 256;
    if (tally === 1) size = packet.readUInt16BE(2);
    // The size of the frame's first packet is trusted, so a shorter one is read past its end.
    const data = Buffer.alloc(size, 0xee);
    packet.copy(data, 0, 6);
    chip.paint(Math.floor(size / 3) * (packet[4] - 1), data, 3);
    if (tally !== packet[5]) return;
    tally = 0;
    chip.show();
  };
}
