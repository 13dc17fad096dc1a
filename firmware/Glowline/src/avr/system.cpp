// Time, sleep and EEPROM.
#include "../board.h"
#ifdef GLOWLINE_AVR

#include <Arduino.h>
#include <avr/eeprom.h>
#include <avr/sleep.h>

#include "../core/inbox.h"
#include "timer.h"

// Only ends the sleep.
EMPTY_INTERRUPT(TIMER1_COMPA_vect);

namespace glowline {
namespace board {
namespace {

constexpr uint8_t TICKS_IN_TWO_MILLIS = 2000 / MICROS_PER_TICK;
constexpr uint8_t EEPROM_WRITE_TICKS = 3400 / MICROS_PER_TICK;

void sleepFor(uint16_t duration) {
  OCR1A = ticks() + duration;
  cli();
  if (inbox.unread() == 0) {
    // The instruction after sei always runs, so no byte can slip in before the sleep.
    sei();
    sleep_cpu();
  }
  sei();
}

}  // namespace

void begin() {
#ifndef USBCON
  // Arduino's own timers would only interrupt. The Leonardo's USB code needs them.
  TIMSK0 = TCCR0B = TCCR2B = 0;
#endif
  TCCR1A = 0;
  TCCR1B = _BV(CS12);
  TIMSK1 = _BV(OCIE1A);
  set_sleep_mode(SLEEP_MODE_IDLE);
  sleep_enable();
  pinMode(DATA_PIN, OUTPUT);
}

uint32_t milliseconds() {
  static uint32_t total;
  static uint16_t counted;
  const uint16_t now = ticks();
  while (uint16_t(now - counted) >= TICKS_IN_TWO_MILLIS) {
    counted += TICKS_IN_TWO_MILLIS;
    total += 2;
  }
  return total;
}

void rest(uint8_t milliseconds) { sleepFor(milliseconds * (TICKS_IN_TWO_MILLIS / 2)); }

void writeStorage(uint16_t address, uint8_t value) {
  eeprom_write_byte(reinterpret_cast<uint8_t*>(address), value);
  sleepFor(EEPROM_WRITE_TICKS);
  eeprom_busy_wait();
}

void flushStorage() {}

}  // namespace board
}  // namespace glowline

#endif
