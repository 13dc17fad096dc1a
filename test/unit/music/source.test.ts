import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MusicSource } from '../../../lib/music/music-source';
import { ODD_VALUES } from '../../runtime/endurance/odd-values';
import { FakeClock } from '../../support/fake-clock';
import { fc } from '../../support/property';
import { clicks, drums, hiss, pcm, tone, wav } from './sound';

const SMALL = { sampleRate: 11_025, channels: 1 };

function rig(settings = {}) {
  const clock = new FakeClock();
  const sent = [];
  const it = {
    clock,
    sent,
    status: '',
    onPacket: (packet: Buffer) => void packet,
    source: undefined as unknown as MusicSource,
    /** Sends it in real time, as chunks of these milliseconds. */
    stream(bytes: Buffer, chunkTime: number, bytesPerSecond = 22_050) {
      const size = Math.round((bytesPerSecond * chunkTime) / 1000);
      for (let at = 0; at < bytes.length; at += size) {
        clock.advance((1000 * size) / bytesPerSecond);
        it.source.receive(bytes.subarray(at, at + size));
      }
    },
    timesOf: (kind: string) => sent.filter((one) => one[kind]).map(({ at }) => at),
  };
  it.source = new MusicSource({ ...SMALL, delay: 0, ...settings }, clock, {
    send(measures, packet) {
      sent.push({ ...measures, packet, at: clock.now() });
      if (packet) it.onPacket(packet);
    },
    showStatus: ({ text }) => (it.status = text),
  });
  return it;
}

test('a whole WAV file plays in real time, in its own format, and then all rests', () => {
  const it = rig({ sampleRate: 44_100, channels: 2 });
  it.source.receive(wav(drums(120), 8, SMALL));
  it.clock.advance(7000);
  assert.match(it.status, /\d+%, 120 BPM/);
  assert.ok(Math.abs(it.sent.length - 350) < 5);
  it.clock.advance(2000);
  assert.deepEqual([it.sent.at(-1).level, it.status, it.clock.pendingTimers], [0, 'no sound', 0]);
});

test('a WAV header may be cut anywhere', () => {
  const file = wav(tone(1000), 0.2, SMALL);
  const heardRightly = (cuts: number[]) => {
    const it = rig({ sampleRate: 48_000, channels: 2 });
    let at = 0;
    for (const size of [...cuts, Infinity]) it.source.receive(file.subarray(at, (at += size)));
    it.clock.advance(200);
    assert.ok(it.sent.at(-1).bands[7] > 0.95);
  };
  fc.assert(fc.property(fc.array(fc.nat(30)), heardRightly), { numRuns: 40 });
});

test('a damaged WAV header is taken or clearly refused', () => {
  const survives = (at: number, byte: number) => {
    const [it, file] = [rig(), wav(tone(1000), 0.05, SMALL)];
    file[at] = byte;
    try {
      it.source.receive(file);
    } catch (error) {
      assert.equal((error as Error).name, 'InputError');
    }
  };
  fc.assert(fc.property(fc.nat(60), fc.nat(255), survives));
});

test('large chunks come out evenly, and delay holds them back', () => {
  const [prompt, late] = [rig(), rig({ delay: 1.5 })];
  for (const it of [prompt, late]) {
    it.stream(pcm(drums(120), 6, SMALL), 371);
    it.clock.advance(3000);
  }
  const times = prompt.timesOf('bands').slice(0, -1);
  assert.ok(times.slice(1).every((time, index) => time - times[index] < 41));
  assert.deepEqual(
    late
      .timesOf('bands')
      .slice(0, -1)
      .map((time) => Math.round(time - 1500)),
    times.map(Math.round),
  );
});

test('after a burst the lights catch up with the sound', () => {
  const it = rig();
  const sound = pcm(clicks(60), 10, SMALL);
  it.clock.advance(1500);
  it.source.receive(sound.subarray(0, 1.5 * 22_050));
  it.stream(sound.subarray(1.5 * 22_050), 10);
  assert.ok(it.timesOf('onset').at(-1) % 1000 < 50, `${it.timesOf('onset')}`);
});

test('sound that comes too fast is dropped, and says so', () => {
  const it = rig();
  const second = pcm(drums(120), 1, SMALL);
  for (let count = 0; count < 600; count++) it.source.receive(second);
  it.clock.advance(1000);
  assert.match(it.status, /too fast/);
  it.clock.advance(60_000);
  assert.ok(it.sent.at(-1).at < 6000);
});

test('a flood of WAV files is paced too', () => {
  const [it, file] = [rig(), wav(tone(440), 0.1, SMALL)];
  for (let count = 0; count < 1000; count++, it.clock.advance(1)) it.source.receive(file);
  assert.ok(it.sent.length > 40 && it.sent.length <= 51, `${it.sent.length}`);
});

test('any payload is taken or clearly refused', () => {
  const it = rig();
  for (const payload of ODD_VALUES) {
    try {
      it.source.receive(payload);
    } catch (error) {
      assert.equal(error.name, 'InputError');
    }
    it.clock.advance(40);
  }
  it.source.receive(wav(tone(440), 2, SMALL));
  it.clock.advance(1500);
  assert.match(it.status, /100%/);
});

