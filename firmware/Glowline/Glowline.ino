// Glowline: shows Adalight frames on an LED strip, and is a lamp when none arrive.
//
// There is nothing to edit here. Upload it, then set the strip up from Node-RED.
// One-wire strips go on pin 6; WS2801 and APA102 go on the SPI pins.
// What a new board starts with is in src/config.h.

#include "src/core/firmware.h"

glowline::Firmware firmware;

void setup() { firmware.begin(); }

void loop() { firmware.step(); }
