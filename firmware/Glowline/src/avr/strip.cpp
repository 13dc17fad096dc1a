#include "../board.h"
#ifdef GLOWLINE_AVR

#include "../core/render.h"
#include "sinks.h"
#include "timer.h"

namespace glowline {
namespace board {
namespace {

uint16_t shownAt;
uint8_t latchTicks;

uint16_t latchMicros(StripType strip) { return strip == StripType::Ws2801 ? 1000 : 300; }

void startSpi(StripType strip) {
  // As an input, SS could turn the port into a slave.
  pinMode(SS, OUTPUT);
  pinMode(MOSI, OUTPUT);
  pinMode(SCK, OUTPUT);
  // Mode 0, at 1 MHz for WS2801 and 2 MHz for APA102.
  SPCR = _BV(SPE) | _BV(MSTR) | _BV(SPR0);
  SPSR = strip == StripType::Apa102 ? _BV(SPI2X) : 0;
}

uint8_t render(const Plan& plan) {
  if (plan.strip == StripType::Ws2812) return renderRgb<OneWireSink>(plan);
  // The sink reckons time in LEDs, and these take half as long again.
  if (plan.strip == StripType::Sk6812) return renderRgbw<OneWireSink>(plan) * 3 / 2;
  startSpi(plan.strip);
  return renderRgb<ClockedSink>(plan);
}

}  // namespace

bool stripReady() { return uint16_t(ticks() - shownAt) > latchTicks; }

uint8_t show(const Plan& plan) {
  const uint8_t silence = render(plan);
  shownAt = ticks();
  latchTicks = latchMicros(plan.strip) / MICROS_PER_TICK + 1;
  return silence;
}

// Measured in the simulator with AWA frames. The tests hold the board to these.
Pace pace(const Settings& settings) {
  const bool dims = settings.maxCurrent > 0;
  if (settings.strip == StripType::Ws2812) return {350, uint8_t(dims ? 41 : 38)};
  if (settings.strip == StripType::Sk6812) return {500, uint8_t(dims ? 62 : 57)};
  return {uint16_t(latchMicros(settings.strip) + 200), 42};
}

}  // namespace board
}  // namespace glowline

#endif
