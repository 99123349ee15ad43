/* What run and debug share: naming, changing and showing a processor's state. */
#ifndef CLI_MACHINE_H
#define CLI_MACHINE_H

#include "program.h"

struct machine {
    const struct program *program;
    idea_cpu *cpu;
    char problem[160]; /* why the last call returned false */
};

idea_cpu_state machine_state(const struct machine *machine);

/* The instruction word at an address as it is now, and its text unless that is NULL. */
uint32_t machine_instruction(const struct machine *machine, size_t address, char *text);

bool machine_complain(struct machine *machine, const char *format, ...) PRINTF_LIKE(2);

/*
 * A sum or difference of numbers, labels, constants, $registers, $pc, $cycles and *ADDRESS, which
 * is a word of data memory. *text moves past it.
 */
bool machine_evaluate(struct machine *machine, const char **text, int64_t *value);

/* Whether only blanks are left. */
bool machine_at_end(struct machine *machine, const char *text);

/* False if `text` starts with a label of the other memory. */
bool machine_starts_in(struct machine *machine, const char *text, idea_section wanted);

/* An expression that is all of `text`, and an address in that memory. */
bool machine_address(struct machine *machine, const char *text, idea_section section,
                     uint16_t *address);

/* Carries out "$REGISTER=VALUE" or "ADDRESS=VALUE,VALUE,...". */
bool machine_assign(struct machine *machine, const char *text);

/* An entry point by its job's name, or any address in the program. */
bool machine_code_address(struct machine *machine, const char *text, uint16_t *address);

void machine_print_registers(const struct machine *machine, FILE *stream);

/* `format` is x, d or u. The words must exist. */
void machine_print_memory(const struct machine *machine, FILE *stream, size_t address, size_t count,
                          char format);

#endif
