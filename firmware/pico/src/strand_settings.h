// What a host can set on a Pico beyond the settings of every board.
#pragma once

#include <stdint.h>

namespace glowline {

constexpr unsigned STRANDS = 8;

struct StrandSettings {
  static constexpr uint8_t BYTES = 2 * STRANDS + 5;

  // All 0: the whole frame goes to the first strand.
  uint16_t lengths[STRANDS] = {};
  // In tenths. Like the peaks of R, G and B, it is for 8-bit frames only.
  uint8_t gamma = 10;
  uint8_t peaks[3] = {255, 255, 255};
  bool blend = false;

  bool hasStrands() const;

  void encode(uint8_t* bytes) const;
  // Changes nothing, and gives false, if a value is out of range or the strands miss `ledCount`.
  bool decode(const uint8_t* bytes, uint16_t ledCount);
};

}  // namespace glowline
