// Timer 1 runs free, so that time is kept while interrupts are off. It wraps after a second.
#pragma once

#include "../board.h"

namespace glowline {
namespace board {

constexpr uint8_t MICROS_PER_TICK = 16;

inline uint16_t ticks() { return TCNT1; }

}  // namespace board
}  // namespace glowline
