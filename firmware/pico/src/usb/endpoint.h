// One direction of one endpoint of the RP2040's USB controller, with a single buffer.
#pragma once

#include <hardware/structs/usb.h>
#include <hardware/structs/usb_dpram.h>

namespace glowline {
namespace usb {

constexpr unsigned PACKET_BYTES = 64;
// In an endpoint's address: towards the host.
constexpr uint8_t IN = 0x80;

enum TransferType : uint8_t { BULK = 2, INTERRUPT = 3 };

// Outside the USB interrupt, use it only under an InterruptLock.
class Endpoint {
 public:
  constexpr explicit Endpoint(uint8_t address) : address(address) {}

  // Endpoint 0 is always open.
  void open(TransferType type);
  void close();
  // Takes the buffer back, ends a halt, and sets the data toggle.
  void restart(bool data1 = false);
  void halt();

  bool isHalted() const { return state == State::Halted; }
  // Whether it may `send` or `expect`.
  bool isIdle() const { return state == State::Idle; }

  void send(const uint8_t* bytes, unsigned length);
  void expect() { arm(PACKET_BYTES); }
  // Whether a packet has crossed since the last call. It is then idle again.
  bool takeCompletion();
  // Copies the whole buffer, and gives how many of its bytes arrived.
  unsigned read(uint32_t (&words)[PACKET_BYTES / 4]) const;

  const uint8_t address;

 private:
  enum class State : uint8_t { Closed, Idle, Armed, Halted };

  void arm(uint32_t lengthAndFlags);

  unsigned number() const { return address & ~IN; }
  // The controller's registers list each endpoint's IN direction, and then its OUT.
  unsigned index() const { return 2 * number() + (address & IN ? 0 : 1); }
  io_rw_32& control() const;
  io_rw_32& bufferControl() const;
  unsigned bufferOffset() const;
  io_rw_32* buffer() const;

  State state = State::Closed;
  bool nextIsData1 = false;
};

}  // namespace usb
}  // namespace glowline
