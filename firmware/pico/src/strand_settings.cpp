#include "strand_settings.h"

#include <string.h>

#include "core/bytes.h"

namespace glowline {
namespace {

constexpr uint8_t MIN_GAMMA = 10, MAX_GAMMA = 40;

enum Offset : uint8_t { LENGTHS = 0, GAMMA = 16, PEAKS = 17, FLAGS = 20 };

}  // namespace

bool StrandSettings::hasStrands() const {
  for (uint16_t length : lengths) {
    if (length > 0) return true;
  }
  return false;
}

void StrandSettings::encode(uint8_t* bytes) const {
  for (unsigned i = 0; i < STRANDS; i++) put16(bytes + LENGTHS + 2 * i, lengths[i]);
  bytes[GAMMA] = gamma;
  memcpy(bytes + PEAKS, peaks, sizeof peaks);
  bytes[FLAGS] = blend;
}

bool StrandSettings::decode(const uint8_t* bytes, uint16_t ledCount) {
  StrandSettings wanted;
  uint32_t total = 0;
  for (unsigned i = 0; i < STRANDS; i++) {
    wanted.lengths[i] = get16(bytes + LENGTHS + 2 * i);
    total += wanted.lengths[i];
  }
  wanted.gamma = bytes[GAMMA];
  memcpy(wanted.peaks, bytes + PEAKS, sizeof peaks);
  wanted.blend = bytes[FLAGS];

  if (total != 0 && total != ledCount) return false;
  if (wanted.gamma < MIN_GAMMA || wanted.gamma > MAX_GAMMA || bytes[FLAGS] > 1) return false;
  *this = wanted;
  return true;
}

}  // namespace glowline
