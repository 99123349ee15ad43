/* Byte offsets in a version 1 image, for its reader and its writer. */
#ifndef ASIP_IMAGE_FORMAT_H
#define ASIP_IMAGE_FORMAT_H

#include "image/envelope.h"

enum {
    TARGET_AT = ENVELOPE_HEAD_BYTES,
    START_AT = 18,
    ENTRY_MASK_AT = 20,
    ENTRIES_AT = 22,
    KEY_ADDRESS_AT = 30,
    BLOCK_ADDRESS_AT = 32,
    BATCH_ADDRESS_AT = 34,
    BATCH_BLOCKS_AT = 36,
    MEMORY_WORDS_AT = 38,
    CODE_WORDS_AT = 42,
    DATA_WORDS_AT = 46,
    CODE_AT = 50
};

/* After the code and the data come a count, that many records, and the names. */
enum {
    SYMBOL_COUNT_BYTES = 4,
    SYMBOL_SECTION_AT = 0,
    SYMBOL_ADDRESS_AT = 2,
    SYMBOL_NAME_AT = 4,
    SYMBOL_BYTES = 8
};

extern const struct envelope asip_image_envelope;

#endif
