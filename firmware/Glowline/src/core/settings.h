// What a host can set. The same bytes cross the wire and are stored.
#pragma once

#include "../board.h"

namespace glowline {

enum class StripType : uint8_t { Ws2812, Sk6812, Ws2801, Apa102 };
enum class ColorOrder : uint8_t { Rgb, Rbg, Grb, Gbr, Brg, Bgr };
enum class IdleScene : uint8_t { Off, Color, Stored };

struct Color {
  uint8_t channels[3];
};

struct Settings : board::OwnSettings {
  // Those of every board, which its own follow.
  static constexpr uint8_t COMMON_BYTES = 17;
  static constexpr uint8_t BYTES = COMMON_BYTES + board::OwnSettings::BYTES;

  // 0: as many as each frame has.
  uint16_t ledCount = LED_COUNT;
  StripType strip = StripType::STRIP_TYPE;
  ColorOrder order = ColorOrder::COLOR_ORDER;
  uint32_t baud = BAUD_RATE;
  // In seconds. 0: never.
  uint16_t idleTimeout = 15;
  IdleScene idleScene = IdleScene::Off;
  Color idleColor = {{255, 147, 41}};
  // In mA. 0: no limit.
  uint16_t maxCurrent = 0;
  bool wiringTest = WIRING_TEST;

  // The most LEDs of a frame that are shown.
  uint16_t capacity() const { return ledCount ? ledCount : board::MAX_LEDS; }

  void encode(uint8_t* bytes) const;
  // Changes nothing, and gives false, if a value is out of range.
  bool decode(const uint8_t* bytes);
};

}  // namespace glowline
