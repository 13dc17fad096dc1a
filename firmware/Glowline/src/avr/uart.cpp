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

ISR(USART_RX_vect) {
  const uint8_t status = UCSR0A;
  if (status & _BV(FE0)) framingErrors++;
  if (status & _BV(DOR0)) glowline::inbox.markOverflow();
  glowline::inbox.put(UDR0);
}

namespace glowline {
namespace board {

void setBaud(uint32_t baud) {
  if (hasSent) loop_until_bit_is_set(UCSR0A, TXC0);
  hasSent = false;
  UCSR0A = _BV(U2X0);
  UBRR0 = (F_CPU / 4 / baud - 1) / 2;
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
