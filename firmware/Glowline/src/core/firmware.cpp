#include "firmware.h"

namespace glowline {
namespace {

// All times are in milliseconds.
// With the clock's coarseness, a pause of 40 is always borne and one of 50 never.
constexpr uint8_t STALL_TIME = 44;
constexpr uint16_t GREETING_INTERVAL = 1000;
constexpr uint8_t SHORT_REST = 1;
constexpr uint8_t LONG_REST = 8;

}  // namespace

// Not inlined, so that its buffers do not stay on the stack for good.
__attribute__((noinline)) void Firmware::begin() {
  inbox.begin();
  board::begin();
  storage.load();
  baudFinder.use(storage.settings().baud);
  now = board::milliseconds();
  display.begin(now);
  greet();
}

void Firmware::step() {
  now = board::milliseconds();
  board::receive();
  const bool heard = readInbox();
  if (!heard) watchSilence();
  followBaudRate(heard);
  display.update(now);
  tidyInbox();

  // While drawing, the board could not tell whether a pause in a message grew into a stall.
  const bool pausing = parser.inMessage() && !heard && !display.frameWaiting();
  if (display.needsDrawing() && !pausing) {
    if (board::stripReady()) draw();
  } else if (!heard) {
    board::rest(parser.inMessage() ? SHORT_REST : LONG_REST);
  }
}

bool Firmware::readInbox() {
  // In this order: the bytes counted after the flag was seen are all that came before the loss.
  const bool overflowed = inbox.hasOverflowed();
  const uint16_t unread = inbox.unread();
  if (unread > timedBytes) quietSince = now;
  timedBytes = 0;

  for (uint16_t left = unread; left > 0;) handle(parser.read(left, storage.settings().capacity()));
  if (overflowed) {
    counters.overflows++;
    parser.reset();
    inbox.resume();
  }
  return unread > 0;
}

void Firmware::handle(Parser::Event event) {
  if (event == Parser::Event::Frame) takeFrame();
  if (event == Parser::Event::Command) takeCommand();
  if (event == Parser::Event::Rejected) counters.rejected++;
}

void Firmware::takeFrame() {
  baudFinder.confirm(now);
  if (display.frameWaiting()) counters.skipped++;
  display.accept(parser.picture(), now);
  inbox.keepFrom(display.picture().start);
}

void Firmware::takeCommand() {
  baudFinder.confirm(now);
  // A command may be slow, and may refer to the frame before it.
  if (display.frameWaiting()) {
    while (!board::stripReady()) continue;
    draw();
    timedBytes = 0;
  }
  const uint32_t baud = storage.settings().baud;
  runCommand(parser.command(), storage, display, counters);
  if (storage.settings().baud != baud) baudFinder.use(storage.settings().baud);
  now = board::milliseconds();
}

// Frees all but the last picture and the frame under way. That picture yields when room is short.
void Firmware::tidyInbox() {
  const Picture& picture = display.picture();
  if (!board::arrivesFasterThanMoved() || inbox.unread() == 0) {
    if (parser.inFrame()) inbox.discardFrom(parser.keptUntil());
    else if (picture.leds > 0) inbox.discardFrom(picture.end());
  }

  if (picture.leds > 0) {
    if (display.frameWaiting() || !inbox.isCramped()) return;
    display.forgetPicture();
  }
  inbox.keepFrom(parser.inFrame() ? parser.picture().start : inbox.position());
}

void Firmware::watchSilence() {
  const uint16_t silence = now - quietSince;
  if (silence >= STALL_TIME && parser.inMessage()) {
    counters.stalled++;
    parser.reset();
  }
  if (silence >= GREETING_INTERVAL) greet();
}

void Firmware::followBaudRate(bool hasHeard) {
  BaudFinder::Heard heard = BaudFinder::Heard::Nothing;
  if (hasHeard && parser.inFrame()) heard = BaudFinder::Heard::Frame;
  if (hasHeard && !parser.inMessage()) heard = BaudFinder::Heard::Noise;
  if (baudFinder.update(now, heard, storage.settings().baud)) parser.reset();
}

void Firmware::draw() {
  if (display.frameWaiting()) counters.shown++;
  const uint8_t silence = display.draw(now);

  const Picture& picture = display.picture();
  timedBytes = inbox.unread();
  if (picture.leds > 0 && (!inbox.keeps(picture.start) || inbox.isCramped())) {
    inbox.keepFrom(picture.end());
    display.forgetPicture();
  }
  if (timedBytes > 0) quietSince = board::milliseconds() - silence;
}

void Firmware::greet() {
  for (const char* letter = "Ada\n"; *letter; letter++) board::send(*letter);
  quietSince = now;
}

}  // namespace glowline
