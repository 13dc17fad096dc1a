// How the device describes itself: USB 2.0, section 9.6, and CDC 1.2, section 5.
#pragma once

#include <stdint.h>

namespace glowline {
namespace usb {

constexpr uint8_t CONFIGURATION = 1;
constexpr uint8_t CONTROL_INTERFACE = 0, DATA_INTERFACE = 1, INTERFACES = 2;
constexpr uint8_t NOTIFY_ENDPOINT = 0x81, FROM_HOST_ENDPOINT = 0x02, TO_HOST_ENDPOINT = 0x82;

struct Bytes {
  const uint8_t* start;
  unsigned length;
};

void prepareDescriptors();
// `start` is null if there is none such.
Bytes findDescriptor(uint8_t type, uint8_t index);

}  // namespace usb
}  // namespace glowline
