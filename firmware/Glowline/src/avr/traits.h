// The limits of the Uno, Nano, Mega and Leonardo, and what must be inlined on them.
#pragma once

#include <avr/interrupt.h>
#include <avr/io.h>

#if F_CPU != 16000000L
#error "The strip's timing needs a 16 MHz board."
#endif

namespace glowline {
namespace board {

#if defined(__AVR_ATmega328P__)
constexpr uint8_t ID = 1;
constexpr uint16_t MAX_LEDS = 500;
#elif defined(__AVR_ATmega2560__)
constexpr uint8_t ID = 2;
constexpr uint16_t MAX_LEDS = 1000;
#else
constexpr uint8_t ID = 3;
constexpr uint16_t MAX_LEDS = 600;
#endif

// One frame, and room for the start of the next. On an Uno that leaves only the stack.
constexpr uint16_t INBOX_BYTES = MAX_LEDS * 3 + (ID == 2 ? 1500 : 110);
constexpr uint16_t STORAGE_BYTES = E2END + 1;
constexpr uint32_t MAX_BAUD = 2000000;
// Bit n stands for StripType n.
constexpr uint8_t STRIP_TYPES = 0b1111;
constexpr uint8_t FEATURES = 0;
using OwnSettings = NoSettings;

#ifdef USBCON
inline bool canRunAt(uint32_t) { return true; }
inline bool arrivesFasterThanMoved() { return false; }
#else
bool canRunAt(uint32_t baud);
// At 2000000 baud, Inbox::discardFrom would never catch up with the bytes that arrive.
inline bool arrivesFasterThanMoved() { return UBRR0L == 0; }
#endif

class InterruptLock {
 public:
  ALWAYS_INLINE InterruptLock() : status(SREG) { cli(); }
  ALWAYS_INLINE ~InterruptLock() {
    asm volatile("" ::: "memory");
    SREG = status;
  }

 private:
  const uint8_t status;
};

// Quick enough to go between two bytes for the strip, since no write is ever left running.
ALWAYS_INLINE uint8_t readStorage(uint16_t address) {
  EEAR = address;
  EECR |= _BV(EERE);
  return EEDR;
}

// Stops the compiler from putting a calculation off until a later, busier pause.
ALWAYS_INLINE uint8_t workedOut(uint8_t value) {
  asm volatile("" : "+r"(value));
  return value;
}

// The compiler would keep a register of zeros for each offset, and there are none to spare.
template <class Address>
ALWAYS_INLINE Address plus(Address address, uint8_t offset) {
  asm("add %A0, %1\n adc %B0, __zero_reg__" : "+r"(address) : "r"(offset));
  return address;
}

// (value + 1) * weight, in 6 cycles.
ALWAYS_INLINE uint16_t weigh(uint8_t value, uint8_t weight) {
  uint16_t product;
  asm volatile(
      "mul %1, %2\n movw %0, r0\n clr __zero_reg__\n add %A0, %2\n adc %B0, __zero_reg__"
      : "=&r"(product)
      : "r"(value), "r"(weight));
  return product;
}

}  // namespace board
}  // namespace glowline
