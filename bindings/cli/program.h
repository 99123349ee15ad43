/* A FILE as the commands see it: source, an image, a snapshot, or bundled firmware. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "report.h"

struct program {
    const char *name;
    idea_assembly *assembly;
    const idea_firmware *firmware;
    idea_firmware_info info;
    const char **code_labels; /* for each address, a label that stands there, or NULL */
    idea_cpu *snapshot;       /* if the FILE was one */
};

/* A bundled name wins over a file. Prints the assembler's messages, and fails on an error. */
struct program program_open(const char *path);

/* The same for --firmware, where NULL is the default one. */
struct program program_open_firmware(const char *name);

/* Takes over an assembly that has firmware. */
struct program program_from_assembly(const char *name, idea_assembly *assembly);

void program_close(struct program *program);

/* The caller owns the result: the snapshot's processor, or one after reset. */
idea_cpu *program_take_cpu(struct program *program);

bool program_label(const struct program *program, const char *name, idea_section *section,
                   uint16_t *address);

/* Whether the address has a source line. */
bool program_line(const struct program *program, size_t address, idea_source_line *line);

/* An address as "label+3"; empty if no label comes before it. */
struct place {
    char text[80];
};

struct place program_place(const struct program *program, size_t address);

/* Prints a line of source with its number, unless it is past the end. NULL is the main file. */
bool program_print_line(const struct program *program, FILE *stream, const char *file,
                        uint32_t line);

#endif
