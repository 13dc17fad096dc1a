// Works out a plan's pixels one byte at a time, since there is no memory for the result.
// `slot` is a byte's place in a pixel on the strip, from 0 to 2.
#pragma once

#include "plan.h"
#include "storage.h"

namespace glowline {

// Counts down a layer's LEDs. Past the last, its weight is 0.
struct Layer {
  ALWAYS_INLINE Layer(uint16_t leds, uint8_t weight)
      : following(leds ? leds - 1 : 0), weight(weight) {}

  ALWAYS_INLINE bool advance() {
    if (following == 0) {
      weight = 0;
      return false;
    }
    following--;
    return true;
  }

  uint16_t following;
  uint8_t weight;
};

// Each kind of scene has its own class, so that a plain frame pays for none of them.
// `weighted` gives (value + 1) * weight.
struct NoScene {
  ALWAYS_INLINE explicit NoScene(const Plan&) {}
  ALWAYS_INLINE uint16_t weighted(uint8_t, uint8_t) const { return 0; }
  ALWAYS_INLINE void advance() {}
};

class ColorScene {
 public:
  ALWAYS_INLINE explicit ColorScene(const Plan& plan)
      : layer(plan.scene.leds, plan.sceneWeight), color(plan.inStripOrder(plan.scene.color)) {}

  ALWAYS_INLINE uint16_t weighted(uint8_t slot, uint8_t) const {
    return board::weigh(color.channels[slot], layer.weight);
  }
  ALWAYS_INLINE void advance() { layer.advance(); }

 private:
  Layer layer;
  const Color color;
};

class StoredScene {
 public:
  ALWAYS_INLINE explicit StoredScene(const Plan& plan) : layer(plan.scene.leds, plan.sceneWeight) {}

  ALWAYS_INLINE uint16_t weighted(uint8_t, uint8_t channel) const {
    return board::weigh(board::readStorage(board::plus(address, channel)), layer.weight);
  }
  ALWAYS_INLINE void advance() {
    if (layer.advance()) address += 3;
  }

 private:
  Layer layer;
  uint16_t address = Storage::SCENE_ADDRESS;
};

template <class SceneLayer>
class Mixer {
 public:
  ALWAYS_INLINE explicit Mixer(const Plan& plan)
      : order{plan.order[0], plan.order[1], plan.order[2]},
        pixel(plan.picture.leds ? plan.picture.start : inbox.bytes),
        picture(plan.picture.leds, plan.pictureWeight),
        scene(plan) {}

  // A weight of 255 gives a value back unchanged, and 0 gives black.
  ALWAYS_INLINE uint8_t byte(uint8_t slot) const {
    const uint8_t channel = order[slot];
    const uint16_t fromPicture = board::weigh(*board::plus(pixel, channel), picture.weight);
    return board::workedOut((fromPicture + scene.weighted(slot, channel)) >> 8);
  }

  // Gives whether that freed a pixel in the inbox.
  ALWAYS_INLINE bool advancePicture() {
    if (!picture.advance()) return false;
    pixel = inbox.after(pixel, 3);
    return true;
  }

  ALWAYS_INLINE void advanceScene() { scene.advance(); }

 private:
  const uint8_t order[3];
  const uint8_t* pixel;
  Layer picture;
  SceneLayer scene;
};

// In place of a Mixer, for the usual frame that fills the strip and needs no dimming.
class Copier {
 public:
  static bool suits(const Plan& plan) {
    return plan.pictureWeight == 255 && plan.picture.leds == plan.leds;
  }

  ALWAYS_INLINE explicit Copier(const Plan& plan)
      : order{plan.order[0], plan.order[1], plan.order[2]}, pixel(plan.picture.start) {}

  ALWAYS_INLINE uint8_t byte(uint8_t slot) const { return *board::plus(pixel, order[slot]); }

  ALWAYS_INLINE bool advancePicture() {
    pixel = inbox.after(pixel, 3);
    return true;
  }

  ALWAYS_INLINE void advanceScene() {}

 private:
  const uint8_t order[3];
  const uint8_t* pixel;
};

}  // namespace glowline
