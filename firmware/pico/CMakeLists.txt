# Run by scripts/pico-firmware.ts, which also packs the result as a UF2.
cmake_minimum_required(VERSION 3.13)

set(PICO_SDK_PATH ${CMAKE_CURRENT_LIST_DIR}/node_modules/@xpack-3rd-party/raspberrypi-pico-sdk)
set(PICO_BOARD pico)
set(PICO_NO_PICOTOOL 1)
# The slowest, plainest way to read flash, which suits any RP2040 board. The code runs from RAM.
set(PICO_DEFAULT_BOOT_STAGE2 boot2_generic_03h)
set(CMAKE_BUILD_TYPE Release)
set(CMAKE_CXX_STANDARD 17)
# Nothing is taken from the C++ library, so that its huge package need not be installed.
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)

project(glowline C CXX ASM)
add_compile_definitions(PICO_FLASH_SPI_CLKDIV=4 PICO_XOSC_STARTUP_DELAY_MULTIPLIER=64)
pico_sdk_init()

set(SKETCH ${CMAKE_CURRENT_LIST_DIR}/../Glowline/src)
file(GLOB_RECURSE SOURCES src/*.cpp ${SKETCH}/core/*.cpp)
set_source_files_properties(${SOURCES} PROPERTIES COMPILE_OPTIONS "-O2;-Wall;-Wextra;-Werror")

add_executable(glowline ${SOURCES})
set_target_properties(glowline PROPERTIES LINKER_LANGUAGE C)
target_include_directories(glowline PRIVATE src ${SKETCH})
target_compile_definitions(glowline PRIVATE
  GLOWLINE_TRAITS="traits.h"
  # It would hold the date of the build.
  PICO_NO_BINARY_INFO=1
)
target_link_libraries(glowline
  pico_runtime pico_time pico_unique_id pico_fix_rp2040_usb_device_enumeration
  hardware_dma hardware_flash hardware_pio hardware_watchdog m
)

# Interrupts can then go on while flash is being written.
pico_set_binary_type(glowline copy_to_ram)
pico_minimize_runtime(glowline INCLUDE DEFAULT_ALARM_POOL FLOAT DOUBLE)
# The boot ROM's versions would be code that the emulator, which has no ROM, never runs.
pico_set_float_implementation(glowline compiler)
pico_set_double_implementation(glowline compiler)
pico_set_bit_ops_implementation(glowline compiler)
pico_set_mem_ops_implementation(glowline compiler)
pico_add_bin_output(glowline)
