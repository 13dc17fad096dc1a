#include "serial.h"

#include <hardware/timer.h>

#include "core/command_line.h"
#include "core/inbox.h"
#include "descriptors.h"

namespace glowline {
namespace usb {
namespace serial {
namespace {

// Erratum E15: with a Raspberry Pi 4 as host, a packet offered in the last 200 us of the bus's
// 1 ms frame can lock the controller up. The margin is for the time that offering takes.
constexpr uint32_t FRAME_MICROS = 1000, LATE_IN_FRAME = 750;
// Never a full packet, after which a host would hold the bytes back and wait for more.
constexpr unsigned LONGEST_PACKET = PACKET_BYTES - 1;

static_assert(Inbox::RESERVE >= PACKET_BYTES, "The core must make room before a packet lacks it.");

Endpoint notify(NOTIFY_ENDPOINT), fromHost(FROM_HOST_ENDPOINT), toHost(TO_HOST_ENDPOINT);
bool configured;
uint32_t frameStartedAt;

// A ring. The counts only grow: bytes that the host has, that make whole lines, and in all.
uint8_t outbox[512];
volatile unsigned delivered, finished;
unsigned written;
// So many bytes from `delivered` on are in the endpoint's buffer.
unsigned offered;
bool isDroppingLine;

void expectPacket(unsigned bytesInHand) {
  if (fromHost.isIdle() && inbox.room() >= bytesInHand + PACKET_BYTES) fromHost.expect();
}

void offerPacket() {
  if (delivered == finished || !toHost.isIdle()) return;
  const uint32_t intoFrame = time_us_32() - frameStartedAt;
  if (intoFrame >= LATE_IN_FRAME && intoFrame <= FRAME_MICROS) return;
  const unsigned start = delivered % sizeof outbox;
  offered = MIN(MIN(finished - delivered, sizeof outbox - start), LONGEST_PACKET);
  toHost.send(outbox + start, offered);
}

}  // namespace

void send(uint8_t byte) {
  // Greetings would pile up for as long as the port is closed, and leave no room for a reply.
  const bool startsGreeting = written == finished && byte != CommandLine::START;
  if (written - delivered == sizeof outbox || (startsGreeting && delivered != finished)) {
    isDroppingLine = true;
  }
  if (!isDroppingLine) outbox[written++ % sizeof outbox] = byte;
  if (byte != CommandLine::END) return;

  if (isDroppingLine) written = finished;
  isDroppingLine = false;
  board::InterruptLock lock;
  finished = written;
  offerPacket();
}

void poll() {
  board::InterruptLock lock;
  expectPacket(0);
  offerPacket();
}

void open() {
  configured = true;
  notify.open(INTERRUPT);
  fromHost.open(BULK);
  toHost.open(BULK);
  poll();
}

void close() {
  // The next host would begin with what was meant for this one, maybe in the middle of a line.
  if (configured) delivered = finished;
  configured = false;
  notify.close();
  fromHost.close();
  toHost.close();
}

bool isOpen() { return configured; }

Endpoint* findEndpoint(uint16_t address) {
  Endpoint* const endpoints[] = {&notify, &fromHost, &toHost};
  for (Endpoint* endpoint : endpoints) {
    if (configured && endpoint->address == address) return endpoint;
  }
  return nullptr;
}

void onFrameStart() {
  frameStartedAt = time_us_32();
  offerPacket();
}

void onPackets() {
  if (fromHost.takeCompletion()) {
    uint32_t words[PACKET_BYTES / 4];
    const unsigned length = fromHost.read(words);
    // First, since the next packet is only microseconds behind.
    expectPacket(length);
    inbox.put(reinterpret_cast<uint8_t*>(words), length);
  }
  if (toHost.takeCompletion()) {
    delivered += offered;
    offerPacket();
  }
}

}  // namespace serial
}  // namespace usb
}  // namespace glowline
