#include "commands.h"

#include <string.h>

namespace glowline {
namespace {

constexpr uint8_t PROTOCOL_VERSION = 1;
constexpr uint8_t VERSION_MAJOR = 1, VERSION_MINOR = 1, VERSION_PATCH = 0;
constexpr uint8_t REPLY_FLAG = 0x80;

enum Code : uint8_t {
  IDENTIFY = 1,
  COUNTERS,
  SET_SETTINGS,
  WRITE_SCENE,
  COMMIT_SCENE,
  IDLE_NOW,
  HOLD,
  ENTER_BOOT_LOADER,
};
constexpr uint8_t LAST_CODE = board::FEATURES & BOOT_LOADER ? ENTER_BOOT_LOADER : HOLD;

bool hasRightLength(const CommandLine& command) {
  const uint8_t count = command.argumentCount();
  if (command.code() == SET_SETTINGS) {
    return count == Settings::BYTES || count == Settings::COMMON_BYTES;
  }
  if (command.code() == WRITE_SCENE) return count > 2 && count % 3 == 2;
  return count == (command.code() == COMMIT_SCENE ? 4 : 0);
}

Status setSettings(const uint8_t* encoded, Storage& storage, Display& display) {
  if (storage.holds(encoded)) return Status::Done;
  const Status status = storage.saveSettings(encoded);
  if (status == Status::Done) display.restyle();
  return status;
}

// For a host that does not know of the board's own settings, which stay as they are.
Status setCommonSettings(const uint8_t* common, Storage& storage, Display& display) {
  uint8_t encoded[Settings::BYTES];
  storage.settings().encode(encoded);
  memcpy(encoded, common, Settings::COMMON_BYTES);
  return setSettings(encoded, storage, display);
}

Status carryOut(const CommandLine& command, Storage& storage, Display& display) {
  if (command.code() < IDENTIFY || command.code() > LAST_CODE) return Status::UnknownCode;
  if (!hasRightLength(command)) return Status::BadArguments;

  const uint8_t* const arguments = command.arguments();
  Status status = Status::Done;
  switch (command.code()) {
    case SET_SETTINGS:
      if (command.argumentCount() == Settings::BYTES || !(board::FEATURES & OWN_SETTINGS)) {
        return setSettings(arguments, storage, display);
      }
      return setCommonSettings(arguments, storage, display);
    case WRITE_SCENE:
      return storage.writeScene(get16(arguments), arguments + 2, command.argumentCount() / 3);
    case COMMIT_SCENE:
      status = storage.commitScene(get16(arguments), get16(arguments + 2));
      if (status == Status::Done) display.restyle();
      break;
    case IDLE_NOW:
      display.goIdle(board::milliseconds());
      break;
    case HOLD:
      display.hold();
      break;
    case ENTER_BOOT_LOADER:
      if (board::FEATURES & BOOT_LOADER) board::enterBootLoader();
      break;
  }
  return status;
}

void addIdentity(ReplyLine& reply, const Storage& storage) {
  reply.add8(PROTOCOL_VERSION);
  reply.add8(VERSION_MAJOR);
  reply.add8(VERSION_MINOR);
  reply.add8(VERSION_PATCH);
  reply.add8(board::ID);
  reply.add8(board::STRIP_TYPES);
  reply.add16(board::MAX_LEDS);
  reply.add16(Storage::MAX_SCENE_LEDS);
  reply.add32(board::MAX_BAUD);
  const board::Pace pace = board::pace(storage.settings());
  reply.add16(pace.frameMicros);
  reply.add8(pace.ledMicros);
  reply.add16(storage.sceneLeds());
  reply.add16(storage.sceneCrc());

  uint8_t settings[Settings::BYTES];
  storage.settings().encode(settings);
  for (uint8_t i = 0; i < Settings::COMMON_BYTES; i++) reply.add8(settings[i]);
  reply.add8(board::FEATURES);
  if (board::FEATURES & OWN_SETTINGS) board::addOwnIdentity(reply, storage.settings());
  for (uint8_t i = Settings::COMMON_BYTES; i < Settings::BYTES; i++) reply.add8(settings[i]);
}

void addCounters(ReplyLine& reply, const Counters& counters) {
  reply.add32(board::milliseconds());
  reply.add32(counters.shown);
  reply.add32(counters.skipped);
  reply.add32(counters.rejected);
  reply.add32(counters.stalled);
  reply.add32(counters.overflows);
}

}  // namespace

// Not inlined, so that its buffers do not lie on the stack while the strip is drawn.
__attribute__((noinline)) void runCommand(const CommandLine& command, Storage& storage,
                                          Display& display, const Counters& counters) {
  const Status status = carryOut(command, storage, display);
  ReplyLine reply;
  reply.add8(command.code() | REPLY_FLAG);
  reply.add8(uint8_t(status));
  if (status != Status::Done) return;
  if (command.code() == IDENTIFY) addIdentity(reply, storage);
  if (command.code() == COUNTERS) addCounters(reply, counters);
}

}  // namespace glowline
