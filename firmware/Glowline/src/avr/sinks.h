// The two ways onto a strip, as core/render.h wants them. Both keep interrupts off, and take
// what the UART receives meanwhile by polling it.
#pragma once

#include <Arduino.h>

#include "../core/intake.h"
#include "../core/plan.h"
#include "data_pin.h"

namespace glowline {
namespace board {

#ifdef USBCON
// USB makes the host wait, so there is nothing to poll. This register stays 0 in the UART's place.
#define UART_STATUS GPIOR1
#define UART_DATA GPIOR1
#else
#define UART_STATUS UCSR0A
#define UART_DATA UDR0
#endif
constexpr uint8_t UART_HAS_BYTE = 0x80;

class PollingSink {
 public:
  ALWAYS_INLINE void pixelFreed() { intake.pixelFreed(); }
  ALWAYS_INLINE void countPixel() { intake.countPixel(); }
  ALWAYS_INLINE uint8_t finish(const Plan& plan) { return intake.finish(plan.picture.leds); }

 protected:
  ALWAYS_INLINE PollingSink() {}
  ALWAYS_INLINE ~PollingSink() {}

  InterruptLock lock;
  Intake intake;
};

// WS2812 and SK6812. A bit takes 20 cycles (1.25 us), and is high for 6 (a zero) or 12 (a one).
// Taking a byte from the UART makes its low part a few cycles longer.
class OneWireSink : public PollingSink {
 public:
  ALWAYS_INLINE explicit OneWireSink(const Plan&)
      : high(_SFR_MEM8(DATA_PORT) | digitalPinToBitMask(DATA_PIN)),
        low(high ^ digitalPinToBitMask(DATA_PIN)) {}

  ALWAYS_INLINE void startByte(uint8_t value) {
    byte = value;
    sendFourBits();
  }

  ALWAYS_INLINE void endByte() { sendFourBits(); }

 private:
  ALWAYS_INLINE void sendFourBits() {
    uint8_t bits;
    // The comments give the cycle at which each instruction starts.
    asm volatile(
        "    ldi  %[bits], 4              \n"
        "1:  sts  %[port], %[high]        \n"  //  0  rise
        "    lds  __tmp_reg__, %[status]  \n"  //  2
        "    and  __tmp_reg__, %[open]    \n"  //  4  negative if a byte is to be taken
        "    sbrs %[byte], 7              \n"  //  5
        "    sts  %[port], %[low]         \n"  //  6  a zero falls
        "    brpl 2f                      \n"  //  8
        "    lds  __tmp_reg__, %[data]    \n"  //  9  Intake::put, from here to label 2
        "    clr  %A[quiet]               \n"  // 11
        "    sts  %[port], %[low]         \n"  // 12  a one falls
        "    clr  %B[quiet]               \n"
        "    st   X+, __tmp_reg__         \n"
        "    subi %A[room], 1             \n"
        "    sbci %B[room], 0             \n"
        "    cpi  r26, lo8(%[ringEnd])    \n"
        "    brne 3f                      \n"
        "    cpi  r27, hi8(%[ringEnd])    \n"
        "    brne 3f                      \n"
        "    ldi  r26, lo8(%[ring])       \n"
        "    ldi  r27, hi8(%[ring])       \n"
        "    rjmp 3f                      \n"
        "2:  rjmp .+0                     \n"  // 10
        "    sts  %[port], %[low]         \n"  // 12  a one falls
        "    rjmp .+0                     \n"  // 14
        "3:  lsl  %[byte]                 \n"  // 16
        "    dec  %[bits]                 \n"  // 17
        "    brne 1b                      \n"  // 18
        : [bits] "=&d"(bits), [byte] "+&r"(byte), "+x"(intake.head), [room] "+d"(intake.room),
          [quiet] "+&r"(intake.quietLeds)
        : [port] "n"(DATA_PORT), [high] "r"(high), [low] "r"(low), [open] "r"(intake.open),
          [status] "n"(_SFR_MEM_ADDR(UART_STATUS)), [data] "n"(_SFR_MEM_ADDR(UART_DATA)),
          [ring] "i"(inbox.bytes), [ringEnd] "i"(inbox.bytes + Inbox::SIZE));
  }

  const uint8_t high, low;
  uint8_t byte;
};

// WS2801 and APA102, on the SPI pins.
class ClockedSink : public PollingSink {
 public:
  ALWAYS_INLINE explicit ClockedSink(const Plan& plan) : isApa102(plan.strip == StripType::Apa102) {
    if (isApa102) putZeros(4);
  }

  ALWAYS_INLINE void startByte(uint8_t byte) {
    if (isApa102 && slot == 0) transfer(FULL_BRIGHTNESS);
    slot = slot == 2 ? 0 : slot + 1;
    transfer(byte);
  }

  ALWAYS_INLINE void endByte() {}

  ALWAYS_INLINE uint8_t finish(const Plan& plan) {
    // Each APA102 delays the data by half a clock, and SK9822 clones latch on four zero bytes.
    if (isApa102) putZeros(4 + (plan.leds + 15) / 16);
    return PollingSink::finish(plan);
  }

 private:
  static constexpr uint8_t FULL_BRIGHTNESS = 0xff;

  ALWAYS_INLINE void putZeros(uint8_t count) {
    while (count--) {
      transfer(0);
      intake.checkRoom();
    }
  }

  ALWAYS_INLINE void transfer(uint8_t byte) {
    SPDR = byte;
    do {
      if (UART_STATUS & intake.open & UART_HAS_BYTE) intake.put(UART_DATA);
    } while (!(SPSR & _BV(SPIF)));
  }

  const bool isApa102;
  uint8_t slot = 0;
};

}  // namespace board
}  // namespace glowline
