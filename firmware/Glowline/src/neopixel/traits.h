// The limits of every other board.
#pragma once

namespace glowline {
namespace board {

constexpr uint8_t ID = 0;
constexpr uint16_t MAX_LEDS = 1000;
constexpr uint16_t INBOX_BYTES = MAX_LEDS * 3 + 200;
constexpr uint16_t STORAGE_BYTES = 4096;
constexpr uint32_t MAX_BAUD = 2000000;
// Bit n stands for StripType n.
constexpr uint8_t STRIP_TYPES = 0b0011;

// No interrupt touches the inbox here.
struct InterruptLock {
  InterruptLock() {}
};

uint8_t readStorage(uint16_t address);

template <class Address>
Address plus(Address address, uint8_t offset) {
  return address + offset;
}

inline uint16_t weigh(uint8_t value, uint8_t weight) { return (value + 1) * weight; }

}  // namespace board
}  // namespace glowline
