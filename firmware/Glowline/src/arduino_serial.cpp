// The serial port of the Leonardo and of other boards, whose drivers hold bytes until asked.
#include "board.h"
#if defined(GLOWLINE_NEOPIXEL) || (defined(GLOWLINE_AVR) && defined(USBCON))

#include <Arduino.h>

#include "core/bytes.h"
#include "core/inbox.h"

namespace glowline {
namespace board {

void setBaud(uint32_t baud) {
  static bool isOpen;
  if (isOpen) Serial.flush();
#if defined(ESP32) || defined(ESP8266)
  // Holds what arrives while the strip is drawn.
  if (!isOpen) Serial.setRxBufferSize(2 * INBOX_BYTES);
#endif
  Serial.begin(baud);
  isOpen = true;
}

void receive() {
  // Taking a little at a time lets the main loop make room before the inbox is full.
  uint16_t count = least(inbox.room(), Inbox::RESERVE / 2);
  while (count-- > 0 && Serial.available() > 0) inbox.put(Serial.read());
}

// The driver does not report them.
uint8_t takeFramingErrors() { return 0; }

void send(uint8_t byte) { Serial.write(byte); }

}  // namespace board
}  // namespace glowline

#endif
