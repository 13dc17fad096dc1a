#include "baud_finder.h"

namespace glowline {
namespace {

// In milliseconds: how long a good message vouches for a rate, and how long a trial lasts.
constexpr uint16_t PATIENCE = 1000;
constexpr uint8_t ERRORS_PER_TRIAL = 8;
// A plain colour may give no framing error at a wrong rate, so this long a noise counts as one.
constexpr uint8_t NOISE_PER_ERROR = 96;

// In hundreds, which saves memory. The stored rate follows them.
constexpr uint16_t COMMON_RATES[] = {1152, 5000, 10000, 20000, 2500, 2304, 576};
constexpr uint8_t COMMON_COUNT = sizeof COMMON_RATES / sizeof *COMMON_RATES;

}  // namespace

void BaudFinder::use(uint32_t baud) {
  state = State::Doubtful;
  errors = nextCandidate = 0;
  board::setBaud(trusted = current = baud);
}

void BaudFinder::confirm(uint32_t now) {
  state = State::Confirmed;
  since = now;
  errors = nextCandidate = 0;
  trusted = current;
}

bool BaudFinder::update(uint32_t now, Heard heard, uint32_t storedBaud) {
  uint8_t newErrors = board::takeFramingErrors();
  if (heard == Heard::Frame) errors = 0;
  if (heard == Heard::Noise && newErrors == 0 && uint16_t(now - noiseAt) >= NOISE_PER_ERROR) {
    noiseAt = now;
    newErrors = 1;
  }
  if (state != State::Doubtful && uint16_t(now - since) >= PATIENCE) {
    state = State::Doubtful;
    if (current != trusted) {
      errors = 0;
      board::setBaud(current = trusted);
      return true;
    }
  }
  if (state == State::Confirmed || newErrors == 0) return false;
  if (newErrors < ERRORS_PER_TRIAL - errors) {
    errors += newErrors;
    return false;
  }

  current = nextCandidate < COMMON_COUNT ? COMMON_RATES[nextCandidate] * 100UL : storedBaud;
  nextCandidate = nextCandidate < COMMON_COUNT ? nextCandidate + 1 : 0;
  state = State::Trying;
  since = now;
  errors = 0;
  board::setBaud(current);
  return true;
}

}  // namespace glowline
