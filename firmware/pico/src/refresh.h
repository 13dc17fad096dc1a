// Blends and dithers an image, and turns it into the rows that the PIO reads.
#pragma once

#include "strands.h"

namespace glowline {
namespace strands {

// `pins` has a bit for each strand that takes part in the row.
constexpr uint32_t rowHeader(uint8_t pins, unsigned bits) { return pins << 24 | (bits - 1); }

class Refresh {
 public:
  static constexpr unsigned CHUNK_ROWS = 8;
  // A header, and two words for each channel.
  static constexpr unsigned CHUNK_WORDS = CHUNK_ROWS * (1 + 2 * 4);

  // Between two refreshes. The image must stay as it is until the next call.
  void moveTo(const Image& next);
  // Whether another refresh would only repeat the last.
  bool isStill() const { return blendSteps == 0 && !dithers; }

  void start();
  bool isOver() const { return row == rows; }
  // Writes the next rows, and gives their number of words.
  unsigned fill(uint32_t* chunk);

 private:
  template <unsigned CHANNELS>
  unsigned fillRows(uint32_t* chunk);
  uint8_t pinsOfRow();

  const Image* image = nullptr;
  // How many LEDs the next refresh sends to each strand: more than the image has, if the one
  // before it left more lit.
  Layout sent = {};
  bool dithers = false;
  unsigned ditherBits = 0;
  // Refreshes until `shown` has reached the image.
  unsigned blendSteps = 0;

  // Of the refresh under way.
  unsigned number = 0, row = 0, rows = 0;
  int32_t blendShare = 0;
  uint8_t pins = 0;
  unsigned pinsChangeAt = 0;

  Level shown[board::MAX_LEDS * 4] = {};
};

}  // namespace strands
}  // namespace glowline
