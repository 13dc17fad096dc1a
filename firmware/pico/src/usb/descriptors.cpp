#include "descriptors.h"

#include <pico/unique_id.h>

#include "endpoint.h"

#define WORD(value) ((value) & 0xff), ((value) >> 8)

namespace glowline {
namespace usb {
namespace {

enum Type : uint8_t {
  DEVICE_TYPE = 1,
  CONFIGURATION_TYPE = 2,
  STRING_TYPE = 3,
  INTERFACE_TYPE = 4,
  ENDPOINT_TYPE = 5,
  ASSOCIATION_TYPE = 11,
  CDC_TYPE = 0x24,
};
enum Text : uint8_t { LANGUAGES, MANUFACTURER, PRODUCT, SERIAL_NUMBER, TEXTS };

constexpr uint8_t CDC_CLASS = 2, ACM_SUBCLASS = 2, CDC_DATA_CLASS = 10;
constexpr unsigned CONFIGURATION_BYTES = 75;

const uint8_t DEVICE[] = {
    18, DEVICE_TYPE, WORD(0x0200),
    // The class that says: see the association below.
    0xef, 2, 1, PACKET_BYTES,
    // Raspberry Pi's IDs for any serial port on an RP2040, and our release.
    WORD(0x2e8a), WORD(0x000a), WORD(0x0100),
    MANUFACTURER, PRODUCT, SERIAL_NUMBER, 1,
};

const uint8_t WHOLE_CONFIGURATION[] = {
    // Powered by the bus, with 100 mA.
    9, CONFIGURATION_TYPE, WORD(CONFIGURATION_BYTES), INTERFACES, CONFIGURATION, 0, 0x80, 50,
    8, ASSOCIATION_TYPE, CONTROL_INTERFACE, INTERFACES, CDC_CLASS, ACM_SUBCLASS, 0, 0,

    // Protocol 0: no AT commands.
    9, INTERFACE_TYPE, CONTROL_INTERFACE, 0, 1, CDC_CLASS, ACM_SUBCLASS, 0, 0,
    // CDC 1.2; no call management; line coding and control lines; which interfaces go together.
    5, CDC_TYPE, 0, WORD(0x0120),
    5, CDC_TYPE, 1, 0, DATA_INTERFACE,
    4, CDC_TYPE, 2, 0b10,
    5, CDC_TYPE, 6, CONTROL_INTERFACE, DATA_INTERFACE,
    // Drivers insist on it, though it never has anything to say.
    7, ENDPOINT_TYPE, NOTIFY_ENDPOINT, INTERRUPT, WORD(16), 32,

    9, INTERFACE_TYPE, DATA_INTERFACE, 0, 2, CDC_DATA_CLASS, 0, 0, 0,
    7, ENDPOINT_TYPE, FROM_HOST_ENDPOINT, BULK, WORD(PACKET_BYTES), 0,
    7, ENDPOINT_TYPE, TO_HOST_ENDPOINT, BULK, WORD(PACKET_BYTES), 0,
};
static_assert(sizeof WHOLE_CONFIGURATION == CONFIGURATION_BYTES);

constexpr unsigned LONGEST_TEXT = 2 * PICO_UNIQUE_BOARD_ID_SIZE_BYTES;
// Each is its length, its type, and UTF-16. The one language is US English.
uint8_t texts[TEXTS][2 + 2 * LONGEST_TEXT] = {{4, STRING_TYPE, WORD(0x0409)}};

void setText(Text index, const char* ascii) {
  uint8_t* const text = texts[index];
  unsigned length = 2;
  for (; *ascii; length += 2) text[length] = *ascii++;
  text[0] = length;
  text[1] = STRING_TYPE;
}

}  // namespace

void prepareDescriptors() {
  char flashId[LONGEST_TEXT + 1];
  pico_get_unique_board_id_string(flashId, sizeof flashId);
  setText(MANUFACTURER, "Glowline");
  setText(PRODUCT, "Glowline Pico");
  setText(SERIAL_NUMBER, flashId);
}

Bytes findDescriptor(uint8_t type, uint8_t index) {
  if (type == DEVICE_TYPE) return {DEVICE, sizeof DEVICE};
  if (type == CONFIGURATION_TYPE && index == 0) return {WHOLE_CONFIGURATION, CONFIGURATION_BYTES};
  if (type == STRING_TYPE && index < TEXTS) return {texts[index], texts[index][0]};
  return {};
}

}  // namespace usb
}  // namespace glowline
