#include "storage.h"

#include <string.h>

#include "bytes.h"

namespace glowline {
namespace {

constexpr uint8_t FORMAT = 1;
constexpr uint8_t STRUCK_OUT = 0xff;

constexpr uint8_t SLOT_SEQUENCE = 1;
constexpr uint8_t SLOT_SETTINGS = 2;
constexpr uint8_t SLOT_CRC = SLOT_SETTINGS + Settings::BYTES;
constexpr uint8_t SLOT_BYTES = SLOT_CRC + 2;

constexpr uint8_t HEADER_ADDRESS = 2 * Storage::SLOT_SPACING;
constexpr uint8_t HEADER_LEDS = 1;
constexpr uint8_t HEADER_CRC = 3;
constexpr uint8_t HEADER_BYTES = 5;

void read(uint16_t address, uint8_t* bytes, uint8_t length) {
  while (length--) *bytes++ = board::readStorage(address++);
}

bool matches(uint16_t address, const uint8_t* bytes, uint8_t length) {
  while (length--) {
    if (board::readStorage(address++) != *bytes++) return false;
  }
  return true;
}

void update(uint16_t address, uint8_t value) {
  if (board::readStorage(address) != value) board::writeStorage(address, value);
}

// Gives whether the record reads back as written.
bool saveRecord(uint16_t address, const uint8_t* record, uint8_t length) {
  if (matches(address, record, length)) return true;
  update(address, STRUCK_OUT);
  for (uint8_t i = length; i--;) update(address + i, record[i]);
  board::flushStorage();
  return matches(address, record, length);
}

uint16_t crcOfScene(uint16_t leds) {
  Crc crc;
  for (uint16_t i = 0; i < leds * 3; i++) crc.add(board::readStorage(Storage::SCENE_ADDRESS + i));
  return crc.value;
}

}  // namespace

void Storage::load() {
  loadSettings();
  loadScene();
}

void Storage::loadSettings() {
  bool found = false;
  for (uint8_t slot = 0; slot < 2; slot++) {
    uint8_t record[SLOT_BYTES];
    read(slot * SLOT_SPACING, record, SLOT_BYTES);
    if (record[0] != FORMAT || Crc::of(record, SLOT_BYTES) != 0) continue;
    if (found && record[SLOT_SEQUENCE] != uint8_t(sequence + 1)) continue;
    if (!current.decode(record + SLOT_SETTINGS)) continue;
    sequence = record[SLOT_SEQUENCE];
    found = true;
  }
}

bool Storage::holds(const uint8_t* encodedSettings) const {
  uint8_t encoded[Settings::BYTES];
  current.encode(encoded);
  return memcmp(encoded, encodedSettings, Settings::BYTES) == 0;
}

Status Storage::saveSettings(const uint8_t* encoded) {
  Settings wanted;
  if (!wanted.decode(encoded)) return Status::BadArguments;
  // Firmware 1.0 stored any rate, which must not stand in the way of other changes.
  if (wanted.baud != current.baud && !board::canRunAt(wanted.baud)) return Status::BadArguments;

  const uint8_t next = sequence + 1;
  uint8_t record[SLOT_BYTES] = {FORMAT, next};
  memcpy(record + SLOT_SETTINGS, encoded, Settings::BYTES);
  put16(record + SLOT_CRC, Crc::of(record, SLOT_CRC));
  if (!saveRecord((next & 1) * SLOT_SPACING, record, SLOT_BYTES)) return Status::Mismatch;
  sequence = next;
  current = wanted;
  return Status::Done;
}

void Storage::loadScene() {
  uint8_t header[HEADER_BYTES];
  read(HEADER_ADDRESS, header, HEADER_BYTES);
  const uint16_t leds = get16(header + HEADER_LEDS);
  const uint16_t crc = get16(header + HEADER_CRC);
  if (header[0] == FORMAT && leds <= MAX_SCENE_LEDS && crcOfScene(leds) == crc) scene = {leds, crc};
}

Status Storage::writeScene(uint16_t firstLed, const uint8_t* pixels, uint8_t leds) {
  if (firstLed > MAX_SCENE_LEDS - leds) return Status::BadArguments;
  const uint16_t address = SCENE_ADDRESS + firstLed * 3;
  const uint8_t length = leds * 3;
  if (matches(address, pixels, length)) return Status::Done;

  scene = {0, 0};
  update(HEADER_ADDRESS, STRUCK_OUT);
  for (uint8_t i = 0; i < length; i++) update(address + i, pixels[i]);
  return matches(address, pixels, length) ? Status::Done : Status::Mismatch;
}

Status Storage::commitScene(uint16_t leds, uint16_t crc) {
  if (leds == 0 || leds > MAX_SCENE_LEDS) return Status::BadArguments;
  if (crcOfScene(leds) != crc) return Status::Mismatch;

  uint8_t header[HEADER_BYTES] = {FORMAT};
  put16(header + HEADER_LEDS, leds);
  put16(header + HEADER_CRC, crc);
  if (!saveRecord(HEADER_ADDRESS, header, HEADER_BYTES)) return Status::Mismatch;
  scene = {leds, crc};
  return Status::Done;
}

}  // namespace glowline
