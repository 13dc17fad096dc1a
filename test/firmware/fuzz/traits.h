// A small board with the Uno's tight inbox, so that it often wraps and overflows.
#pragma once

namespace glowline {
namespace board {

constexpr uint8_t ID = 0;
constexpr uint16_t MAX_LEDS = 80;
constexpr uint16_t INBOX_BYTES = MAX_LEDS * 3 + 110;
constexpr uint16_t STORAGE_BYTES = 256;
constexpr uint32_t MAX_BAUD = 1000000;
constexpr uint8_t STRIP_TYPES = 0b1111;
constexpr uint8_t FEATURES = 0;
using OwnSettings = NoSettings;

// Bytes that are due arrive wherever the core lets interrupts back in.
struct InterruptLock {
  InterruptLock();
  ~InterruptLock();
};

}  // namespace board
}  // namespace glowline
