// The core's EEPROM, kept in RAM and written through to flash by board::flushStorage.
#pragma once

namespace glowline {
namespace board {

void loadFlashStore();

}  // namespace board
}  // namespace glowline
