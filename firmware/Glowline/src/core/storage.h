// Settings and the idle scene in EEPROM, safe against a power cut.
//
//   address  bytes
//         0     28  settings, slot A: format, sequence, settings, CRC of those
//        28     28  settings, slot B
//        56      8  scene header: format, LEDs, CRC of the pixels
//        64   rest  scene pixels
//
// A board's own settings make each slot that much longer.
//
// A record's format byte is struck out before the record changes, and written last. New settings
// go to the slot that is not in use, so the old ones last until the new ones are whole.
#pragma once

#include "settings.h"

namespace glowline {

enum class Status : uint8_t { Done, UnknownCode, BadArguments, Mismatch };

class Storage {
 public:
  static constexpr uint8_t SLOT_SPACING = 28 + board::OwnSettings::BYTES;
  static constexpr uint16_t SCENE_ADDRESS = 2 * SLOT_SPACING + 8;
  static constexpr uint16_t SCENE_ROOM = (board::STORAGE_BYTES - SCENE_ADDRESS) / 3;
  static constexpr uint16_t MAX_SCENE_LEDS =
      SCENE_ROOM < board::MAX_LEDS ? SCENE_ROOM : board::MAX_LEDS;

  void load();

  const Settings& settings() const { return current; }
  bool holds(const uint8_t* encodedSettings) const;
  Status saveSettings(const uint8_t* encoded);

  // Both are 0 while there is no whole scene.
  uint16_t sceneLeds() const { return scene.leds; }
  uint16_t sceneCrc() const { return scene.crc; }
  Status writeScene(uint16_t firstLed, const uint8_t* pixels, uint8_t leds);
  Status commitScene(uint16_t leds, uint16_t crc);

 private:
  void loadSettings();
  void loadScene();

  Settings current;
  // Counts the saves, and wraps. Its lowest bit is the slot in use.
  uint8_t sequence = 0xff;
  struct {
    uint16_t leds, crc;
  } scene = {0, 0};
};

}  // namespace glowline
