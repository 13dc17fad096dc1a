#include "settings.h"

#include <string.h>

#include "bytes.h"

namespace glowline {
namespace {

constexpr uint32_t MIN_BAUD = 9600;

enum Offset : uint8_t {
  COUNT = 0,
  STRIP = 2,
  ORDER = 3,
  BAUD = 4,
  TIMEOUT = 8,
  SCENE = 10,
  COLOR = 11,
  CURRENT = 14,
  FLAGS = 16,
};

static_assert(LED_COUNT < board::MAX_LEDS + 1L, "LED_COUNT is more than this board can hold.");
static_assert(BAUD_RATE >= MIN_BAUD && BAUD_RATE <= board::MAX_BAUD, "BAUD_RATE is out of range.");
static_assert(board::STRIP_TYPES >> uint8_t(StripType::STRIP_TYPE) & 1,
              "This board cannot drive that STRIP_TYPE.");

bool inRange(const uint8_t* bytes) {
  const uint32_t baud = get32(bytes + BAUD);
  return get16(bytes + COUNT) <= board::MAX_LEDS &&
         bytes[STRIP] <= uint8_t(StripType::Apa102) && (board::STRIP_TYPES >> bytes[STRIP] & 1) &&
         bytes[ORDER] <= uint8_t(ColorOrder::Bgr) &&
         baud >= MIN_BAUD && baud <= board::MAX_BAUD &&
         bytes[SCENE] <= uint8_t(IdleScene::Stored) &&
         bytes[FLAGS] <= 1;
}

}  // namespace

void Settings::encode(uint8_t* bytes) const {
  put16(bytes + COUNT, ledCount);
  bytes[STRIP] = uint8_t(strip);
  bytes[ORDER] = uint8_t(order);
  put32(bytes + BAUD, baud);
  put16(bytes + TIMEOUT, idleTimeout);
  bytes[SCENE] = uint8_t(idleScene);
  memcpy(bytes + COLOR, idleColor.channels, 3);
  put16(bytes + CURRENT, maxCurrent);
  bytes[FLAGS] = wiringTest;
  board::OwnSettings::encode(bytes + COMMON_BYTES);
}

bool Settings::decode(const uint8_t* bytes) {
  if (!inRange(bytes)) return false;
  if (!board::OwnSettings::decode(bytes + COMMON_BYTES, get16(bytes + COUNT))) return false;
  ledCount = get16(bytes + COUNT);
  strip = StripType(bytes[STRIP]);
  order = ColorOrder(bytes[ORDER]);
  baud = get32(bytes + BAUD);
  idleTimeout = get16(bytes + TIMEOUT);
  idleScene = IdleScene(bytes[SCENE]);
  memcpy(idleColor.channels, bytes + COLOR, 3);
  maxCurrent = get16(bytes + CURRENT);
  wiringTest = bytes[FLAGS];
  return true;
}

}  // namespace glowline
