// Up to eight one-wire strands on GP2 to GP9, refreshed side by side in the background.
#pragma once

#include "board.h"

namespace glowline {
namespace strands {

// An 8-bit value in the high byte, and in the low byte the fraction that dithering makes up.
using Level = uint16_t;
constexpr Level FULL_LEVEL = 255 << 8;

struct Layout {
  // In LEDs.
  uint16_t lengths[STRANDS];
  // 3, or 4 with white.
  uint16_t channels;

  unsigned longest() const;
  // Of one refresh, with the pause after it.
  uint32_t refreshMicros() const;
  // As many as leave the slowest pattern too quick to be seen as blinking.
  unsigned ditherBits() const;
};

struct Image {
  Layout layout;
  // The time in which the strands move to this image from what they show. 0: at once.
  uint32_t blendMicros;
  // The OR of all the levels, which tells whether any is lit, and whether any needs dithering.
  Level levelBits;
  // One strand after another, each LED's in the order in which it takes them.
  Level levels[board::MAX_LEDS * 4];
};

void begin();

// False from `submit` until a refresh has taken that image.
bool isReady();
// Where to draw, while `isReady`.
Image& draft();
void submit();

}  // namespace strands
}  // namespace glowline
