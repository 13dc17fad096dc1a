// Glowline on an RP2040: the Arduino sketch's core, with USB for a port and eight strands.
//
// Four things share the one processor. Each interrupts those below it:
//
//   usb/          moves packets into the inbox, for a few microseconds at a time
//   strands.cpp   blends and dithers the next few LEDs, just ahead of the wire
//   a timer       counts milliseconds
//   the core      parses, and has show.cpp turn each picture into 16-bit levels
#include <hardware/watchdog.h>
#include <pico/bootrom.h>
#include <pico/time.h>

#include "core/firmware.h"
#include "flash_store.h"
#include "strands.h"
#include "usb/device.h"
#include "usb/serial.h"

namespace glowline {
namespace board {
namespace {

// All times are in milliseconds.
// Well beyond the slowest write to flash.
constexpr uint32_t WATCHDOG_TIME = 4000;
// For the host to get its reply.
constexpr uint32_t BOOT_LOADER_DELAY = 50;

volatile uint32_t clock;
// Counts down. 0: not wanted.
volatile uint32_t untilBootLoader;

bool tick(repeating_timer_t*) {
  clock++;
  if (untilBootLoader > 1) untilBootLoader--;
  return true;
}

}  // namespace

void begin() {
  static repeating_timer_t timer;
  watchdog_enable(WATCHDOG_TIME, true);
  // A negative interval counts from one start to the next, so the clock does not drift.
  add_repeating_timer_ms(-1, tick, nullptr, &timer);
  loadFlashStore();
  strands::begin();
  usb::begin();
}

uint32_t milliseconds() { return clock; }

// Any interrupt ends __wfe, even one that came just before it.
void rest(uint8_t milliseconds) {
  const uint32_t start = clock;
  while (inbox.unread() == 0 && clock - start < milliseconds) __wfe();
}

void setBaud(uint32_t) {}

uint8_t takeFramingErrors() { return 0; }

void receive() {
  watchdog_update();
  // Not from an interrupt, which might cut a write to flash short.
  if (untilBootLoader == 1) reset_usb_boot(0, 0);
  usb::serial::poll();
}

void send(uint8_t byte) {
  // A backlog of slow commands keeps the core from `receive`, but is no hang.
  watchdog_update();
  usb::serial::send(byte);
}

void enterBootLoader() {
  if (untilBootLoader == 0) untilBootLoader = BOOT_LOADER_DELAY;
}

}  // namespace board
}  // namespace glowline

static glowline::Firmware firmware;

int main() {
  firmware.begin();
  for (;;) firmware.step();
}
