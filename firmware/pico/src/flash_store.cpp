// Flash is erased a sector at a time. So the storage is cut into pages of one sector, and each
// page has two sectors, which it is written to in turn. The older copy is the one that is erased,
// and a copy counts only if its CRC holds: after a power cut a page is either old or new.
#include "flash_store.h"

#include <hardware/flash.h>
#include <stddef.h>
#include <string.h>

#include "board.h"
#include "core/bytes.h"

namespace glowline {
namespace board {
namespace {

// Far behind the image, so that loading a new one keeps the settings.
constexpr uint32_t FLASH_OFFSET = 512 * 1024;
// "Gl", and the format's version.
constexpr uint32_t SIGNATURE = 0x476c0001;

struct Page {
  uint8_t bytes[FLASH_SECTOR_SIZE - 8];
  // These are programmed last.
  uint32_t signature;
  // Counts the writes, and wraps. Its lowest bit is the copy that the page belongs in.
  uint16_t sequence;
  uint16_t crc;

  uint16_t dueCrc() const {
    const uint8_t* const all = reinterpret_cast<const uint8_t*>(this);
    Crc due;
    for (size_t i = 0; i < offsetof(Page, crc); i++) due.add(all[i]);
    return due.value;
  }
  bool isWhole() const { return signature == SIGNATURE && crc == dueCrc(); }
};

constexpr unsigned PAGE_BYTES = sizeof Page::bytes;
constexpr unsigned PAGES = STORAGE_BYTES / PAGE_BYTES;
static_assert(sizeof(Page) == FLASH_SECTOR_SIZE && PAGES * PAGE_BYTES == STORAGE_BYTES);

Page pages[PAGES];
bool changed[PAGES];

uint32_t offsetOf(unsigned page, unsigned copy) {
  return FLASH_OFFSET + (2 * page + copy) * FLASH_SECTOR_SIZE;
}

const Page& inFlash(unsigned page, unsigned copy) {
  return *reinterpret_cast<const Page*>(XIP_BASE + offsetOf(page, copy));
}

void load(unsigned page) {
  const Page &first = inFlash(page, 0), &second = inFlash(page, 1);
  const bool secondIsNewer = second.sequence == uint16_t(first.sequence + 1);
  const Page &newer = secondIsNewer ? second : first, &older = secondIsNewer ? first : second;
  if (newer.isWhole()) pages[page] = newer;
  else if (older.isWhole()) pages[page] = older;
  else memset(&pages[page], 0xff, sizeof(Page));
  changed[page] = false;
}

// Interrupts stay on, since nothing that they run or read is in flash.
void save(unsigned index) {
  Page& page = pages[index];
  page.signature = SIGNATURE;
  page.sequence++;
  page.crc = page.dueCrc();
  const uint32_t offset = offsetOf(index, page.sequence & 1);
  flash_range_erase(offset, sizeof page);
  flash_range_program(offset, reinterpret_cast<const uint8_t*>(&page), sizeof page);
  // If the flash is worn out, the core finds the old bytes when it reads its own back.
  load(index);
}

}  // namespace

void loadFlashStore() {
  for (unsigned page = 0; page < PAGES; page++) load(page);
}

uint8_t readStorage(uint16_t address) {
  return pages[address / PAGE_BYTES].bytes[address % PAGE_BYTES];
}

void writeStorage(uint16_t address, uint8_t value) {
  pages[address / PAGE_BYTES].bytes[address % PAGE_BYTES] = value;
  changed[address / PAGE_BYTES] = true;
}

// The first page goes last, because it has the header that vouches for the scene in the others.
void flushStorage() {
  for (unsigned page = PAGES; page--;) {
    if (changed[page]) save(page);
  }
}

}  // namespace board
}  // namespace glowline
