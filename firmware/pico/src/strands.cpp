// A whole refresh in the form that the pins need could take 128 KB. So it is made a few rows at
// a time, a row being the nth LED of every strand: while DMA feeds one chunk of rows to the PIO,
// its interrupt makes the next. The PIO's queue lasts 35 us, which is how late that may start.
#include "strands.h"

#include <hardware/dma.h>
#include <hardware/irq.h>
#include <hardware/pio.h>

#include "core/bytes.h"
#include "refresh.h"

namespace glowline {
namespace strands {
namespace {

constexpr unsigned FIRST_PIN = 2;
constexpr unsigned MACHINE = 0, DMA_CHANNEL = 0;
// Below USB, above the timer.
constexpr uint8_t INTERRUPT_PRIORITY = 0x40;

// A tick of the PIO is 104 ns, and a bit has 12: high for 3 if it is a zero, for 7 if it is a one.
constexpr unsigned CLOCK_DIVIDER = 13;
static_assert(SYS_CLK_HZ == 125000000);
constexpr uint32_t BIT_NANOS = 1248;
// Just over the 300 us that make the most patient LEDs show what they were sent.
constexpr unsigned PAUSE_BITS = 244;
constexpr uint32_t SLOWEST_DITHER_HZ = 30;

struct Transfer {
  const uint32_t* words;
  unsigned count;
};

// A row for no pins, so that the PIO times the pause as well.
const uint32_t PAUSE[1 + PAUSE_BITS / 4] = {rowHeader(0, PAUSE_BITS)};

Image images[2];
// The refreshes use one image, and the other is the draft.
unsigned live;
volatile bool submitted, running;

Refresh refresh;
uint32_t chunks[2][Refresh::CHUNK_WORDS];
unsigned lastChunk;
bool pauseIsDue;
Transfer prepared;

Transfer prepare() {
  if (refresh.isOver()) {
    if (pauseIsDue) {
      pauseIsDue = false;
      return {PAUSE, count_of(PAUSE)};
    }
    if (submitted) {
      live ^= 1;
      refresh.moveTo(images[live]);
      submitted = false;
    } else if (refresh.isStill()) {
      return {};
    }
    refresh.start();
    pauseIsDue = true;
  }
  uint32_t* const chunk = chunks[lastChunk ^= 1];
  return {chunk, refresh.fill(chunk)};
}

void onTransferDone() {
  dma_hw->intf0 = 0;
  dma_channel_acknowledge_irq0(DMA_CHANNEL);
  if (prepared.count == 0) prepared = prepare();
  running = prepared.count > 0;
  if (!running) return;
  dma_channel_transfer_from_buffer_now(DMA_CHANNEL, prepared.words, prepared.count);
  prepared = prepare();
}

// It reads rows: a header, then a byte for each bit's time, with a bit for each pin.
void startPio() {
  constexpr unsigned BIT = 2, LAST = 5, AGAIN = 6;
  const uint16_t program[] = {
      uint16_t(pio_encode_out(pio_y, 8)),
      uint16_t(pio_encode_out(pio_x, 24)),
      uint16_t(pio_encode_mov(pio_pins, pio_y) | pio_encode_delay(2)),  // BIT
      uint16_t(pio_encode_out(pio_pins, 8) | pio_encode_delay(3)),
      uint16_t(pio_encode_mov(pio_pins, pio_null) | pio_encode_delay(1)),
      uint16_t(pio_encode_jmp_x_dec(AGAIN)),                // LAST
      uint16_t(pio_encode_jmp(BIT) | pio_encode_delay(1)),  // AGAIN: as long as reading a header
  };
  for (unsigned i = 0; i < count_of(program); i++) pio0->instr_mem[i] = program[i];

  pio_sm_config config = pio_get_default_sm_config();
  sm_config_set_wrap(&config, 0, LAST);
  sm_config_set_out_pins(&config, FIRST_PIN, STRANDS);
  sm_config_set_out_shift(&config, false, true, 32);
  sm_config_set_fifo_join(&config, PIO_FIFO_JOIN_TX);
  sm_config_set_clkdiv_int_frac8(&config, CLOCK_DIVIDER, 0);
  pio_sm_set_consecutive_pindirs(pio0, MACHINE, FIRST_PIN, STRANDS, true);
  for (unsigned strand = 0; strand < STRANDS; strand++) pio_gpio_init(pio0, FIRST_PIN + strand);
  pio_sm_init(pio0, MACHINE, 0, &config);
  pio_sm_set_enabled(pio0, MACHINE, true);
}

}  // namespace

unsigned Layout::longest() const {
  uint16_t result = 0;
  for (uint16_t length : lengths) result = most(result, length);
  return result;
}

uint32_t Layout::refreshMicros() const {
  return ((longest() * channels * 8 + PAUSE_BITS) * BIT_NANOS + 999) / 1000;
}

unsigned Layout::ditherBits() const {
  const uint32_t refreshesPerPattern = 1000000 / SLOWEST_DITHER_HZ / refreshMicros();
  unsigned bits = 0;
  while (bits < 8 && (2u << bits) <= refreshesPerPattern) bits++;
  return bits;
}

void begin() {
  startPio();
  dma_channel_config config = dma_channel_get_default_config(DMA_CHANNEL);
  channel_config_set_dreq(&config, pio_get_dreq(pio0, MACHINE, true));
  dma_channel_configure(DMA_CHANNEL, &config, &pio0->txf[MACHINE], nullptr, 0, false);
  dma_channel_set_irq0_enabled(DMA_CHANNEL, true);
  irq_set_exclusive_handler(DMA_IRQ_0, onTransferDone);
  irq_set_priority(DMA_IRQ_0, INTERRUPT_PRIORITY);
  irq_set_enabled(DMA_IRQ_0, true);
}

bool isReady() { return !submitted; }

Image& draft() { return images[live ^ 1]; }

void submit() {
  board::InterruptLock lock;
  submitted = true;
  if (!running) dma_hw->intf0 = 1u << DMA_CHANNEL;
}

}  // namespace strands
}  // namespace glowline
