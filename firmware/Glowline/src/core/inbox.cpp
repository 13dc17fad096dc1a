#include "inbox.h"

namespace glowline {

Inbox inbox;

void Inbox::discardFrom(const uint8_t* start) {
  if (start == cursor) return;
  const uint8_t* from = cursor;
  uint8_t* to = cursor = bytes + (start - bytes);
  // Bytes keep arriving meanwhile, but slower than they are moved.
  for (;; from = after(from, 1), to = after(to, 1)) {
    board::InterruptLock lock;
    if (from == head) {
      head = to;
      return;
    }
    *to = *from;
  }
}

}  // namespace glowline
