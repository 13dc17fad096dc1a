// The one large buffer: a ring of the bytes received, in which pictures stay where they landed.
//
//   floor                                         cursor     head
//     | last picture | .. | frame being parsed | .. | unread | free ...
//
// An Uno has no room for two frames. So while a picture goes out to the strip, the next frame
// arrives over those of its bytes that have already left (see Intake).
#pragma once

#include <string.h>

#include "../board.h"

namespace glowline {

class Inbox {
 public:
  static constexpr uint16_t SIZE = board::INBOX_BYTES;
  // The last picture is given up before the free space falls below this.
  static constexpr uint8_t RESERVE = 64;
  // The most bytes of a pixel that can lie beyond the wrap.
  static constexpr uint8_t OVERHANG = board::FEATURES & DEEP_FRAMES ? 5 : 2;

  void begin() { floor = head = cursor = bytes; }

  // May be called from an interrupt.
  ALWAYS_INLINE void put(uint8_t byte) {
    if (overflowed) return;
    uint8_t* const at = head;
    uint8_t* const next = after(at, 1);
    *at = byte;
    if (next == floor) overflowed = true;
    else head = next;
  }

  // For a port that makes its host wait until there is `room`. May be called from an interrupt.
  void put(const uint8_t* from, uint16_t count) {
    const uint16_t untilEnd = bytes + SIZE - head;
    memcpy(head, from, count < untilEnd ? count : untilEnd);
    if (count > untilEnd) memcpy(bytes, from + untilEnd, count - untilEnd);
    head = after(head, count);
  }

  // Bytes were lost behind the unread ones. Until `resume`, all further ones are dropped too.
  ALWAYS_INLINE void markOverflow() { overflowed = true; }
  bool hasOverflowed() const { return overflowed; }
  void resume() { overflowed = false; }

  uint16_t unread() const { return distance(cursor, loadHead()); }
  uint16_t room() const { return SIZE - 1 - distance(floor, loadHead()); }
  // A backlog takes time to parse, during which more arrives.
  bool isCramped() const { return room() < RESERVE + unread() / 2; }

  const uint8_t* position() const { return cursor; }
  // How many bytes follow `position` before the ring wraps.
  uint16_t untilWrap() const { return bytes + SIZE - cursor; }
  void skip(uint16_t count) { cursor = after(cursor, count); }

  // Protects the bytes from `start` on, and frees those before it.
  void keepFrom(const uint8_t* start) {
    board::InterruptLock lock;
    floor = start;
  }
  bool keeps(const uint8_t* start) const { return floor == start; }

  // Frees what was read from `start` on, by moving the unread bytes back to there.
  void discardFrom(const uint8_t* start);

  // Repeats the first bytes behind the last, so that no pixel is split by the wrap.
  void joinEnds() { memcpy(bytes + SIZE, bytes, OVERHANG); }

  template <class Byte>
  ALWAYS_INLINE Byte* after(Byte* at, uint16_t count) const {
    return at >= bytes + SIZE - count ? at - (SIZE - count) : at + count;
  }

  uint8_t bytes[SIZE + OVERHANG];
  // Public for the assembly that does the work of `put` in an interrupt.
  const uint8_t* floor;
  uint8_t* volatile head;
  volatile bool overflowed;

 private:
  friend class Intake;

  static uint16_t distance(const uint8_t* from, const uint8_t* to) {
    return to >= from ? to - from : SIZE - (from - to);
  }

  ALWAYS_INLINE uint8_t* loadHead() const {
    board::InterruptLock lock;
    return head;
  }

  uint8_t* cursor;
};

extern Inbox inbox;

}  // namespace glowline
