// The plain C++ of what avr/traits.h does in assembly.
#pragma once

namespace glowline {
namespace board {

uint8_t readStorage(uint16_t address);

inline bool canRunAt(uint32_t) { return true; }

inline bool arrivesFasterThanMoved() { return false; }

inline uint8_t workedOut(uint8_t value) { return value; }

template <class Address>
Address plus(Address address, uint8_t offset) {
  return address + offset;
}

inline uint16_t weigh(uint8_t value, uint8_t weight) { return (value + 1U) * weight; }

}  // namespace board
}  // namespace glowline
