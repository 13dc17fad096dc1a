// Works a plan out as 16-bit levels, and hands them to the strands.
#include <hardware/timer.h>
#include <math.h>
#include <string.h>

#include "core/command_line.h"
#include "core/plan.h"
#include "core/storage.h"
#include "strands.h"

namespace glowline {
namespace board {
namespace {

using strands::FULL_LEVEL;
using strands::Image;
using strands::Layout;
using strands::Level;

// A picture that comes later than this after the last still takes only this long to blend in.
constexpr uint32_t LONGEST_BLEND_MICROS = 100000;
// Two thirds of what USB carries at best, since few hosts fill every frame of the bus.
constexpr uint32_t BYTES_PER_SECOND = 800000;

// The level of each 8-bit value of R, G and B, by the gamma and the peaks.
class Curves {
 public:
  void follow(const StrandSettings& settings) {
    if (gamma == settings.gamma && memcmp(peaks, settings.peaks, sizeof peaks) == 0) return;
    gamma = settings.gamma;
    memcpy(peaks, settings.peaks, sizeof peaks);
    for (unsigned value = 0; value < 256; value++) {
      const float light = powf(value / 255.0f, gamma / 10.0f);
      for (unsigned i = 0; i < 3; i++) levels[i][value] = light * (peaks[i] << 8) + 0.5f;
    }
  }

  Level levels[3][256] = {};

 private:
  uint8_t gamma = 0, peaks[3] = {};
};

Curves curves;

// 65535 becomes FULL_LEVEL, and each multiple of 257 a level with no fraction.
ALWAYS_INLINE Level levelOfDeep(const uint8_t* bytes) { return get16(bytes) * 65281u >> 16; }

// A factor of 255 gives the level back unchanged.
ALWAYS_INLINE Level scale(Level level, uint8_t factor) {
  return level * (factor * 257u + 1) >> 16;
}

// White is left at 0.
void drawPicture(const Plan& plan, Level* out, unsigned channels) {
  const Picture& picture = plan.picture;
  if (!picture.isDeep) curves.follow(plan.settings);
  memset(out, 0, plan.leds * channels * sizeof(Level));
  for (unsigned slot = 0; slot < 3; slot++) {
    const unsigned channel = plan.order[slot];
    const uint8_t weight = plan.pictureWeight;
    const uint8_t* pixel = picture.start;
    Level* const end = out + slot + picture.leds * channels;
    for (Level* level = out + slot; level != end; level += channels) {
      *level = scale(picture.isDeep ? levelOfDeep(pixel + 2 * channel)
                                    : curves.levels[channel][pixel[channel]],
                     weight);
      pixel = inbox.after(pixel, picture.pixelBytes());
    }
  }
}

void addScene(const Plan& plan, Level* out, unsigned channels) {
  const Scene& scene = plan.scene;
  for (unsigned led = 0; led < scene.leds; led++, out += channels) {
    for (unsigned slot = 0; slot < 3; slot++) {
      const unsigned channel = plan.order[slot];
      const uint8_t value = scene.kind == IdleScene::Stored
                                ? readStorage(Storage::SCENE_ADDRESS + led * 3 + channel)
                                : scene.color.channels[channel];
      out[slot] += scale(value << 8, plan.sceneWeight);
    }
  }
}

// `budget` is in 8-bit steps, of which dithering may add up to one to each level that is lit.
void limitCurrent(uint32_t budget, Level* levels, unsigned count) {
  uint32_t sum = 0, lit = 0;
  for (unsigned i = 0; i < count; i++) {
    sum += (levels[i] + 255) >> 8;
    lit += levels[i] != 0;
  }
  if (sum <= budget) return;
  const uint32_t factor = budget > lit ? float(budget - lit) / sum * 65536 : 0;
  for (unsigned i = 0; i < count; i++) levels[i] = levels[i] * factor >> 16;
}

// As core/white.h does it in 8 bits.
void takeOutWhite(const Plan& plan, Level* out) {
  const bool isCalibrated = plan.scene.kind == IdleScene::Off;
  const Calibration calibration = isCalibrated ? plan.picture.calibration : Calibration::none();
  const Color tint = plan.inStripOrder(calibration.white);
  for (unsigned left = plan.leds; left > 0; left--, out += 4) {
    Level white = FULL_LEVEL;
    for (unsigned slot = 0; slot < 3; slot++) {
      white = least(white, scale(out[slot], tint.channels[slot]));
    }
    for (unsigned slot = 0; slot < 3; slot++) out[slot] -= scale(white, tint.channels[slot]);
    out[3] = scale(white, calibration.limit);
  }
}

// `leds` is for the first strand, where no lengths are set.
Layout layoutOf(const Settings& settings, uint16_t leds) {
  Layout layout = {{leds}, uint16_t(settings.strip == StripType::Sk6812 ? 4 : 3)};
  if (settings.hasStrands()) memcpy(layout.lengths, settings.lengths, sizeof layout.lengths);
  return layout;
}

uint32_t microsSinceLastPicture() {
  static uint64_t last;
  const uint64_t now = time_us_64(), since = now - last;
  last = now;
  return since < LONGEST_BLEND_MICROS ? since : LONGEST_BLEND_MICROS;
}

// Where no LED count is set, the strand is as long as the last picture was.
uint16_t lastLeds = MAX_LEDS;

}  // namespace

// The core asks in a loop, and only an interrupt can change the answer.
bool stripReady() {
  if (!strands::isReady() && inbox.unread() == 0) __wfe();
  return strands::isReady();
}

uint8_t show(const Plan& plan) {
  const Settings& settings = plan.settings;
  Image& image = strands::draft();
  image.layout = layoutOf(settings, lastLeds = plan.leds);
  const uint32_t interval = microsSinceLastPicture();
  image.blendMicros = settings.blend ? interval : 0;

  const unsigned channels = image.layout.channels, count = plan.leds * channels;
  drawPicture(plan, image.levels, channels);
  if (plan.sceneWeight > 0) addScene(plan, image.levels, channels);
  if (settings.maxCurrent > 0) limitCurrent(plan.budget(), image.levels, count);
  if (channels == 4) takeOutWhite(plan, image.levels);

  unsigned bits = 0;
  for (unsigned i = count; i--;) bits |= image.levels[i];
  image.levelBits = bits;
  strands::submit();
  return 0;
}

// The time of one refresh. Where no LED count is set, it grows with each LED of the frame.
Pace pace(const Settings& settings) {
  const uint32_t pause = Layout{}.refreshMicros();
  const unsigned leds = settings.capacity();
  const uint32_t wire = layoutOf(settings, leds).refreshMicros() - pause;
  if (settings.ledCount == 0) return {uint16_t(pause), uint8_t((wire + leds - 1) / leds)};
  return {uint16_t(pause + wire % leds), uint8_t(wire / leds)};
}

void addOwnIdentity(ReplyLine& reply, const Settings& settings) {
  reply.add32(BYTES_PER_SECOND);
  reply.add8(layoutOf(settings, settings.ledCount ? settings.ledCount : lastLeds).ditherBits());
}

}  // namespace board
}  // namespace glowline
