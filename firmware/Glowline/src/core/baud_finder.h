// Follows a host that talks at another rate, so that no setting can lock the user out.
// Framing errors and lasting noise set it searching, and it stores nothing.
#pragma once

#include "../board.h"

namespace glowline {

class BaudFinder {
 public:
  enum class Heard : uint8_t { Nothing, Noise, Frame };

  // Takes this rate as the right one.
  void use(uint32_t baud);
  // A good frame or command has arrived.
  void confirm(uint32_t now);
  // Gives whether the rate has changed.
  bool update(uint32_t now, Heard heard, uint32_t storedBaud);

 private:
  enum class State : uint8_t { Doubtful, Confirmed, Trying };

  State state = State::Doubtful;
  uint16_t since = 0, noiseAt = 0;
  uint8_t errors = 0;
  uint8_t nextCandidate = 0;
  // The last rate that was right, and the one in use.
  uint32_t trusted = 0, current = 0;
};

}  // namespace glowline
