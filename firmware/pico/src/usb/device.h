// A full-speed USB device with one serial port (CDC ACM). It does all its work in one interrupt.
#pragma once

namespace glowline {
namespace usb {

void begin();

}  // namespace usb
}  // namespace glowline
