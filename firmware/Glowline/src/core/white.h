// How an RGBW strip's white is taken out of R, G and B:
//
//   within(slot, value, white)  lowers `white` to what this colour can give
//   share(slot, white)          what this colour gives up for it
//   level(white)                what the white LED is sent
#pragma once

#include "plan.h"

namespace glowline {

// For the idle scene, whose fade leaves no time for more.
struct PlainWhite {
  ALWAYS_INLINE explicit PlainWhite(const Plan&) {}

  ALWAYS_INLINE uint8_t within(uint8_t, uint8_t value, uint8_t white) const {
    return board::workedOut(value < white ? value : white);
  }
  ALWAYS_INLINE uint8_t share(uint8_t, uint8_t white) const { return white; }
  ALWAYS_INLINE uint8_t level(uint8_t white) const { return white; }
};

class CalibratedWhite {
 public:
  ALWAYS_INLINE explicit CalibratedWhite(const Plan& plan)
      : tint(plan.inStripOrder(plan.picture.calibration.white)),
        limit(plan.picture.calibration.limit) {}

  ALWAYS_INLINE uint8_t within(uint8_t slot, uint8_t value, uint8_t white) const {
    const uint8_t offered = scale(value, tint.channels[slot]);
    return board::workedOut(offered < white ? offered : white);
  }
  ALWAYS_INLINE uint8_t share(uint8_t slot, uint8_t white) const {
    return scale(white, tint.channels[slot]);
  }
  ALWAYS_INLINE uint8_t level(uint8_t white) const { return scale(white, limit); }

 private:
  static ALWAYS_INLINE uint8_t scale(uint8_t value, uint8_t factor) {
    return board::weigh(value, factor) >> 8;
  }

  const Color tint;
  const uint8_t limit;
};

}  // namespace glowline
