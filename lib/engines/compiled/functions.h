/* Writes one program of a trace as a C function called NAME_JOB, or NAME_JOB_PATH. */
#ifndef ASIP_ENGINES_COMPILED_FUNCTIONS_H
#define ASIP_ENGINES_COMPILED_FUNCTIONS_H

#include "base/text.h"
#include "engines/path.h"
#include "trace/trace.h"

void asip_write_setup_function(struct text *text, const char *name, const char *job,
                               const struct trace_program *program);
void asip_write_word_function(struct text *text, const char *name, const char *job,
                              const struct trace_program *program);
void asip_write_vector_function(struct text *text, const char *name, const char *job,
                                const struct trace_program *program, idea_path path);

/* The blocks that one turn of the vector function takes. */
size_t asip_group_blocks(const struct trace_program *program, idea_path path);

#endif
