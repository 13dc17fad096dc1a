// Boards such as the ESP32 and RP2040, through Arduino's own calls and Adafruit_NeoPixel.
#include "../board.h"
#ifdef GLOWLINE_NEOPIXEL

#include <Adafruit_NeoPixel.h>
#include <EEPROM.h>

#include "../core/render.h"

#if defined(ESP32) || defined(ESP8266) || defined(ARDUINO_ARCH_RP2040)
#define EEPROM_IS_IN_FLASH
#endif

namespace glowline {
namespace board {
namespace {

// With this much waiting in the serial driver, frames are skipped before it overflows.
constexpr int LONGEST_BACKLOG = 1024;

// The core puts the bytes in the strip's order, so the library is told plain RGB or RGBW.
Adafruit_NeoPixel strip(0, DATA_PIN, NEO_RGB + NEO_KHZ800);

class LibrarySink {
 public:
  explicit LibrarySink(const Plan&) : next(strip.getPixels()) {}

  void startByte(uint8_t byte) { *next++ = byte; }
  void endByte() {}
  void pixelFreed() {}
  void countPixel() {}

  uint8_t finish(const Plan&) {
    strip.show();
    return 0;
  }

 private:
  uint8_t* next;
};

}  // namespace

void begin() {
#ifdef EEPROM_IS_IN_FLASH
  EEPROM.begin(STORAGE_BYTES);
#endif
  strip.begin();
}

uint32_t milliseconds() { return millis(); }

void rest(uint8_t) { yield(); }

uint8_t readStorage(uint16_t address) { return EEPROM.read(address); }

void writeStorage(uint16_t address, uint8_t value) { EEPROM.write(address, value); }

void flushStorage() {
#ifdef EEPROM_IS_IN_FLASH
  EEPROM.commit();
#endif
}

bool stripReady() {
  return strip.canShow() && (Serial.available() < LONGEST_BACKLOG || inbox.room() == 0);
}

uint8_t show(const Plan& plan) {
  const bool hasWhite = plan.strip == StripType::Sk6812;
  strip.updateType((hasWhite ? NEO_RGBW : NEO_RGB) + NEO_KHZ800);
  if (strip.numPixels() != plan.leds) strip.updateLength(plan.leds);
  // The library has no pixels if memory ran out.
  if (strip.numPixels() == 0) return 0;
  return hasWhite ? renderRgbw<LibrarySink>(plan) : renderRgb<LibrarySink>(plan);
}

// Not measured: the strip's own time, and a fifth more.
Pace pace(const Settings& settings) {
  return {1000, uint8_t(settings.strip == StripType::Sk6812 ? 48 : 36)};
}

}  // namespace board
}  // namespace glowline

#endif
