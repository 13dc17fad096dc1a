#include "plan.h"

#include "storage.h"

namespace glowline {
namespace {

// The usual figures for 5 V strips.
constexpr uint8_t MILLIAMPS_PER_CHANNEL = 20;
constexpr uint8_t MILLIAMPS_PER_DARK_LED = 1;

uint32_t sumOf(const Scene& scene) {
  const uint8_t* const color = scene.color.channels;
  if (scene.kind != IdleScene::Stored) return uint32_t(color[0] + color[1] + color[2]) * scene.leds;
  uint32_t sum = 0;
  for (uint16_t i = 0; i < scene.leds * 3; i++) {
    sum += board::readStorage(Storage::SCENE_ADDRESS + i);
  }
  return sum;
}

// Lowers a weight, so that bytes with this sum stay within its share of the budget.
uint8_t limited(uint8_t weight, uint32_t sum, uint16_t leds, uint32_t budget) {
  if (weight == 0 || sum <= budget) return weight;
  // Mixing rounds up, by less than 1 in each byte.
  return budget * weight / (sum + leds * 3);
}

}  // namespace

Plan::Plan(const Settings& settings, const Picture& picture, const Scene& scene, uint8_t amount,
           uint16_t leds)
    : picture(picture),
      scene(scene),
      strip(settings.strip),
      leds(leds),
      pictureWeight(picture.leds ? 255 - amount : 0),
      sceneWeight(scene.leds ? amount : 0),
      settings(settings) {
  // ColorOrder lists the orders by first channel, and then the other two rising or falling.
  const uint8_t first = uint8_t(settings.order) / 2;
  const bool falling = uint8_t(settings.order) % 2;
  order[0] = first;
  order[falling ? 2 : 1] = first == 0 ? 1 : 0;
  order[falling ? 1 : 2] = first == 2 ? 1 : 2;

  // With 16 bits to dim in, these weights would be too coarse.
  if (settings.maxCurrent == 0 || board::FEATURES & DEEP_FRAMES) return;
  const uint32_t allowed = budget();
  pictureWeight = limited(pictureWeight, picture.sum, picture.leds, allowed);
  sceneWeight = limited(sceneWeight, sumOf(scene), scene.leds, allowed);
}

uint32_t Plan::budget() const {
  const uint16_t dark = leds * MILLIAMPS_PER_DARK_LED;
  if (settings.maxCurrent <= dark) return 0;
  // Scaled by 4, so that no division is left for run time.
  return uint32_t(settings.maxCurrent - dark) * (4 * 255 / MILLIAMPS_PER_CHANNEL) / 4;
}

}  // namespace glowline
