#include "endpoint.h"

#include <pico.h>
#include <stddef.h>
#include <string.h>

namespace glowline {
namespace usb {

void Endpoint::open(TransferType type) {
  restart();
  control() = EP_CTRL_ENABLE_BITS | EP_CTRL_INTERRUPT_PER_BUFFER |
              type << EP_CTRL_BUFFER_TYPE_LSB | bufferOffset();
}

void Endpoint::close() {
  control() = 0;
  restart();
  state = State::Closed;
}

void Endpoint::restart(bool data1) {
  bufferControl() = 0;
  usb_hw->buf_status = 1u << index();
  state = State::Idle;
  nextIsData1 = data1;
}

void Endpoint::halt() {
  // The controller clears this at the next SETUP, which is when a stall of endpoint 0 must end.
  if (number() == 0) hw_set_bits(&usb_hw->ep_stall_arm, 1u << index());
  bufferControl() = USB_BUF_CTRL_STALL;
  state = State::Halted;
}

// USB RAM is only ever touched in whole words, which are sure to be aligned.
void Endpoint::send(const uint8_t* bytes, unsigned length) {
  uint32_t words[PACKET_BYTES / 4] = {};
  if (length > 0) memcpy(words, bytes, length);
  io_rw_32* const to = buffer();
  for (unsigned i = 0; i * 4 < length; i++) to[i] = words[i];
  arm(length | USB_BUF_CTRL_FULL);
}

unsigned Endpoint::read(uint32_t (&words)[PACKET_BYTES / 4]) const {
  const io_rw_32* const from = buffer();
#pragma GCC unroll 16
  for (unsigned i = 0; i < count_of(words); i++) words[i] = from[i];
  return MIN(bufferControl() & USB_BUF_CTRL_LEN_MASK, PACKET_BYTES);
}

bool Endpoint::takeCompletion() {
  if (!(usb_hw->buf_status & 1u << index())) return false;
  usb_hw->buf_status = 1u << index();
  if (state == State::Armed) state = State::Idle;
  nextIsData1 = !nextIsData1;
  return true;
}

void Endpoint::arm(uint32_t lengthAndFlags) {
  const uint32_t value = lengthAndFlags | (nextIsData1 ? USB_BUF_CTRL_DATA1_PID : 0);
  io_rw_32& word = bufferControl();
  word = value;
  // The controller runs on a slower clock, and must not see AVAILABLE before the other bits.
  busy_wait_at_least_cycles(12);
  word = value | USB_BUF_CTRL_AVAIL;
  state = State::Armed;
}

io_rw_32& Endpoint::control() const {
  auto& pair = usb_dpram->ep_ctrl[number() - 1];
  return address & IN ? pair.in : pair.out;
}

io_rw_32& Endpoint::bufferControl() const {
  auto& pair = usb_dpram->ep_buf_ctrl[number()];
  return address & IN ? pair.in : pair.out;
}

// Both directions of endpoint 0 share a buffer, at a place that the controller fixes.
unsigned Endpoint::bufferOffset() const {
  if (number() == 0) return offsetof(usb_device_dpram_t, ep0_buf_a);
  return offsetof(usb_device_dpram_t, epx_data) + (index() - 2) * PACKET_BYTES;
}

io_rw_32* Endpoint::buffer() const {
  return reinterpret_cast<io_rw_32*>(USBCTRL_DPRAM_BASE + bufferOffset());
}

}  // namespace usb
}  // namespace glowline
