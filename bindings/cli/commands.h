/* The subcommands. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "options.h"

extern const struct command encrypt_command;
extern const struct command decrypt_command;
extern const struct command keygen_command;
extern const struct command selftest_command;
extern const struct command asm_command;
extern const struct command disasm_command;
extern const struct command translate_command;
extern const struct command run_command;
extern const struct command debug_command;
extern const struct command check_command;
extern const struct command bench_command;
extern const struct command compare_command;

#endif
