// The port's bytes. Those from the host go straight to the inbox, and wait in the host while that
// is full. Those to the host are dropped, a whole line at a time, while nobody reads them.
#pragma once

#include "endpoint.h"

namespace glowline {
namespace usb {
namespace serial {

// Never waits.
void send(uint8_t byte);
// Gets packets moving again that had to wait, such as for room in the inbox.
void poll();

// The rest is for the USB interrupt.
void open();
void close();
bool isOpen();
// Null if there is none such, or the port is not open.
Endpoint* findEndpoint(uint16_t address);
void onFrameStart();
void onPackets();

}  // namespace serial
}  // namespace usb
}  // namespace glowline
