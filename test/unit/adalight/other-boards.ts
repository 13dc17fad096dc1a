// Models of other people's firmware, for Lockstep. They share no code with the encoders.

class Model {
  baud = 115_200;
  now = 0;
  /** `{at, pixels}` of each frame shown. */
  frames = [];
  pixels = Buffer.alloc(0);
  protected deafUntil = 0;
  private wire = [];
  private wireFreeAt = 0;
  private startsAt = Infinity;
  private said = '';
  private parser = undefined;

  constructor(private options: { greeting: string; bootTime: number }) {}

  start() {
    this.parser = this.parse();
    this.parser.next();
    return this;
  }

  reset() {
    this.deafUntil = this.startsAt = this.now + this.options.bootTime;
    this.start();
  }

  send(bytes) {
    for (const byte of bytes) {
      this.wireFreeAt = Math.max(this.wireFreeAt, this.now) + 10_000 / this.baud;
      this.wire.push({ byte, at: this.wireFreeAt });
    }
  }

  /** Loses what is still on the wire. */
  cutWire() {
    this.wire = [];
    this.wireFreeAt = this.now;
  }

  run(milliseconds) {
    const end = this.now + milliseconds;
    while (this.wire[0]?.at <= end) {
      const { byte, at } = this.wire.shift();
      this.now = at;
      if (at >= this.deafUntil) this.parser.next(byte);
    }
    this.now = end;
    if (end < this.startsAt) return;
    this.startsAt = Infinity;
    this.say(this.options.greeting);
  }

  say(text) {
    this.said += text;
  }

  read() {
    const said = Buffer.from(this.said, 'latin1');
    this.said = '';
    return said;
  }

  protected show(pixels) {
    this.pixels = pixels;
    this.frames.push({ at: this.now, pixels });
  }

  protected *take(length) {
    const bytes = Buffer.alloc(length);
    for (let at = 0; at < length; at++) bytes[at] = yield;
    return bytes;
  }

  /** After the `A`: the LED count of a good Ada header, else 0. */
  protected *adaHeader() {
    if ((yield) !== 0x64 || (yield) !== 0x61) return 0;
    const [high, low, check] = yield* this.take(3);
    return (high ^ low ^ 0x55) === check ? high * 256 + low + 1 : 0;
  }

  protected *parse() {
    for (;;) yield;
  }
}

/** Takes every byte, and says only its greeting. */
export class Sink extends Model {
  constructor(greeting = '', bootTime = 0) {
    super({ greeting, bootTime });
  }
}

/** The usual WS2812 sketch: deaf while it shows. */
export class FastLedSketch extends Model {
  constructor({ greeting = 'Ada\n', bootTime = 1500 } = {}) {
    super({ greeting, bootTime });
  }

  protected *parse() {
    for (;;) {
      const ledCount = (yield) === 0x41 ? yield* this.adaHeader() : 0;
      if (ledCount === 0) continue;
      this.show(yield* this.take(3 * ledCount));
      this.deafUntil = this.now + ledCount * 0.03 + 0.3;
    }
  }
}

/** WLED's serial input: it acts on stray bytes, and miscounts TPM2. */
export class SerialWled extends Model {
  /** The stray bytes that it would have acted on. */
  commands = [];
  private liveUntil = -Infinity;

  constructor() {
    super({ greeting: 'Ada\r\n', bootTime: 500 });
  }

  reset() {
    super.reset();
    this.liveUntil = -Infinity;
  }

  protected *parse() {
    for (;;) {
      const byte = yield;
      let ledCount = 0;
      if (byte === 0x41) ledCount = yield* this.adaHeader();
      else if (byte === 0xc9 && (yield) === 0xda) {
        ledCount = Math.floor(((yield) * 256) / 3) + Math.floor((yield) / 3);
      } else if (/[IvlLoO{\xb0-\xb7\xc9]/.test(String.fromCharCode(byte))) this.commands.push(byte);
      if (ledCount === 0) continue;

      const pixels = yield* this.take(3 * ledCount);
      this.show(this.now > this.liveUntil ? pixels.fill(0) : pixels);
      this.liveUntil = this.now + 2500;
    }
  }
}

/** A serial server in telnet mode takes 255 and the byte behind it for a command to itself. */
export const throughTelnet = (bytes) =>
  Buffer.from(
    bytes.toString('latin1').replace(/\xff([^]|$)/g, (_, next) => (next === '\xff' ? next : '')),
    'latin1',
  );

/** An Uno's own USB chip divides the same 16 MHz as the Uno. */
export const unoBridgeBaud = (baudRate) => 2_000_000 / Math.round(2_000_000 / baudRate);
