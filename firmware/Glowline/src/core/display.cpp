#include "display.h"

#include "bytes.h"

namespace glowline {
namespace {

// All times are in milliseconds.
// Opening the port resets the board, and that host's first frame should not follow a flicker.
constexpr uint16_t HOST_GRACE = 1000;
constexpr uint16_t FADE_TIME = 1024;
constexpr uint8_t FADE_STEP = 24;
constexpr uint16_t TEST_STEP = 512;
// Dim, since the test comes before anyone has set a current limit.
constexpr uint8_t TEST_LEVEL = 64;

}  // namespace

void Display::begin(uint32_t now) {
  enter(storage.settings().wiringTest ? Mode::WiringTest : Mode::AwaitingHost, now);
}

void Display::enter(Mode next, uint32_t now) {
  mode = next;
  since = now;
  nextStep = 0;
}

void Display::accept(const Picture& frame, uint32_t now) {
  last = frame;
  lastFrameLeds = frame.leds;
  waiting = true;
  enter(Mode::Live, now);
}

void Display::forgetPicture() {
  last.leds = 0;
  // The frame that took its room is about to be shown. A step without the picture would flicker.
  if (mode == Mode::Fading) nextStep = FADE_TIME;
  if (mode != Mode::Idle) stale = false;
}

void Display::goIdle(uint32_t now) {
  if (mode != Mode::Fading && mode != Mode::Idle) enter(Mode::Fading, now);
}

void Display::hold() {
  if (mode == Mode::Live || mode == Mode::AwaitingHost) mode = Mode::Held;
}

void Display::restyle() {
  last.leds = least(last.leds, storage.settings().capacity());
  stale = mode == Mode::Idle || last.leds > 0;
}

void Display::update(uint32_t now) {
  const uint32_t elapsed = now - since;
  switch (mode) {
    case Mode::AwaitingHost:
      if (elapsed >= HOST_GRACE) goIdle(now);
      break;
    case Mode::WiringTest:
      if (elapsed >= 3 * TEST_STEP) goIdle(now);
      else if (elapsed >= nextStep) stale = true;
      break;
    case Mode::Live: {
      const uint16_t timeout = storage.settings().idleTimeout;
      if (timeout > 0 && !waiting && elapsed >= timeout * 1000UL) goIdle(now);
      break;
    }
    case Mode::Fading:
      if (elapsed >= FADE_TIME || (nextStep == 0 && last.leds == 0 && idleScene().leds == 0)) {
        mode = Mode::Idle;
        last.leds = 0;
      }
      if (mode == Mode::Idle || elapsed >= nextStep) stale = true;
      break;
    case Mode::Held:
    case Mode::Idle:
      break;
  }
}

uint8_t Display::draw(uint32_t now) {
  const bool isFrame = mode == Mode::Live || mode == Mode::Held;
  waiting = stale = false;
  if (isFrame) return blend(Scene::off(), 0);
  if (mode == Mode::Idle) return blend(idleScene(), 255);

  const uint16_t elapsed = now - since;
  if (mode == Mode::Fading) {
    nextStep = elapsed + FADE_STEP;
    return blend(idleScene(), elapsed / (FADE_TIME / 256));
  }
  Scene test = {IdleScene::Color, stripLength(), {{0, 0, 0}}};
  test.color.channels[elapsed / TEST_STEP] = TEST_LEVEL;
  nextStep += TEST_STEP;
  return blend(test, 255);
}

uint16_t Display::stripLength() const {
  const Settings& settings = storage.settings();
  return settings.ledCount == 0 && lastFrameLeds > 0 ? lastFrameLeds : settings.capacity();
}

Scene Display::idleScene() const {
  const Settings& settings = storage.settings();
  if (settings.idleScene == IdleScene::Color) {
    return {IdleScene::Color, stripLength(), settings.idleColor};
  }
  if (settings.idleScene == IdleScene::Stored && storage.sceneLeds() > 0) {
    return {IdleScene::Stored, least(storage.sceneLeds(), settings.capacity()), {{0, 0, 0}}};
  }
  return Scene::off();
}

uint8_t Display::blend(const Scene& scene, uint8_t amount) {
  const uint16_t lit = most(last.leds, scene.leds);
  const uint16_t leds = most(stripLength(), most(lit, litLeds));
  litLeds = lit;
  inbox.joinEnds();
  return board::show(Plan(storage.settings(), last, scene, amount, leds));
}

}  // namespace glowline
