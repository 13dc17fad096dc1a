// Finds frames and commands among the inbox's unread bytes.
#pragma once

#include "awa_checksum.h"
#include "command_line.h"
#include "picture.h"

namespace glowline {

class Parser {
 public:
  enum class Event : uint8_t { None, Frame, Command, Rejected };

  // Reads at least one of the `available` bytes, stops at an event, and lessens `available` by
  // what it read. Of a frame it keeps at most `capacity` LEDs.
  Event read(uint16_t& available, uint16_t capacity);

  // Drops the message that is under way.
  void reset() { state = State::Searching; }

  bool inMessage() const { return state != State::Searching; }
  bool inFrame() const { return state >= State::Pixels; }

  // The frame under way, or the one just reported.
  const Picture& picture() const { return frame; }
  // While in a frame: the end of what has arrived of its picture.
  const uint8_t* keptUntil() const {
    return state == State::Pixels ? inbox.position() : frame.end();
  }
  const CommandLine& command() const { return line; }

 private:
  enum class State : uint8_t {
    Searching,
    Command,
    SecondLetter,
    ThirdLetter,
    Count,
    Pixels,
    Surplus,
    Calibration,
    Checksum,
  };
  enum class Format : uint8_t { Ada, Awa, CalibratedAwa, DeepAwa };

  Event take(uint8_t byte);
  void search(uint8_t byte);
  Event takeCommand(uint8_t byte);
  Event takeCount(uint8_t byte);
  Event takeTrailer(uint8_t byte);
  void startFrame(uint16_t capacity);
  Event takePixels(const uint8_t* bytes, uint8_t length);
  void enter(State next) {
    state = next;
    place = 0;
  }

  State state = State::Searching;
  Format format = Format::Ada;
  // How far the count, the calibration or the checksum has come.
  uint8_t place = 0;
  uint8_t count[3] = {};
  // Colour bytes yet to come in this state, and those for which the strip has no LEDs.
  uint32_t remaining = 0, surplus = 0;
  AwaChecksum checksum;
  Picture frame = {};
  CommandLine line;
};

}  // namespace glowline
