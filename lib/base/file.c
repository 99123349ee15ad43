/* Reads a whole file. It may be a pipe or endless, so its size is never asked for. */
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static idea_status read_to_end(struct text *contents, int file, size_t limit)
{
    for (;;) {
        char piece[8192];
        ssize_t got = read(file, piece, sizeof piece);
        if (got < 0) {
            if (errno == EINTR) {
                continue;
            }
            return IDEA_ERR_FILE;
        }
        if ((size_t)got > limit - contents->length) {
            return IDEA_ERR_LIMIT;
        }
        asip_text_append(contents, piece, (size_t)got);
        if (contents->failed) {
            return IDEA_ERR_NO_MEMORY;
        }
        if (got == 0) {
            return IDEA_OK;
        }
    }
}

idea_status asip_read_file(struct text *contents, const char *path, size_t limit)
{
    *contents = (struct text){0};
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return IDEA_ERR_FILE;
    }
    idea_status status = read_to_end(contents, file, limit);
    int cause = errno;
    close(file);
    if (status != IDEA_OK) {
        free(contents->chars);
        *contents = (struct text){0};
    }
    errno = cause;
    return status;
}
