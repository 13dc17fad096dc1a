// The inbox's writing end while a picture goes out with interrupts off. It lives in registers,
// and gains the room of each pixel that has left.
#pragma once

#include "inbox.h"

namespace glowline {

class Intake {
 public:
  // More than can arrive during the slowest pixel, since room is checked only once for each.
  static constexpr int16_t MARGIN = 16;

  ALWAYS_INLINE Intake()
      : head(inbox.head), room(inbox.room()), open(inbox.overflowed || room < MARGIN ? 0 : 0xff) {}

  ALWAYS_INLINE void put(uint8_t byte) {
    *head = byte;
    head = inbox.after(head, 1);
    room--;
    quietLeds = 0;
  }

  ALWAYS_INLINE void pixelFreed() { room += 3; }

  ALWAYS_INLINE void checkRoom() {
    if (room < MARGIN) open = 0;
  }

  ALWAYS_INLINE void countPixel() {
    checkRoom();
    quietLeds++;
  }

  // Hands back to the inbox, which lets go of the picture if that is overwritten or soon will be.
  // Gives the milliseconds since the last byte, at about 32 LEDs to each.
  ALWAYS_INLINE uint8_t finish(uint16_t pictureLeds) {
    const uint16_t arrived = Inbox::distance(inbox.head, head);
    if (inbox.room() < arrived + Inbox::RESERVE) {
      inbox.floor = inbox.after(inbox.floor, pictureLeds * 3);
    }
    inbox.head = head;
    if (!open) inbox.overflowed = true;
    return quietLeds / 32;
  }

  // Public for the assembly that does the work of `put` between two edges of a bit.
  uint8_t* head;
  int16_t room;
  // A mask: 0xff while bytes may be put, or else 0.
  uint8_t open;
  uint16_t quietLeds = 0;
};

}  // namespace glowline
