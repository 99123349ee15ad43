/*
 * An output that appears whole or not at all. A file is written beside its target and renamed on
 * success; a failure or a signal removes it. A device or a pipe is written straight.
 */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "report.h"

struct output {
    FILE *file;
    const char *name;
    char *target; /* after symbolic links; NULL when written straight */
    char *temporary;
    struct output *next;
};

/* NULL or "-" is standard output. These three fail the program on any error. */
struct output *output_open(const char *path);
void output_write(struct output *output, const void *bytes, size_t size);
void output_commit(struct output *output);

/* All three at once. */
void output_whole(const char *path, const void *bytes, size_t size);

/* Fails if bytes that are not text would land on a terminal. */
void output_refuse_terminal(const struct output *output, const char *what);

#endif
