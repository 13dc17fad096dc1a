// Build options. Each can also be given to the compiler, as in -DLED_COUNT=100.
#pragma once

// The pin of a WS2812 or SK6812 strip.
#ifndef DATA_PIN
#if defined(ESP32) || defined(ESP8266)
// Their GPIO 6 belongs to the flash memory.
#define DATA_PIN 4
#else
#define DATA_PIN 6
#endif
#endif

// 1: drive the strip through Adafruit_NeoPixel, as boards without a driver of ours always do.
#ifndef USE_NEOPIXEL
#define USE_NEOPIXEL 0
#endif

// The most LEDs with Adafruit_NeoPixel. Each takes up to 10 bytes of RAM.
#ifndef NEOPIXEL_MAX_LEDS
#define NEOPIXEL_MAX_LEDS 1000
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
