// Commands and replies on the wire: '#', bytes in lower-case hex ending with their CRC, '\n'.
#pragma once

#include "../board.h"
#include "bytes.h"

namespace glowline {

class CommandLine {
 public:
  static constexpr uint8_t START = '#';
  static constexpr uint8_t END = '\n';
  // Those of "write scene": the first LED, and 16 pixels.
  static constexpr uint8_t MAX_ARGUMENTS = 2 + 16 * 3;

  void clear() { digits = 0; }

  // Gives false if the character cannot continue the line.
  bool add(uint8_t character) {
    const bool isLetter = character >= 'a' && character <= 'f';
    if (!isLetter && (character < '0' || character > '9')) return false;
    if (digits == 2 * sizeof bytes) return false;
    uint8_t& byte = bytes[digits++ / 2];
    byte = byte << 4 | (isLetter ? character - 'a' + 10 : character - '0');
    return true;
  }

  bool isValid() const {
    return digits % 2 == 0 && digits / 2 >= OVERHEAD && Crc::of(bytes, digits / 2) == 0;
  }

  uint8_t code() const { return bytes[0]; }
  const uint8_t* arguments() const { return bytes + 1; }
  uint8_t argumentCount() const { return digits / 2 - OVERHEAD; }

 private:
  // The code and the CRC.
  static constexpr uint8_t OVERHEAD = 3;

  uint8_t bytes[MAX_ARGUMENTS + OVERHEAD] = {};
  uint8_t digits = 0;
};

// Goes out as it is written, and ends its line when it goes out of scope.
class ReplyLine {
 public:
  ReplyLine() { board::send(CommandLine::START); }

  ~ReplyLine() {
    add16(crc.value);
    board::send(CommandLine::END);
  }

  void add8(uint8_t byte) {
    crc.add(byte);
    sendDigit(byte >> 4);
    sendDigit(byte & 0x0f);
  }

  void add16(uint16_t value) {
    add8(value >> 8);
    add8(value);
  }

  void add32(uint32_t value) {
    add16(value >> 16);
    add16(value);
  }

 private:
  static void sendDigit(uint8_t digit) { board::send(digit < 10 ? '0' + digit : 'a' + digit - 10); }

  Crc crc;
};

}  // namespace glowline
