// The command set of docs/firmware-protocol.md.
#pragma once

#include "command_line.h"
#include "display.h"

namespace glowline {

struct Counters {
  uint32_t shown, skipped, rejected, stalled, overflows;
};

// Carries a command out, and replies.
void runCommand(const CommandLine& command, Storage& storage, Display& display,
                const Counters& counters);

}  // namespace glowline
