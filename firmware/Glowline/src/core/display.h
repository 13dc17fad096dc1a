// Decides what the strip shows: the host's frames, the wiring test, or the idle scene.
#pragma once

#include "plan.h"
#include "storage.h"

namespace glowline {

class Display {
 public:
  explicit Display(const Storage& storage) : storage(storage) {}

  void begin(uint32_t now);

  // Takes a whole frame. It replaces one that is still waiting.
  void accept(const Picture& frame, uint32_t now);
  bool frameWaiting() const { return waiting; }

  // The last frame, which the fade starts from. It has no LEDs once the inbox needed its room.
  const Picture& picture() const { return last; }
  void forgetPicture();

  void goIdle(uint32_t now);
  void hold();
  // The settings or the stored scene have changed.
  void restyle();

  // Moves on with time.
  void update(uint32_t now);
  bool needsDrawing() const { return waiting || stale; }
  // Gives what board::show gives.
  uint8_t draw(uint32_t now);

 private:
  enum class Mode : uint8_t { AwaitingHost, WiringTest, Live, Held, Fading, Idle };

  void enter(Mode next, uint32_t now);
  Scene idleScene() const;
  uint8_t blend(const Scene& scene, uint8_t amount);
  uint16_t stripLength() const;

  const Storage& storage;
  Mode mode = Mode::AwaitingHost;
  uint32_t since = 0;
  // Milliseconds into the mode at which its next step is due.
  uint16_t nextStep = 0;
  Picture last = {};
  // The last frame has not been drawn yet.
  bool waiting = false;
  // The strip does not show what the mode calls for.
  bool stale = false;
  uint16_t lastFrameLeds = 0;
  // How far along the strip something may still be lit.
  uint16_t litLeds = 0;
};

}  // namespace glowline
