// The main loop: read what has arrived, draw what is due, and otherwise sleep.
#pragma once

#include "baud_finder.h"
#include "commands.h"
#include "parser.h"

namespace glowline {

class Firmware {
 public:
  void begin();
  void step();

 private:
  // Gives whether there was anything to read.
  bool readInbox();
  void handle(Parser::Event event);
  void takeFrame();
  void takeCommand();
  void tidyInbox();
  void watchSilence();
  void followBaudRate(bool hasHeard);
  void draw();
  void greet();

  Storage storage;
  Display display{storage};
  Parser parser;
  BaudFinder baudFinder;
  Counters counters = {};
  uint32_t now = 0;
  // The low bits of the time of the last byte, or of the last greeting if that was later.
  uint16_t quietSince = 0;
  // So many unread bytes arrived during the last drawing, and `quietSince` has their time.
  uint16_t timedBytes = 0;
};

}  // namespace glowline
