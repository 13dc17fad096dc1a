// Feeds a plan to a strip. A Sink is made from the plan, and has:
//
//   startByte(byte), endByte()  send a byte, with a chance to pause in its middle
//   pixelFreed()                a pixel of the picture is no longer needed
//   countPixel()                is called once for each pixel
//   finish(plan)                ends the frame, and gives what board::show gives
//
// A one-wire strip may take a pause of 5 us for the end of the frame. So the work is spread over
// all the pauses, at most 60 cycles to each, and the tests measure them on the pin.
#pragma once

#include "mixer.h"
#include "white.h"

namespace glowline {

template <class Sink, class Source>
__attribute__((noinline)) uint8_t renderRgb(const Plan& plan) {
  Source source(plan);
  uint8_t next = source.byte(0);
  Sink sink(plan);
  for (uint16_t left = plan.leds; left > 0; left--) {
    sink.startByte(next);
    next = source.byte(1);
    sink.endByte();
    sink.countPixel();
    sink.startByte(next);
    next = source.byte(2);
    sink.endByte();
    if (source.advancePicture()) sink.pixelFreed();
    source.advanceScene();
    sink.startByte(next);
    next = source.byte(0);
    sink.endByte();
  }
  return sink.finish(plan);
}

// White depends on all three colours, so each pixel is fetched while the one before it goes out.
template <class Sink, class Source, class White>
__attribute__((noinline)) uint8_t renderRgbw(const Plan& plan) {
  const White split(plan);
  Source source(plan);
  uint8_t first = source.byte(0), second = source.byte(1), third = source.byte(2);
  uint8_t nextWhite = split.within(2, third, split.within(1, second, split.within(0, first, 255)));
  Sink sink(plan);
  for (uint16_t left = plan.leds; left > 0; left--) {
    const uint8_t white = nextWhite;
    sink.startByte(first - split.share(0, white));
    if (source.advancePicture()) sink.pixelFreed();
    sink.endByte();
    source.advanceScene();
    sink.countPixel();
    sink.startByte(second - split.share(1, white));
    first = source.byte(0);
    sink.endByte();
    nextWhite = split.within(0, first, 255);
    sink.startByte(third - split.share(2, white));
    second = source.byte(1);
    sink.endByte();
    nextWhite = split.within(1, second, nextWhite);
    sink.startByte(split.level(white));
    third = source.byte(2);
    nextWhite = split.within(2, third, nextWhite);
    sink.endByte();
  }
  return sink.finish(plan);
}

template <class Sink>
uint8_t renderRgb(const Plan& plan) {
  const IdleScene kind = plan.scene.kind;
  if (kind == IdleScene::Color) return renderRgb<Sink, Mixer<ColorScene>>(plan);
  if (kind == IdleScene::Stored) return renderRgb<Sink, Mixer<StoredScene>>(plan);
  if (Copier::suits(plan)) return renderRgb<Sink, Copier>(plan);
  return renderRgb<Sink, Mixer<NoScene>>(plan);
}

template <class Sink>
uint8_t renderRgbw(const Plan& plan) {
  const IdleScene kind = plan.scene.kind;
  if (kind == IdleScene::Color) return renderRgbw<Sink, Mixer<ColorScene>, PlainWhite>(plan);
  if (kind == IdleScene::Stored) return renderRgbw<Sink, Mixer<StoredScene>, PlainWhite>(plan);
  if (Copier::suits(plan)) return renderRgbw<Sink, Copier, CalibratedWhite>(plan);
  return renderRgbw<Sink, Mixer<NoScene>, CalibratedWhite>(plan);
}

}  // namespace glowline
