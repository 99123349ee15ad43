/* A source file, decoded to UTF-8 and cut into lines. */
#ifndef ASIP_ASM_SOURCE_H
#define ASIP_ASM_SOURCE_H

#include <stdint.h>

#include "base/text.h"

struct source {
    struct source *next; /* the file that was opened after this one */
    struct text text;
    uint32_t *line_starts; /* one for each line, and one past the last */
    uint32_t lines;
    char path[];
};

/* A place in a source. `line` counts from 1, and `column` in bytes from 0. */
struct location {
    const struct source *source;
    uint32_t line;
    uint32_t column;
};

/* NULL without memory. Takes UTF-8, any 8-bit code page, UTF-16 and UTF-32. */
struct source *asip_source_create(const char *path, const uint8_t *bytes, size_t size);

/* Frees `source` and those after it. */
void asip_source_destroy(struct source *source);

/* A line without its ending; empty past the last. */
const char *asip_source_line(const struct source *source, uint32_t line, size_t *length);

/* Appends text so that it is safe to show: a control or a byte that is not UTF-8 becomes '?'. */
void asip_append_printable(struct text *text, const char *chars, size_t length);

#endif
