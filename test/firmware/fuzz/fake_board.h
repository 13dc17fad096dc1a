// The world around the portable core, on the host.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

using Bytes = std::vector<uint8_t>;

struct FakeBoard {
  struct Arrival {
    uint64_t micros;
    uint8_t byte;
  };
  struct Refresh {
    bool hasScene;
    Bytes bytes;
  };

  uint64_t micros = 0;
  std::deque<Arrival> wire;
  std::vector<Refresh> refreshes;
  Bytes storage;
  unsigned storageWrites = 0;
};

extern FakeBoard fake;
