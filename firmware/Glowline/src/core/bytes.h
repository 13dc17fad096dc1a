// Big-endian numbers and the CRC, as both the wire and the storage use them.
#pragma once

#include <stdint.h>

namespace glowline {

inline uint16_t get16(const uint8_t* at) { return uint16_t(at[0]) << 8 | at[1]; }

inline uint32_t get32(const uint8_t* at) { return uint32_t(get16(at)) << 16 | get16(at + 2); }

inline void put16(uint8_t* at, uint16_t value) {
  at[0] = value >> 8;
  at[1] = value;
}

inline void put32(uint8_t* at, uint32_t value) {
  put16(at, value >> 16);
  put16(at + 2, value);
}

inline uint16_t least(uint16_t a, uint16_t b) { return a < b ? a : b; }

inline uint16_t most(uint16_t a, uint16_t b) { return a > b ? a : b; }

// CRC-16/CCITT-FALSE. Over bytes that end with their own CRC it comes to 0.
struct Crc {
  uint16_t value = 0xffff;

  void add(uint8_t byte) {
    uint8_t x = (value >> 8) ^ byte;
    x ^= x >> 4;
    value = (value << 8) ^ (uint16_t(x) << 12) ^ (uint16_t(x) << 5) ^ x;
  }

  static uint16_t of(const uint8_t* bytes, uint8_t length) {
    Crc crc;
    while (length--) crc.add(*bytes++);
    return crc.value;
  }
};

}  // namespace glowline
