// The limits of the Raspberry Pi Pico, and of other boards with an RP2040.
#pragma once

#include <hardware/sync.h>

#include "strand_settings.h"

namespace glowline {
namespace board {

constexpr uint8_t ID = 4;
constexpr uint8_t FEATURES = DEEP_FRAMES | OWN_SETTINGS | BOOT_LOADER;
constexpr uint16_t MAX_LEDS = 4000;
// Two 16-bit frames, so that one can arrive while another waits for the strands.
constexpr uint16_t INBOX_BYTES = MAX_LEDS * 12 + 2000;
// Three pages of flash_store.cpp.
constexpr uint16_t STORAGE_BYTES = 3 * 4088;
// USB has no baud rate. This only bounds the setting.
constexpr uint32_t MAX_BAUD = 2000000;
// Bit n stands for StripType n.
constexpr uint8_t STRIP_TYPES = 0b0011;

using OwnSettings = StrandSettings;

// Hold it for a few microseconds at most: see strands.cpp.
class InterruptLock {
 public:
  ALWAYS_INLINE InterruptLock() : status(save_and_disable_interrupts()) {}
  ALWAYS_INLINE ~InterruptLock() { restore_interrupts(status); }

 private:
  const uint32_t status;
};

}  // namespace board
}  // namespace glowline
