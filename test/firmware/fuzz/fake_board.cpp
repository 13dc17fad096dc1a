#include "fake_board.h"

#include <algorithm>

#include "core/intake.h"
#include "core/render.h"

FakeBoard fake;

namespace glowline {
namespace board {
namespace {

unsigned locks;

bool byteIsDue() { return !fake.wire.empty() && fake.wire.front().micros <= fake.micros; }

uint8_t takeByte() {
  const uint8_t byte = fake.wire.front().byte;
  fake.wire.pop_front();
  return byte;
}

void spend(unsigned micros) {
  fake.micros += micros;
  while (locks == 0 && byteIsDue()) inbox.put(takeByte());
}

class RecordingSink {
 public:
  explicit RecordingSink(const Plan& plan) { fake.refreshes.push_back({plan.scene.leds > 0, {}}); }

  void startByte(uint8_t byte) {
    fake.refreshes.back().bytes.push_back(byte);
    spend(11);
    while (intake.open && byteIsDue()) intake.put(takeByte());
  }
  void endByte() {}
  void pixelFreed() { intake.pixelFreed(); }
  void countPixel() { intake.countPixel(); }
  uint8_t finish(const Plan& plan) { return intake.finish(plan.picture.leds); }

 private:
  InterruptLock lock;
  Intake intake;
};

}  // namespace

InterruptLock::InterruptLock() { locks++; }

InterruptLock::~InterruptLock() {
  locks--;
  spend(2);
}

void begin() {}
uint32_t milliseconds() { return fake.micros / 1000; }

void rest(uint8_t milliseconds) {
  uint64_t end = fake.micros + milliseconds * 1000;
  if (!fake.wire.empty()) end = std::min(end, std::max(fake.micros, fake.wire.front().micros));
  if (inbox.unread() == 0 && end > fake.micros) spend(end - fake.micros);
}

void setBaud(uint32_t) {}
void receive() {}
uint8_t takeFramingErrors() { return 0; }
void send(uint8_t) { spend(10); }

uint8_t readStorage(uint16_t address) { return fake.storage.at(address); }

void writeStorage(uint16_t address, uint8_t value) {
  fake.storage.at(address) = value;
  fake.storageWrites++;
  spend(3400);
}

void flushStorage() {}
bool stripReady() { return true; }

uint8_t show(const Plan& plan) {
  const bool hasWhite = plan.strip == StripType::Sk6812;
  return hasWhite ? renderRgbw<RecordingSink>(plan) : renderRgb<RecordingSink>(plan);
}

Pace pace(const Settings&) { return {0, 0}; }

}  // namespace board
}  // namespace glowline
