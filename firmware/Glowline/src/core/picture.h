#pragma once

#include "inbox.h"
#include "settings.h"

namespace glowline {

// How an RGBW strip's white LED compares with its colours.
struct Calibration {
  uint8_t limit;
  Color white;

  static Calibration none() { return {255, {{255, 255, 255}}}; }
};

// Those pixels of a frame that fit the strip, where they lie in the inbox.
struct Picture {
  const uint8_t* start;
  uint16_t leds;
  // Of all its bytes, for the current limit.
  uint32_t sum;
  Calibration calibration;
  // With 16 bits for each colour, in place of 8.
  bool isDeep;

  uint8_t pixelBytes() const { return board::FEATURES & DEEP_FRAMES && isDeep ? 6 : 3; }
  const uint8_t* end() const { return inbox.after(start, leds * pixelBytes()); }
};

}  // namespace glowline
