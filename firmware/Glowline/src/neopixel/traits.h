// The limits of every other board.
#pragma once

#ifdef __AVR__
#include <avr/io.h>
#endif

namespace glowline {
namespace board {

constexpr uint8_t ID = 0;
constexpr uint16_t MAX_LEDS = NEOPIXEL_MAX_LEDS;
// Two frames, so that one can be skipped for the next when the strip falls behind.
constexpr uint16_t INBOX_BYTES = MAX_LEDS * 6 + 200;
#ifdef E2END
constexpr uint16_t STORAGE_BYTES = E2END + 1;
#else
constexpr uint16_t STORAGE_BYTES = 4096;
#endif
constexpr uint32_t MAX_BAUD = 2000000;
// Bit n stands for StripType n.
constexpr uint8_t STRIP_TYPES = 0b0011;
#ifdef ESP32
constexpr uint8_t FEATURES = 0;
#else
// The library draws with interrupts off.
constexpr uint8_t FEATURES = DEAF_WHILE_SHOWING;
#endif
using OwnSettings = NoSettings;

// No interrupt touches the inbox here.
struct InterruptLock {
  InterruptLock() {}
};

}  // namespace board
}  // namespace glowline
