// Feeds a plan to a strip. A Sink is made from the plan, and has:
//
//   put(byte)     sends a byte
//   pixelFreed()  a pixel of the picture is no longer needed
//   countPixel()  is called once for each pixel
//   finish()      ends the frame, and gives what board::show gives
//
// A one-wire strip takes a pause of 5 us for the end of the frame. So the work is spread over the
// pauses between bytes, about 60 cycles to each, and the tests measure them on the pin.
#pragma once

#include "mixer.h"
#include "white.h"

namespace glowline {

template <class Sink, class SceneLayer>
__attribute__((noinline)) uint8_t renderRgb(const Plan& plan) {
  Mixer<SceneLayer> mixer(plan);
  Sink sink(plan);
  for (uint16_t left = plan.leds; left > 0; left--) {
    sink.put(mixer.byte(0));
    sink.countPixel();
    sink.put(mixer.byte(1));
    const uint8_t third = mixer.byte(2);
    if (mixer.advancePicture()) sink.pixelFreed();
    sink.put(third);
    mixer.advanceScene();
  }
  return sink.finish(plan);
}

// White depends on all three colours, so each pixel is fetched while the one before it goes out.
template <class Sink, class SceneLayer, class White>
__attribute__((noinline)) uint8_t renderRgbw(const Plan& plan) {
  const White split(plan);
  Mixer<SceneLayer> mixer(plan);
  uint8_t first = mixer.byte(0), second = mixer.byte(1), third = mixer.byte(2);
  uint8_t nextWhite = split.within(2, third, split.within(1, second, split.within(0, first, 255)));
  Sink sink(plan);
  for (uint16_t left = plan.leds; left > 0; left--) {
    const uint8_t white = nextWhite;
    sink.put(first - split.share(0, white));
    if (mixer.advancePicture()) sink.pixelFreed();
    mixer.advanceScene();
    sink.countPixel();
    sink.put(second - split.share(1, white));
    first = mixer.byte(0);
    nextWhite = split.within(0, first, 255);
    sink.put(third - split.share(2, white));
    second = mixer.byte(1);
    nextWhite = split.within(1, second, nextWhite);
    sink.put(split.level(white));
    third = mixer.byte(2);
    nextWhite = split.within(2, third, nextWhite);
  }
  return sink.finish(plan);
}

template <class Sink>
uint8_t renderRgb(const Plan& plan) {
  if (plan.scene.kind == IdleScene::Color) return renderRgb<Sink, ColorScene>(plan);
  if (plan.scene.kind == IdleScene::Stored) return renderRgb<Sink, StoredScene>(plan);
  return renderRgb<Sink, NoScene>(plan);
}

template <class Sink>
uint8_t renderRgbw(const Plan& plan) {
  if (plan.scene.kind == IdleScene::Color) return renderRgbw<Sink, ColorScene, PlainWhite>(plan);
  if (plan.scene.kind == IdleScene::Stored) return renderRgbw<Sink, StoredScene, PlainWhite>(plan);
  return renderRgbw<Sink, NoScene, CalibratedWhite>(plan);
}

}  // namespace glowline
