#include "requests.h"

#include <string.h>

#include "board.h"
#include "serial.h"

namespace glowline {
namespace usb {
namespace {

// A request's type in the high byte, and its code in the low.
enum Kind : uint16_t {
  GET_DEVICE_STATUS = 0x8000,
  GET_INTERFACE_STATUS = 0x8100,
  GET_ENDPOINT_STATUS = 0x8200,
  CLEAR_ENDPOINT_FEATURE = 0x0201,
  SET_ENDPOINT_FEATURE = 0x0203,
  SET_ADDRESS = 0x0005,
  GET_DESCRIPTOR = 0x8006,
  GET_CONFIGURATION = 0x8008,
  SET_CONFIGURATION = 0x0009,
  GET_INTERFACE = 0x810a,
  SET_INTERFACE = 0x010b,
  SET_LINE_CODING = 0x2120,
  GET_LINE_CODING = 0xa121,
  SET_CONTROL_LINE_STATE = 0x2122,
};

constexpr uint16_t HALT_FEATURE = 0, HIGHEST_ADDRESS = 127, DTR = 1;
// By custom, closing the port at this rate asks for the boot loader.
constexpr uint32_t BOOT_LOADER_BAUD = 1200;

const uint8_t ZERO[] = {0, 0}, ONE[] = {1, 0};
static_assert(CONFIGURATION == 1);

// Only kept to be read back: the baud rate (115200), stop bits, parity and data bits.
uint8_t lineCoding[] = {0x00, 0xc2, 0x01, 0x00, 0, 0, 8};

uint16_t kindOf(const Request& request) { return request.type << 8 | request.code; }

bool isInterface(uint16_t index) { return serial::isOpen() && index < INTERFACES; }

bool isPort(uint16_t index) { return serial::isOpen() && index == CONTROL_INTERFACE; }

bool isEndpointZero(uint16_t address) { return (address & ~IN) == 0; }

Bytes endpointStatus(uint16_t address) {
  const Endpoint* const endpoint = serial::findEndpoint(address);
  if (!endpoint && !isEndpointZero(address)) return {};
  return {endpoint && endpoint->isHalted() ? ONE : ZERO, 2};
}

// Clearing a halt resets the data toggle, even if there was no halt.
bool setHalt(uint16_t address, bool halted) {
  Endpoint* const endpoint = serial::findEndpoint(address);
  if (!endpoint) return isEndpointZero(address) && !halted;
  if (halted) endpoint->halt();
  else endpoint->restart();
  serial::poll();
  return true;
}

void setControlLines(uint16_t lines) {
  uint32_t baud;
  memcpy(&baud, lineCoding, sizeof baud);
  if (baud == BOOT_LOADER_BAUD && !(lines & DTR)) board::enterBootLoader();
}

}  // namespace

bool Request::setsAddress() const { return kindOf(*this) == SET_ADDRESS; }

Bytes answer(const Request& request) {
  switch (kindOf(request)) {
    case GET_DESCRIPTOR:
      return findDescriptor(request.value >> 8, request.value);
    case GET_CONFIGURATION:
      return {serial::isOpen() ? ONE : ZERO, 1};
    case GET_INTERFACE:
      return {isInterface(request.index) ? ZERO : nullptr, 1};
    case GET_DEVICE_STATUS:
      return {ZERO, 2};
    case GET_INTERFACE_STATUS:
      return {isInterface(request.index) ? ZERO : nullptr, 2};
    case GET_ENDPOINT_STATUS:
      return endpointStatus(request.index);
    case GET_LINE_CODING:
      return {isPort(request.index) ? lineCoding : nullptr, sizeof lineCoding};
    default:
      return {};
  }
}

bool obey(const Request& request, Bytes data) {
  const uint16_t kind = kindOf(request);
  if (data.length != (kind == SET_LINE_CODING ? sizeof lineCoding : 0)) return false;
  switch (kind) {
    case SET_ADDRESS:
      return request.value <= HIGHEST_ADDRESS;
    case SET_CONFIGURATION:
      if (request.value == 0) serial::close();
      if (request.value == CONFIGURATION) serial::open();
      return request.value <= CONFIGURATION;
    case SET_INTERFACE:
      if (!isInterface(request.index) || request.value != 0) return false;
      if (request.index == CONTROL_INTERFACE) return setHalt(NOTIFY_ENDPOINT, false);
      return setHalt(FROM_HOST_ENDPOINT, false) && setHalt(TO_HOST_ENDPOINT, false);
    case CLEAR_ENDPOINT_FEATURE:
    case SET_ENDPOINT_FEATURE:
      return request.value == HALT_FEATURE && setHalt(request.index, kind == SET_ENDPOINT_FEATURE);
    case SET_LINE_CODING:
      if (!isPort(request.index)) return false;
      memcpy(lineCoding, data.start, sizeof lineCoding);
      return true;
    case SET_CONTROL_LINE_STATE:
      if (!isPort(request.index)) return false;
      setControlLines(request.value);
      return true;
    default:
      return false;
  }
}

}  // namespace usb
}  // namespace glowline
