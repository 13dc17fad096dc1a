import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';

export const BANDS = 16;
const SAMPLE_RATE = 44_100;
/** Two channels of 16 bits. */
const FRAME_BYTES = 4;
// Times are in milliseconds.
const CHUNK_TIME = 20;
const BEAT_TIME = 500;
const CHUNK_BYTES = ((SAMPLE_RATE * CHUNK_TIME) / 1000) * FRAME_BYTES;

/** Each lies in the middle of one of WLED's sixteen bands. */
const NOTES = [
  { hertz: 360, band: 4 },
  { hertz: 970, band: 7 },
  { hertz: 2150, band: 10 },
  { hertz: 4100, band: 13 },
].map(({ hertz, band }) => ({ band, beat: struck(hertz) }));

/** Serves raw sound to "tcp in" nodes: one note, struck on every beat. */
export class Musician {
  readonly address = { host: '127.0.0.1', port: 0 };
  isSilent = false;
  private note = 0;
  private chunks = 0;
  private readonly listeners = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (socket) => {
    this.listeners.add(socket);
    socket.on('error', () => undefined).on('close', () => this.listeners.delete(socket));
  });
  private ticker: NodeJS.Timeout | undefined;

  /** Of the note that is playing. */
  get band(): number {
    return NOTES[this.note].band;
  }

  async start(): Promise<void> {
    await once(this.server.listen(0, this.address.host), 'listening');
    this.address.port = (this.server.address() as AddressInfo).port;
    this.ticker = setInterval(() => this.sendChunk(), CHUNK_TIME);
  }

  changeNote(): void {
    this.note = (this.note + 1) % NOTES.length;
  }

  close(): void {
    clearInterval(this.ticker);
    this.server.close();
    for (const socket of this.listeners) socket.destroy();
  }

  private sendChunk(): void {
    if (this.isSilent) return;
    const { beat } = NOTES[this.note];
    const start = (this.chunks++ * CHUNK_BYTES) % beat.length;
    for (const socket of this.listeners) socket.write(beat.subarray(start, start + CHUNK_BYTES));
  }
}

function struck(hertz: number): Buffer {
  const samples = Int16Array.from({ length: (2 * SAMPLE_RATE * BEAT_TIME) / 1000 }, (_, at) => {
    const seconds = Math.floor(at / 2) / SAMPLE_RATE;
    return (6000 + 18_000 * Math.exp(-12 * seconds)) * Math.sin(2 * Math.PI * hertz * seconds);
  });
  return Buffer.from(samples.buffer);
}
