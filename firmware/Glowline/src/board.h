// All that the portable core needs from a board. avr/, neopixel/ and firmware/pico provide it.
#pragma once

#include <stdint.h>

#include "config.h"

#define ALWAYS_INLINE inline __attribute__((always_inline))

namespace glowline {
// The bits of board::FEATURES, which identify reports.
enum Feature : uint8_t {
  DEAF_WHILE_SHOWING = 0x01,
  // It takes frames of 16 bits a colour, and applies Plan::budget itself.
  DEEP_FRAMES = 0x02,
  OWN_SETTINGS = 0x04,
  BOOT_LOADER = 0x08,
};

// For board::OwnSettings, where a board has none beyond those of core/settings.h.
struct NoSettings {
  static constexpr uint8_t BYTES = 0;
  void encode(uint8_t*) const {}
  bool decode(const uint8_t*, uint16_t /* ledCount */) { return true; }
};
}  // namespace glowline

#if defined(GLOWLINE_TRAITS)
// A board of one's own, such as the Pico or the fuzzer's.
#include GLOWLINE_TRAITS
#include "portable.h"
#elif !USE_NEOPIXEL && \
    (defined(__AVR_ATmega328P__) || defined(__AVR_ATmega2560__) || defined(__AVR_ATmega32U4__))
#define GLOWLINE_AVR
#include "avr/traits.h"
#else
#define GLOWLINE_NEOPIXEL
#include "neopixel/traits.h"
#include "portable.h"
#endif

namespace glowline {

struct Plan;
class ReplyLine;
struct Settings;

namespace board {

void begin();
// Wraps after 49 days.
uint32_t milliseconds();
// Waits until a byte arrives, or at most this long.
void rest(uint8_t milliseconds);

// Opens the port, or changes its rate once all that was sent has left.
void setBaud(uint32_t baud);
// Brings the inbox up to date, where no interrupt does.
void receive();
// How many there were since the last call.
uint8_t takeFramingErrors();
void send(uint8_t byte);

void writeStorage(uint16_t address, uint8_t value);
// Makes the writes last, where storage is a cache in front of flash.
void flushStorage();

// Whether the strip has latched the last picture.
bool stripReady();
// Draws the plan. Gives the milliseconds for which no byte had arrived by the end of that.
uint8_t show(const Plan& plan);

// The time that the board needs to take in a frame and show it.
struct Pace {
  uint16_t frameMicros;
  uint8_t ledMicros;
};
Pace pace(const Settings& settings);

// Each of the rest is needed only with its feature.

// OWN_SETTINGS: what identify tells ahead of them.
void addOwnIdentity(ReplyLine& reply, const Settings& settings);
// BOOT_LOADER: goes there once the reply has had time to leave.
void enterBootLoader();

}  // namespace board
}  // namespace glowline
