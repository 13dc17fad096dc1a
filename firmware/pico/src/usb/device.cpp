// The controller, and the stages of control transfers. What they ask for is in requests.cpp.
#include "device.h"

#include <hardware/irq.h>
#include <hardware/resets.h>

extern "C" {
#include <pico/fix/rp2040_usb_device_enumeration.h>
}

#include "descriptors.h"
#include "requests.h"
#include "serial.h"

namespace glowline {
namespace usb {
namespace {

enum class Stage : uint8_t { Over, DataIn, DataOut, StatusIn };

Endpoint controlIn(IN), controlOut(0);
Stage stage;
Request request;
// What is left to send.
Bytes reply;
// A reply that is shorter than was asked for must end with a packet that is not full.
bool shortPacketIsDue;

void stall() {
  stage = Stage::Over;
  controlIn.halt();
  controlOut.halt();
}

void sendReplyPacket() {
  const unsigned length = MIN(reply.length, PACKET_BYTES);
  controlIn.send(reply.start, length);
  reply = {reply.start + length, reply.length - length};
  if (length < PACKET_BYTES) shortPacketIsDue = false;
}

void acknowledge(bool isAccepted) {
  if (!isAccepted) return stall();
  stage = Stage::StatusIn;
  controlIn.send(nullptr, 0);
}

// A SETUP ends any transfer before it.
void onSetup() {
  const io_rw_32* const packet = reinterpret_cast<io_rw_32*>(USBCTRL_DPRAM_BASE);
  const uint32_t first = packet[0], second = packet[1];
  request = {uint8_t(first), uint8_t(first >> 8), uint16_t(first >> 16), uint16_t(second),
             uint16_t(second >> 16)};
  controlIn.restart(true);
  controlOut.restart(true);

  if (request.type & IN) {
    reply = answer(request);
    if (request.length == 0 || !reply.start) return acknowledge(reply.start);
    shortPacketIsDue = reply.length < request.length;
    if (!shortPacketIsDue) reply.length = request.length;
    stage = Stage::DataIn;
    sendReplyPacket();
    // Already, since a host may go to the status stage before it has had all the data.
    controlOut.expect();
  } else if (request.length == 0) {
    acknowledge(obey(request, {}));
  } else if (request.length <= PACKET_BYTES) {
    stage = Stage::DataOut;
    controlOut.expect();
  } else {
    stall();
  }
}

void onControlSent() {
  if (stage == Stage::DataIn && (reply.length > 0 || shortPacketIsDue)) sendReplyPacket();
  if (stage != Stage::StatusIn) return;
  stage = Stage::Over;
  // Only now: the status stage still went to the old address.
  if (request.setsAddress()) usb_hw->dev_addr_ctrl = request.value;
}

void onControlReceived() {
  if (stage == Stage::DataOut) {
    uint32_t words[PACKET_BYTES / 4];
    const unsigned length = controlOut.read(words);
    acknowledge(obey(request, {reinterpret_cast<uint8_t*>(words), length}));
  } else {
    stage = Stage::Over;
    controlIn.restart();
  }
}

void onBusReset() {
  usb_hw->dev_addr_ctrl = 0;
  stage = Stage::Over;
  controlIn.restart();
  controlOut.restart();
  serial::close();
  // Erratum E5: without this, early chips stay deaf behind a busy hub. It borrows GP15.
  rp2040_usb_device_enumeration_fix();
}

// Suspend needs nothing: all state is kept, and the board goes on as a lamp.
void onInterrupt() {
  const uint32_t causes = usb_hw->ints;
  if (causes & USB_INTS_BUS_RESET_BITS) {
    usb_hw->sie_status = USB_SIE_STATUS_BUS_RESET_BITS;
    onBusReset();
  }
  if (causes & USB_INTS_DEV_SOF_BITS) {
    // Reading it ends the interrupt.
    [[maybe_unused]] const uint32_t frameNumber = usb_hw->sof_rd;
    serial::onFrameStart();
  }
  // Before a SETUP, which can only have come after them.
  if (causes & USB_INTS_BUFF_STATUS_BITS) {
    serial::onPackets();
    if (controlIn.takeCompletion()) onControlSent();
    if (controlOut.takeCompletion()) onControlReceived();
  }
  if (causes & USB_INTS_SETUP_REQ_BITS) {
    usb_hw->sie_status = USB_SIE_STATUS_SETUP_REC_BITS;
    onSetup();
  }
}

}  // namespace

void begin() {
  reset_unreset_block_num_wait_blocking(RESET_USBCTRL);
  io_rw_32* const ram = reinterpret_cast<io_rw_32*>(USBCTRL_DPRAM_BASE);
  for (unsigned i = 0; i < USB_DPRAM_SIZE / 4; i++) ram[i] = 0;
  prepareDescriptors();

  usb_hw->muxing = USB_USB_MUXING_TO_PHY_BITS | USB_USB_MUXING_SOFTCON_BITS;
  // No pin tells the controller of VBUS.
  usb_hw->pwr = USB_USB_PWR_VBUS_DETECT_BITS | USB_USB_PWR_VBUS_DETECT_OVERRIDE_EN_BITS;
  usb_hw->main_ctrl = USB_MAIN_CTRL_CONTROLLER_EN_BITS;
  usb_hw->sie_ctrl = USB_SIE_CTRL_EP0_INT_1BUF_BITS;
  usb_hw->inte = USB_INTE_BUS_RESET_BITS | USB_INTE_DEV_SOF_BITS | USB_INTE_BUFF_STATUS_BITS |
                 USB_INTE_SETUP_REQ_BITS;
  irq_set_exclusive_handler(USBCTRL_IRQ, onInterrupt);
  irq_set_priority(USBCTRL_IRQ, PICO_HIGHEST_IRQ_PRIORITY);
  irq_set_enabled(USBCTRL_IRQ, true);
  // Last, for this is what the host sees.
  hw_set_bits(&usb_hw->sie_ctrl, USB_SIE_CTRL_PULLUP_EN_BITS);
}

}  // namespace usb
}  // namespace glowline
