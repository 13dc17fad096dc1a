#pragma once

#include "../board.h"

namespace glowline {

// The three sums, modulo 255, that end an AWA frame.
class AwaChecksum {
 public:
  ALWAYS_INLINE void add(uint8_t byte) {
    first = plus(first, byte);
    second = plus(second, first);
    third = plus(third, byte ^ index++);
  }

  // The byte that a good frame has at this place (0 to 2) of its checksum.
  uint8_t expected(uint8_t place) const {
    const uint8_t sum = place == 0 ? first : place == 1 ? second : third;
    if (place == 2 && sum == 'A') return 0xaa;
    return sum == 255 ? 0 : sum;
  }

 private:
  // Adding the carry back in takes the remainder, except that 255 may stand for 0.
  static ALWAYS_INLINE uint8_t plus(uint8_t sum, uint8_t byte) {
#ifdef GLOWLINE_AVR
    asm("add %0, %1\n adc %0, __zero_reg__" : "+r"(sum) : "r"(byte));
    return sum;
#else
    return sum + byte + (sum + byte > 255);
#endif
  }

  uint8_t first = 0, second = 0, third = 0, index = 0;
};

}  // namespace glowline
