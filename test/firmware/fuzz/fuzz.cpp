// Feeds the portable core seeded good and bad traffic. Usage: fuzz SEED ROUNDS
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>

#include "core/firmware.h"
#include "fake_board.h"

namespace {

using glowline::board::MAX_LEDS;

std::mt19937 generator;
glowline::Firmware* firmware;
unsigned currentRound, byteMicros, framesChecked;
uint64_t wireFreeAt;

void check(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "Round %u: not true that %s\n", currentRound, claim);
  std::exit(1);
}

unsigned below(unsigned limit) { return generator() % limit; }

Bytes operator+(Bytes front, const Bytes& back) {
  for (uint8_t byte : back) front.push_back(byte);
  return front;
}

Bytes randomBytes(size_t length) {
  Bytes bytes(length);
  for (uint8_t& byte : bytes) byte = generator();
  return bytes;
}

// Rich in the bytes that begin messages.
Bytes temptingNoise() {
  static const char TEMPTING[] = "AAAddwwaaa##\n\n0123f\0\0UU";
  Bytes bytes = randomBytes(below(600));
  for (uint8_t& byte : bytes) {
    if (below(4)) byte = TEMPTING[below(sizeof TEMPTING)];
  }
  return bytes;
}

Bytes frame(const Bytes& pixels, bool awa) {
  const uint8_t high = (pixels.size() / 3 - 1) >> 8, low = pixels.size() / 3 - 1;
  const Bytes count = {high, low, uint8_t(high ^ low ^ 0x55)};
  if (!awa) return Bytes{'A', 'd', 'a'} + count + pixels;

  const bool calibrated = below(2);
  const Bytes body = pixels + randomBytes(calibrated ? 4 : 0);
  unsigned first = 0, second = 0, third = 0, index = 0;
  for (uint8_t byte : body) {
    first = (first + byte) % 255;
    second = (second + first) % 255;
    third = (third + (byte ^ (index++ % 256))) % 255;
  }
  const Bytes sums = {uint8_t(first), uint8_t(second), uint8_t(third == 0x41 ? 0xaa : third)};
  return Bytes{'A', 'w', uint8_t(calibrated ? 'A' : 'a')} + count + body + sums;
}

Bytes command(const Bytes& body) {
  const uint16_t crc = glowline::Crc::of(body.data(), body.size());
  Bytes line = {'#'};
  for (uint8_t byte : body + Bytes{uint8_t(crc >> 8), uint8_t(crc)}) {
    for (int digit : {byte >> 4, byte & 15}) line.push_back("0123456789abcdef"[digit]);
  }
  return line + Bytes{'\n'};
}

Bytes setSettings(uint8_t leds, uint8_t strip, uint8_t order, uint8_t scene, uint8_t current) {
  return command({3, 0, leds, strip, order, 0, 1, 0xc2, 0, 0, 1, scene, 9, 8, 7, current, 0, 0});
}

void send(const Bytes& bytes) {
  wireFreeAt = std::max(wireFreeAt, fake.micros);
  for (uint8_t byte : bytes) fake.wire.push_back({wireFreeAt += byteMicros, byte});
}

// Runs until the wire has been silent for this long.
void settle(unsigned millis) {
  const uint64_t end = std::max(wireFreeAt, fake.micros) + millis * 1000;
  while (fake.micros < end) firmware->step();
}

Bytes randomPixels() { return randomBytes(3 * (1 + below(below(8) ? MAX_LEDS : 4 * MAX_LEDS))); }

