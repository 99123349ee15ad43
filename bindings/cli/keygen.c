/* The keygen command. */
#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands.h"

/* Returns 0, or the cause of a failure, after which no file is left. */
static int create_private_file(const char *path, const char *text, size_t length)
{
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL, 0600);
    if (file < 0) {
        return errno;
    }
    errno = ENOSPC;
    int cause = write(file, text, length) == (ssize_t)length && fsync(file) == 0 ? 0 : errno;
    cause = close(file) != 0 && cause == 0 ? errno : cause;
    if (cause != 0) {
        unlink(path);
    }
    return cause;
}

static int run(const struct arguments *arguments)
{
    const char *path = option(arguments, "output");
    size_t size = option(arguments, "iv") != NULL ? IDEA_BLOCK_BYTES : IDEA_KEY_BYTES;
    size_t length = 2 * size + 1;
    uint8_t bytes[IDEA_KEY_BYTES];
    char text[2 * IDEA_KEY_BYTES + 1];
    int cause;

    require_ok(size == IDEA_KEY_BYTES ? idea_keygen(bytes) : idea_ivgen(bytes), NULL);
    sodium_bin2hex(text, sizeof text, bytes, size);
    text[length - 1] = '\n';
    if (path == NULL || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        path = "standard output";
        errno = ENOSPC;
        cause = write(STDOUT_FILENO, text, length) == (ssize_t)length ? 0 : errno;
    } else {
        cause = create_private_file(path, text, length);
    }
    idea_wipe(bytes, sizeof bytes);
    idea_wipe(text, sizeof text);
    if (cause != 0) {
        fail("%s: %s", path,
             cause == EEXIST ? "exists already, and a key is never overwritten" : strerror(cause));
    }
    return EXIT_SUCCESS;
}

static const struct option_spec options[] = {
    {"output", "FILE", "a new file that only you can read", 'o', false},
    {"iv", NULL, "make an IV instead", 0, false},
    {0},
};

const struct command keygen_command = {"keygen", false, "Make a random key, in hex", options, run};
