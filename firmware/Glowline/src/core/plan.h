// All that goes into one refresh of the strip: a picture and a scene, each with a weight.
#pragma once

#include "picture.h"

namespace glowline {

struct Scene {
  IdleScene kind;
  // 0 when it is off.
  uint16_t leds;
  Color color;

  static Scene off() { return {IdleScene::Off, 0, {{0, 0, 0}}}; }
};

struct Plan {
  // Blends `amount` 255ths of the scene into the picture, within the current limit unless the
  // board sees to that.
  Plan(const Settings& settings, const Picture& picture, const Scene& scene, uint8_t amount,
       uint16_t leds);

  // Where a current limit is set: the most that all bytes on the strip may add up to.
  uint32_t budget() const;

  ALWAYS_INLINE Color inStripOrder(const Color& color) const {
    return {{color.channels[order[0]], color.channels[order[1]], color.channels[order[2]]}};
  }

  const Picture& picture;
  const Scene& scene;
  StripType strip;
  // How many to send. Those past the end of both picture and scene are black.
  uint16_t leds;
  // For each byte of a pixel on the strip, its place in R, G, B.
  uint8_t order[3];
  // Together at most 255.
  uint8_t pictureWeight, sceneWeight;
  const Settings& settings;
};

}  // namespace glowline
