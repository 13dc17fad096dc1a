// The requests of USB 2.0, section 9.4, and those of a serial port from PSTN 1.2, section 6.3.
#pragma once

#include "descriptors.h"

namespace glowline {
namespace usb {

// A SETUP packet.
struct Request {
  uint8_t type, code;
  uint16_t value, index, length;

  bool setsAddress() const;
};

// For a request that reads. `start` is null if it is refused.
Bytes answer(const Request& request);
// For a request that writes. Gives false if it is refused.
bool obey(const Request& request, Bytes data);

}  // namespace usb
}  // namespace glowline
