// Build options. Each can also be given to the compiler, as in -DLED_COUNT=100.
#pragma once

// The pin of a WS2812 or SK6812 strip.
#ifndef DATA_PIN
#define DATA_PIN 6
#endif

// The rest hold only until a host stores other settings.

// 0: as many as each frame has.
#ifndef LED_COUNT
#define LED_COUNT 0
#endif

#ifndef BAUD_RATE
#define BAUD_RATE 115200
#endif

// Ws2812, Sk6812, Ws2801 or Apa102.
#ifndef STRIP_TYPE
#define STRIP_TYPE Ws2812
#endif

// Rgb, Rbg, Grb, Gbr, Brg or Bgr.
#ifndef COLOR_ORDER
#define COLOR_ORDER Grb
#endif

// 1: show red, green and blue at start.
#ifndef WIRING_TEST
#define WIRING_TEST 0
#endif
