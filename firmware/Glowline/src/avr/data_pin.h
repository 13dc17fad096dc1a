// Arduino finds a pin's port at run time, but the bit loop has no register to spare for it.
#pragma once

#include "../board.h"

namespace glowline {
namespace board {

#if defined(__AVR_ATmega328P__)
constexpr char PORT_OF_PIN[] = "DDDDDDDDBBBBBBCCCCCC";
#elif defined(__AVR_ATmega2560__)
constexpr char PORT_OF_PIN[] = "EEEEGEHHHHBBBBJJHHDDDDAAAAAAAACCCCCCCCDGGGLLLLLLLLBBBB";
#else
constexpr char PORT_OF_PIN[] = "DDDDDCDEBBBBDCBBBBFFFFFF";
#endif
static_assert(DATA_PIN < sizeof PORT_OF_PIN - 1, "DATA_PIN is not a pin that can drive a strip.");

// Each port has three registers. A to G are in one run, and H, J, K, L in another.
constexpr uint16_t portAddress(char port) {
  return port <= 'G' ? 0x22 + 3 * (port - 'A') : port == 'H' ? 0x102 : 0x105 + 3 * (port - 'J');
}

constexpr uint16_t DATA_PORT = portAddress(PORT_OF_PIN[DATA_PIN]);

}  // namespace board
}  // namespace glowline
