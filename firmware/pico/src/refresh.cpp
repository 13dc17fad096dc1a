#include "refresh.h"

#include <string.h>

#include "core/bytes.h"

namespace glowline {
namespace strands {
namespace {

// The most that leaves a difference of levels, times the whole share, within 31 bits.
constexpr unsigned SHARE_BITS = 15;

// What to add to a level before its fraction is cut off. Over 2^bits turns the offsets are spread
// evenly, so the mean is the level. Counting with the bits reversed keeps each far from the last.
uint8_t ditherOffset(unsigned turn, unsigned bits) {
  unsigned offset = 0x80 >> bits;
  for (unsigned bit = 0; bit < bits; bit++) offset |= (turn >> bit & 1) << (7 - bit);
  return offset;
}

// Moves some LEDs of one strand towards their targets, and gives every eighth byte their values.
// Not inlined, it has registers enough.
template <unsigned CHANNELS>
__attribute__((noinline)) void blendAndDither(const Level* target, Level* shown, int32_t share,
                                              const uint8_t* offsets, unsigned leds,
                                              uint8_t* values) {
  for (const uint8_t* const end = offsets + leds; offsets != end; offsets++) {
    const unsigned offset = *offsets;
#pragma GCC unroll 4
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
      const int32_t from = shown[channel];
      const int32_t level = from + ((target[channel] - from) * share >> SHARE_BITS);
      shown[channel] = level;
      values[channel * STRANDS] = (level + offset) >> 8;
    }
    target += CHANNELS;
    shown += CHANNELS;
    values += CHANNELS * STRANDS;
  }
}

// Swaps the bits of the mask with those `distance` above them.
ALWAYS_INLINE uint32_t swapBits(uint32_t word, uint32_t mask, unsigned distance) {
  const uint32_t difference = (word ^ word >> distance) & mask;
  return word ^ difference ^ difference << distance;
}

// From a byte for each strand to a byte for each bit's time, the highest bit first. That is to
// mirror a square of 8 by 8 bits: first its squares of 2, then those of 4, then the whole.
ALWAYS_INLINE void transpose(const uint32_t* values, uint32_t* out) {
  const uint32_t low = swapBits(swapBits(values[0], 0x00aa00aa, 7), 0x0000cccc, 14);
  const uint32_t high = swapBits(swapBits(values[1], 0x00aa00aa, 7), 0x0000cccc, 14);
  const uint32_t difference = (high ^ low >> 4) & 0x0f0f0f0f;
  out[0] = high ^ difference;
  out[1] = low ^ difference << 4;
}

}  // namespace

void Refresh::moveTo(const Image& next) {
  const Layout& layout = next.layout;
  const bool keepsLayout = image && memcmp(&image->layout, &layout, sizeof layout) == 0;
  const bool wasLit = image && (image->levelBits != 0 || blendSteps > 0);
  sent = layout;
  for (unsigned strand = 0; wasLit && strand < STRANDS; strand++) {
    const unsigned litBytes = image->layout.lengths[strand] * image->layout.channels;
    const unsigned lit = (litBytes + layout.channels - 1) / layout.channels;
    sent.lengths[strand] = most(layout.lengths[strand], lit);
  }

  const uint32_t period = layout.refreshMicros();
  blendSteps = keepsLayout ? most((next.blendMicros + period / 2) / period, 1) : 1;
  ditherBits = layout.ditherBits();
  dithers = ditherBits > 0 && (next.levelBits & 0xff) != 0;
  image = &next;
}

// Each step covers its share of what is left. So a blend is even, and the next starts from wherever
// it has got to.
void Refresh::start() {
  blendShare = (1 << SHARE_BITS) / most(blendSteps, 1);
  if (blendSteps > 0) blendSteps--;
  number++;
  row = pinsChangeAt = 0;
  rows = sent.longest();
}

unsigned Refresh::fill(uint32_t* chunk) {
  const unsigned words = sent.channels == 4 ? fillRows<4>(chunk) : fillRows<3>(chunk);
  if (isOver()) sent = image->layout;
  return words;
}

template <unsigned CHANNELS>
unsigned Refresh::fillRows(uint32_t* chunk) {
  const unsigned count = least(rows - row, CHUNK_ROWS);
  // Neighbours are a turn apart, so that a strand of one colour does not pulse as a whole.
  uint8_t offsets[CHUNK_ROWS];
  for (unsigned i = 0; i < count; i++) offsets[i] = ditherOffset(number + row + i, ditherBits);

  uint32_t values[CHUNK_ROWS * CHANNELS * STRANDS / 4] = {};
  unsigned first = row * CHANNELS;
  for (unsigned strand = 0; strand < STRANDS; strand++) {
    const unsigned length = image->layout.lengths[strand];
    if (length > row) {
      blendAndDither<CHANNELS>(image->levels + first, shown + first, blendShare, offsets,
                               least(length - row, count),
                               reinterpret_cast<uint8_t*>(values) + strand);
    }
    first += length * CHANNELS;
  }

  uint32_t* out = chunk;
  const uint32_t* in = values;
  for (const unsigned end = row + count; row < end; row++) {
    *out++ = rowHeader(pinsOfRow(), CHANNELS * 8);
    for (unsigned channel = 0; channel < CHANNELS; channel++, in += 2, out += 2) transpose(in, out);
  }
  return out - chunk;
}

// A strand's pin falls silent at its last LED.
ALWAYS_INLINE uint8_t Refresh::pinsOfRow() {
  if (row < pinsChangeAt) return pins;
  pins = 0;
  pinsChangeAt = rows;
  for (unsigned strand = 0; strand < STRANDS; strand++) {
    if (sent.lengths[strand] <= row) continue;
    pins |= 1 << strand;
    pinsChangeAt = least(pinsChangeAt, sent.lengths[strand]);
  }
  return pins;
}

}  // namespace strands
}  // namespace glowline
