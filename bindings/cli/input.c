/* Reads without stdio, whose buffers would keep copies of keys and plaintext. */
#include "input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

struct input input_open(const char *path)
{
    if (path == NULL || strcmp(path, "-") == 0) {
        return (struct input){STDIN_FILENO, "standard input"};
    }
    struct input input = {open(path, O_RDONLY), path};
    require_ok(input.file < 0 ? IDEA_ERR_FILE : IDEA_OK, path);
    return input;
}

void input_close(struct input input)
{
    if (input.file != STDIN_FILENO) {
        close(input.file);
    }
}

size_t input_read(struct input input, uint8_t *bytes, size_t size)
{
    ssize_t got;
    do {
        got = read(input.file, bytes, size);
    } while (got < 0 && errno == EINTR);
    require_ok(got < 0 ? IDEA_ERR_FILE : IDEA_OK, input.name);
    return (size_t)got;
}

size_t input_fill(struct input input, uint8_t *bytes, size_t size)
{
    size_t filled = 0;
    for (size_t got = 1; got != 0 && filled < size; filled += got) {
        got = input_read(input, bytes + filled, size - filled);
    }
    return filled;
}
