/* The check command: each entry point's constant-time verdict, then the known-answer test. */
#include <inttypes.h>
#include <stdlib.h>

#include "commands.h"
#include "cores.h"
#include "program.h"

static void print_words(const char *secret, unsigned mask, unsigned all)
{
    if (mask == all) {
        printf("the %s (every word)", secret);
        return;
    }
    printf("the %s (word%s", secret, (mask & (mask - 1)) != 0 ? "s" : "");
    for (unsigned word = 0; mask >> word != 0; word++) {
        if (mask >> word & 1) {
            printf(" %u%s", word, mask >> word == 1 ? ")" : ",");
        }
    }
}

static void print_reason(const idea_analysis *analysis)
{
    static const char *const leaks[] = {[IDEA_VERDICT_SECRET_BRANCH] = "branch",
                                        [IDEA_VERDICT_SECRET_ADDRESS] = "address",
                                        [IDEA_VERDICT_SECRET_DIVISION] = "division"};
    if (analysis->verdict == IDEA_VERDICT_STALE_READ) {
        printf("this reads data word %u, which an earlier block job may have left",
               analysis->address);
    } else if (analysis->verdict == IDEA_VERDICT_FAULT) {
        printf("the job stops here with %s", idea_stop_name(analysis->stop));
    } else if (analysis->verdict == IDEA_VERDICT_TOO_LONG) {
        printf("here the trace passes the limit of 65535 values");
    } else {
        printf("this %s depends on ", leaks[analysis->verdict]);
        if (analysis->key_words != 0) {
            print_words("key", analysis->key_words, 0xFF);
        }
        if (analysis->block_words != 0) {
            printf("%s", analysis->key_words != 0 ? " and " : "");
            print_words("block", analysis->block_words, 0xF);
        }
    }
    putchar('\n');
}

static void print_objection(const struct program *program, const idea_analysis *analysis)
{
    idea_source_line line;
    if (!program_line(program, analysis->pc, &line)) {
        struct place place = program_place(program, analysis->pc);
        printf("%s: pc %u%s%s: ", program->name, analysis->pc, place.text[0] == '\0' ? "" : ", ",
               place.text);
        print_reason(analysis);
        return;
    }
    printf("%s:%u: ", line.file, line.line);
    print_reason(analysis);
    program_print_line(program, stdout, line.file, line.line);
    if (line.main_line != line.line) {
        printf("%s:%u: reached from here\n", program->name, line.main_line);
        program_print_line(program, stdout, NULL, line.main_line);
    }
}

static bool check_entries(const struct program *program)
{
    bool proved = true;
    for (idea_entry entry = 0; idea_entry_name(entry) != NULL; entry++) {
        idea_analysis analysis = {.size = sizeof analysis};
        idea_status status = idea_firmware_analyse(program->firmware, entry, &analysis);
        if (status == IDEA_ERR_RANGE) {
            continue;
        }
        if (status == IDEA_ERR_UNSUPPORTED) {
            puts("not proved: there is no analysis for the reconstructed multi-cycle machine");
            return false;
        }
        require_ok(status, program->name);

        printf("%-13s %s", idea_entry_name(entry), idea_verdict_name(analysis.verdict));
        if (analysis.verdict == IDEA_VERDICT_CONSTANT_TIME) {
            printf(", %" PRIu64 " cycles", analysis.cycles);
            if (entry == IDEA_ENTRY_BATCH) {
                printf(" for %u blocks, %.2f each", program->info.batch_blocks,
                       (double)analysis.cycles / program->info.batch_blocks);
            }
            putchar('\n');
        } else if (analysis.verdict == IDEA_VERDICT_UNKNOWN) {
            puts(": it rests on another job, which has no trace");
        } else {
            putchar('\n');
            print_objection(program, &analysis);
        }
        proved &= analysis.verdict == IDEA_VERDICT_CONSTANT_TIME;
    }
    return proved;
}

static bool check_known_answer(const struct program *program)
{
    idea_core *core = open_core(NULL, IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);
    bool passed = idea_core_load_firmware(core, program->firmware) == IDEA_OK;
    printf("%-13s %s%s\n", "known answer", passed ? "passed" : "failed ", idea_core_error(core));
    idea_core_destroy(core);
    return passed;
}

static int run(const struct arguments *arguments)
{
    struct program program = program_open(arguments->file);
    bool good = check_entries(&program);
    if (option(arguments, "no-known-answer") == NULL) {
        good &= check_known_answer(&program);
    }
    puts("The proof covers cycles and addresses on this core, not power and not the host.");
    program_close(&program);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}

static const struct option_spec options[] = {
    {"no-known-answer", NULL, "for a cipher that is not meant to be IDEA", 0, false},
    {0},
};

const struct command check_command = {
    "check", true, "Prove firmware constant-time, and test that it is IDEA", options, run};
