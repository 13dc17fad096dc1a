#include "parser.h"

namespace glowline {
namespace {

// Every colour byte passes through one of these two. Not inlined, they have registers enough.
__attribute__((noinline)) uint16_t sumOf(const uint8_t* bytes, uint8_t length) {
  uint16_t sum = 0;
  do sum += *bytes++;
  while (--length);
  return sum;
}

__attribute__((noinline)) uint16_t sumOf(const uint8_t* bytes, uint8_t length,
                                         AwaChecksum& checksum) {
  uint16_t sum = 0;
  AwaChecksum running = checksum;
  do {
    const uint8_t byte = *bytes++;
    sum += byte;
    running.add(byte);
  } while (--length);
  running.reduce();
  checksum = running;
  return sum;
}

}  // namespace

Parser::Event Parser::read(uint16_t& available, uint16_t capacity) {
  const uint8_t* const bytes = inbox.position();
  // Runs of up to 255 bytes keep the loops' counters and sums small.
  const uint8_t run = least(least(available, inbox.untilWrap()), 255);
  const State before = state;
  Event event = Event::None;
  uint8_t used = 0;

  if (state == State::Pixels || state == State::Surplus) {
    used = remaining < run ? remaining : run;
    event = takePixels(bytes, used);
  } else {
    do {
      // Noise must be passed over faster than it can arrive.
      const uint8_t byte = bytes[used++];
      const bool isNoise = state == State::Searching && byte != 'A' && byte != CommandLine::START;
      if (!isNoise) event = take(byte);
    } while (used < run && event == Event::None && state != State::Pixels);
  }
  inbox.skip(used);
  available -= used;
  if (state == State::Pixels && before != State::Pixels) startFrame(capacity);
  return event;
}

Parser::Event Parser::take(uint8_t byte) {
  switch (state) {
    case State::Searching:
      search(byte);
      return Event::None;
    case State::Command:
      return takeCommand(byte);
    case State::SecondLetter:
      format = byte == 'd' ? Format::Ada : Format::Awa;
      if (byte == 'd' || byte == 'w') state = State::ThirdLetter;
      else search(byte);
      return Event::None;
    case State::ThirdLetter:
      if (byte == 'A' && format == Format::Awa) format = Format::CalibratedAwa;
      if (board::FEATURES & DEEP_FRAMES && byte == '2' && format == Format::Awa) {
        format = Format::DeepAwa;
      }
      if (byte == 'a' || format >= Format::CalibratedAwa) enter(State::Count);
      else search(byte);
      return Event::None;
    case State::Count:
      return takeCount(byte);
    default:
      return takeTrailer(byte);
  }
}

// The byte that ends a false start may itself begin a message, as in "AAda".
void Parser::search(uint8_t byte) {
  state = State::Searching;
  if (byte == 'A') state = State::SecondLetter;
  if (byte == CommandLine::START) {
    state = State::Command;
    line.clear();
  }
}

Parser::Event Parser::takeCommand(uint8_t byte) {
  if (line.add(byte)) return Event::None;
  search(byte);
  if (byte != CommandLine::END) return Event::None;
  return line.isValid() ? Event::Command : Event::Rejected;
}

Parser::Event Parser::takeCount(uint8_t byte) {
  count[place++] = byte;
  if (place < sizeof count) return Event::None;
  if ((count[0] ^ count[1] ^ 0x55) == count[2]) {
    state = State::Pixels;
    return Event::None;
  }
  // A true header may have begun inside the false one, as in "AdaAda" or "AwAda".
  state = format == Format::CalibratedAwa ? State::SecondLetter : State::Searching;
  const uint8_t again[] = {count[0], count[1], count[2]};
  for (uint8_t each : again) take(each);
  return Event::Rejected;
}

void Parser::startFrame(uint16_t capacity) {
  const uint16_t lastLed = get16(count);
  const uint16_t leds = least(lastLed, capacity - 1) + 1;
  frame = {inbox.position(), leds, 0, Calibration::none(), format == Format::DeepAwa};
  remaining = leds * frame.pixelBytes();
  surplus = uint32_t(lastLed - (leds - 1)) * frame.pixelBytes();
  checksum = AwaChecksum();
}

Parser::Event Parser::takePixels(const uint8_t* bytes, uint8_t length) {
  const bool isChecked = format != Format::Ada;
  const uint16_t sum = isChecked ? sumOf(bytes, length, checksum) : sumOf(bytes, length);
  if (state == State::Pixels) frame.sum += sum;

  remaining -= length;
  if (remaining > 0) return Event::None;
  if (state == State::Pixels && surplus > 0) {
    state = State::Surplus;
    remaining = surplus;
  } else if (!isChecked) {
    state = State::Searching;
    return Event::Frame;
  } else {
    enter(format == Format::CalibratedAwa ? State::Calibration : State::Checksum);
  }
  return Event::None;
}

Parser::Event Parser::takeTrailer(uint8_t byte) {
  if (state == State::Calibration) {
    checksum.add(byte);
    if (place == 0) frame.calibration.limit = byte;
    else frame.calibration.white.channels[place - 1] = byte;
    if (++place == 4) enter(State::Checksum);
    return Event::None;
  }
  if (byte != checksum.expected(place)) {
    search(byte);
    return Event::Rejected;
  }
  if (++place < 3) return Event::None;
  state = State::Searching;
  return Event::Frame;
}

}  // namespace glowline
