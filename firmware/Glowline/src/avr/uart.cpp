// The serial port of the Uno, Nano and Mega, straight into the inbox.
#include "../board.h"
#if defined(GLOWLINE_AVR) && !defined(USBCON)

#include "../core/inbox.h"

#ifndef USART_RX_vect
#define USART_RX_vect USART0_RX_vect
#endif

namespace {
volatile uint8_t framingErrors;
bool hasSent;
}  // namespace

// The compiler warns of a handler whose name does not begin like this.
extern "C" __attribute__((signal, used)) void __vector_any_byte() {
  const uint8_t status = UCSR0A;
  if (status & _BV(FE0)) framingErrors++;
  if (status & _BV(DOR0)) glowline::inbox.markOverflow();
  glowline::inbox.put(UDR0);
}

// At 2000000 baud a byte comes every 80 cycles, and the handler above takes more than that.
// This one takes 50, and leaves to that one errors, the last byte that fits, and the wrap.
// It changes no flag, and keeps its three registers in spare I/O registers.
ISR(USART_RX_vect, ISR_NAKED) {
  using glowline::inbox;
  asm volatile(
      "    out  %[spare0], r24          \n"
      "    out  %[spare1], r30          \n"
      "    out  %[spare2], r31          \n"
      "    lds  r24, %[status]          \n"
      "    sbrc r24, %[framingError]    \n"
      "    rjmp 1f                      \n"
      "    lds  r30, %[overflowed]      \n"
      "    sbrc r30, 0                  \n"
      "    rjmp 4f                      \n"
      "    sbrc r24, %[overrun]         \n"
      "    rjmp 1f                      \n"
      "    lds  r30, %[head]            \n"
      "    lds  r31, %[head] + 1        \n"
      "    ld   r24, Z+                 \n"  // Z is the next head
      "    ldi  r24, lo8(%[ringEnd])    \n"  // Low bytes are enough to rule both cases out
      "    cpse r30, r24                \n"
      "    rjmp 2f                      \n"
      "1:  in   r24, %[spare0]          \n"
      "    in   r30, %[spare1]          \n"
      "    in   r31, %[spare2]          \n"
      "    jmp  %x[anyByte]             \n"
      "2:  lds  r24, %[floor]           \n"
      "    cpse r30, r24                \n"
      "    rjmp 3f                      \n"
      "    rjmp 1b                      \n"
      "3:  sts  %[head], r30            \n"
      "    sts  %[head] + 1, r31        \n"
      "    lds  r24, %[data]            \n"
      "    st   -Z, r24                 \n"
      "5:  in   r24, %[spare0]          \n"
      "    in   r30, %[spare1]          \n"
      "    in   r31, %[spare2]          \n"
      "    reti                         \n"
      "4:  lds  r24, %[data]            \n"  // Dropped
      "    rjmp 5b                      \n"
      :
      : [spare0] "I"(_SFR_IO_ADDR(GPIOR0)), [spare1] "I"(_SFR_IO_ADDR(GPIOR1)),
        [spare2] "I"(_SFR_IO_ADDR(GPIOR2)), [status] "n"(_SFR_MEM_ADDR(UCSR0A)),
        [data] "n"(_SFR_MEM_ADDR(UDR0)), [framingError] "n"(FE0), [overrun] "n"(DOR0),
        [overflowed] "i"(&inbox.overflowed), [head] "i"(&inbox.head), [floor] "i"(&inbox.floor),
        [ringEnd] "i"(inbox.bytes + glowline::Inbox::SIZE), [anyByte] "i"(__vector_any_byte));
}

namespace glowline {
namespace board {
namespace {

constexpr uint32_t FASTEST_BAUD = F_CPU / 8;

uint16_t divisorFor(uint32_t baud) { return (2 * FASTEST_BAUD / baud + 1) / 2; }

}  // namespace

// A receiver bears just under 4% between the two ends. 460800 and 921600 would be 8.5% off.
bool canRunAt(uint32_t baud) {
  const uint32_t needed = baud * divisorFor(baud);
  return needed > FASTEST_BAUD / 1000 * 961 && needed < FASTEST_BAUD / 1000 * 1039;
}

void setBaud(uint32_t baud) {
  if (hasSent) loop_until_bit_is_set(UCSR0A, TXC0);
  hasSent = false;
  UCSR0A = _BV(U2X0);
  UBRR0 = divisorFor(baud) - 1;
  UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
  UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
  framingErrors = 0;
}

void receive() {}

uint8_t takeFramingErrors() {
  InterruptLock lock;
  const uint8_t count = framingErrors;
  framingErrors = 0;
  return count;
}

void send(uint8_t byte) {
  loop_until_bit_is_set(UCSR0A, UDRE0);
  // Clears "all sent" before this byte can have left.
  InterruptLock lock;
  UDR0 = byte;
  UCSR0A = _BV(U2X0) | _BV(TXC0);
  hasSent = true;
}

}  // namespace board
}  // namespace glowline

#endif
