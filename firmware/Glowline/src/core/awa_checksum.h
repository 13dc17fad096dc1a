#pragma once

#include "../board.h"

namespace glowline {

// The three sums, modulo 255, that end an AWA frame.
class AwaChecksum {
 public:
  ALWAYS_INLINE void add(uint8_t byte) {
    first = plus(first, byte);
    second = plus(second, first);
    third = plus(third, uint8_t(byte ^ index++));
  }

  // Keeps the sums from overflowing. Call it at least every 1000 bytes.
  ALWAYS_INLINE void reduce() {
    first = reduced(first);
    second = reduced(second);
    third = reduced(third);
  }

  // The byte that a good frame has at this place (0 to 2) of its checksum.
  uint8_t expected(uint8_t place) const {
    const uint8_t sum = remainder(place == 0 ? first : place == 1 ? second : third);
    return place == 2 && sum == 'A' ? 0xaa : sum;
  }

 private:
#ifdef __AVR__
  using Sum = uint8_t;
  // Adding the carry back in takes the remainder, except that 255 may stand for 0.
  static ALWAYS_INLINE Sum plus(Sum sum, Sum addend) {
    asm("add %0, %1\n adc %0, __zero_reg__" : "+r"(sum) : "r"(addend));
    return sum;
  }
  static ALWAYS_INLINE Sum reduced(Sum sum) { return sum; }
  static uint8_t remainder(Sum sum) { return sum == 255 ? 0 : sum; }
#else
  using Sum = uint32_t;
  static ALWAYS_INLINE Sum plus(Sum sum, Sum addend) { return sum + addend; }
  // 65535 is a multiple of 255, so the remainder stays.
  static ALWAYS_INLINE Sum reduced(Sum sum) { return (sum & 0xffff) + (sum >> 16); }
  static uint8_t remainder(Sum sum) { return sum % 255; }
#endif

  Sum first = 0, second = 0, third = 0, index = 0;
};

}  // namespace glowline