// Anything goes, and only the sanitizers judge.
void sendChaos() {
  for (unsigned left = below(8); left > 0; left--) {
    const Bytes choices[] = {
        temptingNoise(),
        frame(randomPixels(), below(2)),
        command(Bytes{uint8_t(below(9))} + randomBytes(below(2) ? 0 : below(60))),
        command(Bytes{4, uint8_t(below(8) ? 0 : 255), uint8_t(below(70))} +
                randomBytes(3 * below(18))),
        command({5, 0, uint8_t(below(70)), 0, 0}),
        setSettings(below(MAX_LEDS + 4), below(5), below(7), below(4), below(3)),
    };
    Bytes bytes = choices[below(6)];
    if (!bytes.empty() && below(4) == 0) bytes[below(bytes.size())] = generator();
    if (below(4) == 0) bytes.resize(below(bytes.size() + 1));
    send(bytes);
    if (below(3) == 0) settle(below(4) ? below(60) : below(1500));
  }
  settle(1000);
}

// Good frames among spoilt ones, at any speed: the strip gets only good ones, whole and in order.
void checkWholeOrSkipped(uint8_t leds) {
  std::vector<Bytes> good;
  const auto sendGood = [&] {
    Bytes pixels = randomPixels();
    send(frame(pixels, below(2)));
    pixels.resize(leds * 3);
    good.push_back(pixels);
  };
  sendGood();
  settle(20);
  check(!fake.refreshes.empty(), "a frame is shown after chaos");
  // LEDs that were lit under earlier settings are blacked out too.
  const Bytes& first = fake.refreshes.back().bytes;
  check(first.size() >= leds * 3U && first == good[0] + Bytes(first.size() - leds * 3),
        "that frame is right");
  fake.refreshes.clear();

  for (unsigned left = below(10); left > 0; left--) {
    const unsigned fate = below(6);
    Bytes spoilt = frame(randomPixels(), fate == 0 || below(2));
    if (fate == 0) {
      spoilt[6 + below(spoilt.size() - 6)] ^= 1 << below(8);
      send(spoilt);
    } else if (fate == 1) {
      spoilt.resize(below(spoilt.size()));
      send(spoilt);
      settle(50);
    } else if (fate == 2) {
      send(command({uint8_t(1 + below(2))}));
    } else {
      sendGood();
    }
  }
  settle(50);
  sendGood();
  settle(20);

  auto next = good.begin();
  for (const FakeBoard::Refresh& refresh : fake.refreshes) {
    next = std::find(next, good.end(), refresh.bytes);
    check(next != good.end(), "only good frames are shown, whole and in order");
    framesChecked++;
  }
  check(next == good.end() - 1, "the last frame is shown");
}

void checkIdleDespiteNoise() {
  const unsigned writes = fake.storageWrites;
  const uint64_t lastFrame = wireFreeAt;
  fake.refreshes.clear();
  while (fake.refreshes.empty() || !fake.refreshes.back().hasScene) {
    check(fake.micros < lastFrame + 2200000, "the idle scene comes");
    send(randomBytes(below(100)) + Bytes{'A', 'w', 'a', 0xff, 0xff, 0x55});
    settle(below(30));
  }
  check(fake.micros >= lastFrame + 998000, "the idle scene waits for the timeout");
  check(fake.storageWrites == writes, "noise changes no setting");
  settle(50);
}

}  // namespace

int main(int, char** arguments) {
  generator.seed(std::atoi(arguments[1]));
  const unsigned rounds = std::atoi(arguments[2]);
  for (currentRound = 0; currentRound < rounds; currentRound++) {
    // Each round starts a new board, whose clock will soon wrap.
    fake = FakeBoard();
    wireFreeAt = fake.micros = ((uint64_t(1) << 32) - below(4000)) * 1000;
    fake.storage = below(2) ? Bytes(256, 0xff) : randomBytes(256);
    glowline::Firmware board;
    firmware = &board;
    board.begin();

    byteMicros = below(2) ? 10 : 10 + below(80);
    sendChaos();
    const uint8_t leds = 1 + below(MAX_LEDS);
    send(setSettings(leds, 0, 0, 1, 0));
    settle(1200);
    checkWholeOrSkipped(leds);
    checkIdleDespiteNoise();
  }
  std::printf("%u frames checked\n", framesChecked);
}