test('silence is told briefly, and then nothing is sent', () => {
  const it = rig();
  it.stream(Buffer.concat([pcm(tone(440), 1, SMALL), Buffer.alloc(5 * 22_050)]), 50);
  assert.deepEqual([it.sent.at(-1).level, it.status], [0, 'silence']);
  assert.ok(it.sent.at(-1).at < 2300);
});

test('what is not PCM stays dark, and the status says so', () => {
  const floats = Float32Array.from({ length: 20_000 }, (_, at) => drums(120)(at / 44_100));
  const wrong = {
    compressed: pcm(hiss(1), 1),
    text: Buffer.from('arecord: main:831: audio open error\n'.repeat(3000)),
    floats: Buffer.from(floats.buffer),
  };
  for (const [kind, bytes] of Object.entries(wrong)) {
    const it = rig({ sampleRate: 44_100, channels: 2 });
    it.stream(bytes, 50, 176_400);
    it.clock.advance(1000);
    assert.deepEqual([kind, it.status, it.sent], [kind, 'not 16-bit PCM', []]);
  }
});

test('other files and payloads are refused with advice, and good sound works afterwards', () => {
  const deep = wav(tone(440), 1, SMALL);
  deep[34] = 24;
  for (const [payload, complaint] of [
    [Buffer.from('ID3\x04\0\0\0'), /MP3.*ffmpeg/],
    [deep, /24-bit PCM.*S16_LE/],
    [Buffer.from('00001\0'.padEnd(88)), /version 1/],
    ['la la', /Buffer/],
  ] as const) {
    const it = rig();
    assert.throws(() => it.source.receive(payload), complaint);
    assert.equal(it.status, 'not 16-bit PCM');
    it.source.receive(wav(tone(440), 1, SMALL));
    it.clock.advance(500);
    assert.match(it.status, /100%/);
  }
});

test('a stream that is joined in the middle of a sample comes right', () => {
  const it = rig();
  it.stream(pcm(tone(1000), 2, SMALL).subarray(1), 50);
  assert.ok(it.sent.at(-1).bands[7] > 0.95 && it.sent.at(-1).bands[12] < 0.05);
});

test("the packet has WLED's layout and ranges", () => {
  const it = rig();
  it.stream(pcm(tone(1000), 0.5, SMALL), 20);
  const { packet } = it.sent.at(-1);
  assert.deepEqual([packet.length, packet.toString('latin1', 0, 8)], [44, '00002\0\0\0']);
  for (const at of [8, 12]) assert.ok(Math.abs(packet.readFloatLE(at) - 254) <= 1);
  assert.deepEqual([packet[16], packet[18 + 7], packet[18 + 15]], [0, 254, 0]);
  assert.ok(packet.readFloatLE(36) > 4000 && Math.abs(packet.readFloatLE(40) - 1000) < 22);
  assert.equal(it.sent.filter((one) => one.packet[16] === 1).length, 1);
  it.source.close();
  assert.deepEqual(it.sent.at(-1).packet.subarray(6, 40), Buffer.alloc(34));
  assert.equal(it.clock.pendingTimers, 0);
});

test("a WLED's packets give measures and a beat, and are not sent back", () => {
  const it = rig();
  for (let time = 0; time < 8000; time += 23) {
    const strength = Math.exp(-(time % 480) / 150);
    const packet = Buffer.alloc(44).fill(254 * strength, 18, 22);
    packet.write('00002');
    packet.writeFloatLE(255 * strength, 8);
    packet.writeFloatLE(NaN, 12);
    packet[16] = Number(time % 480 < 23);
    it.source.receive(packet);
    it.clock.advance(23);
  }
  assert.deepEqual([it.sent[0].level, it.sent[0].bands[3], it.sent[0].bands[4]], [1, 1, 0]);
  assert.match(it.status, /125 BPM, WLED/);
  for (const time of it.timesOf('beat').slice(-6)) assert.ok((time + 50) % 480 < 100);
  assert.ok(it.sent.every(({ packet }) => packet === undefined));
});

test('its own packets, heard back from the network, change nothing', () => {
  const [alone, looped] = [rig({ delay: 2 }), rig({ delay: 2 })];
  looped.onPacket = (packet) => void looped.clock.after(1, () => looped.source.receive(packet));
  for (const it of [alone, looped]) {
    it.source.receive(pcm(drums(120), 3, SMALL));
    it.clock.advance(10_000);
  }
  assert.deepEqual(looped.sent, alone.sent);
});

test('"demo" plays until "stop", or until real sound comes', () => {
  const it = rig();
  it.source.receive('demo');
  it.clock.advance(4100);
  assert.match(it.status, /120 BPM, demo/);
  assert.deepEqual(it.timesOf('beat').slice(-2), [3500, 4000]);
  it.source.receive('stop');
  assert.deepEqual([it.sent.at(-1).level, it.clock.pendingTimers], [0, 0]);
  it.source.receive('demo');
  it.source.receive(pcm(tone(440), 1, SMALL));
  it.clock.advance(3000);
  assert.equal(it.clock.pendingTimers, 0);
});
