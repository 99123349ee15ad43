/* Reads a whole file, up to a limit. */
#ifndef ASIP_BASE_FILE_H
#define ASIP_BASE_FILE_H

#include "base/text.h"

/*
 * The caller frees contents->chars, which is NULL after an error.
 * Errors: IDEA_ERR_FILE with errno, IDEA_ERR_LIMIT, IDEA_ERR_NO_MEMORY.
 */
idea_status asip_read_file(struct text *contents, const char *path, size_t limit);

#endif
