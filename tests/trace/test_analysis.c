/* What tracing makes of firmware: its verdicts, its steps, or no trace and so the step engine. */
#include "base/text.h"
#include "suite.h"
#include "trace/c_writer.h"
#include "trace/graph.h"
#include "trace/trace.h"

/* The block job starts at 0, and finds word 2 of the block in $1 and word 5 of the key in $2. */
static idea_firmware *with_jobs(const char *key_job, const char *block_job)
{
    char source[512];
    snprintf(source, sizeof source,
             ".memory 32\n.key 8\n.block 0\n.entry block, 0\n.entry encrypt_key, done\n.entry "
             "decrypt_key, key\n"
             "lw $1, 2($0)\nlw $2, 13($0)\n%s\ndone: halt\nkey: lw $2, 13($0)\n%s\nhalt",
             block_job, key_job);
    return assemble(source);
}

static idea_analysis analyse(const idea_firmware *firmware, idea_entry entry)
{
    idea_analysis analysis = {.size = sizeof analysis};
    assert_ok(idea_firmware_analyse(firmware, entry, &analysis));
    return analysis;
}

TEST(each_kind_of_leak_is_named_with_its_place_and_its_secret)
{
    static const struct {
        const char *job;
        const char *verdict;
        unsigned pc, key_words, block_words;
    } jobs[] = {
        {"beq $1, $0, 0", "secret-branch", 2, 0, 4},
        {"xor $3, $1, $2\nandi $3, $3, 1\njr $3", "secret-branch", 4, 32, 4},
        {"andi $2, $2, 3\nlw $3, 16($2)", "secret-address", 3, 32, 0},
        {"andi $1, $1, 3\nswi $1, 0", "secret-address", 3, 0, 4},
        {"divi $3, $1, 3", "secret-division", 2, 0, 4},
        {"mod $3, $0, $2", "secret-division", 2, 32, 0},
        {"div $3, $1, $2", "secret-division", 2, 32, 4},
        {"div $3, $2, $1", "secret-division", 2, 32, 4},
        {"lw $3, 20($0)\nsw $1, 20($0)", "stale-read", 2, 0, 0},
        {"lw $3, 20($0)\nlw $3, 20($0)\nsw $1, 20($0)", "stale-read", 2, 0, 0},
        {"lw $3, 20($0)\nsw $1, 20($0)\nbeq $1, $0, 0", "secret-branch", 4, 0, 4},
        {"sw $1, 13($0)", "stale-read", 1, 0, 0},
        {"lwi $4, 20\nlw $3, 20($0)\nswi $4, 1\nbeq $3, $0, 0", "stale-read", 3, 0, 0},
        {"div $3, $0, $0", "fault", 2, 0, 0},
        {".word 27", "fault", 2, 0, 0}, /* a user's slot without an instruction */
        {"j .", "fault", 2, 0, 0},
        {"j key + 2", "fault", 6, 0, 0}, /* just past the program */
        {"lwi $4, 40000\nl: mulm $1, $1, $2\nxor $2, $2, $1\ndec $4, $4\nbne $4, $0, l", "too-long",
         4, 0, 0},
        /* Secrets that cancel out are no secrets. */
        {"xor $3, $1, $1\nsub $4, $2, $2\nbeq $3, $4, 0\nandi $3, $1, 0\nlw $3, 16($3)",
         "constant-time", 7, 0, 0},
        {"sw $1, 20($0)\nlw $3, 20($0)", "constant-time", 4, 0, 0},
        {"lw $3, 4($0)\nbeq $3, $0, 0", "constant-time", 4, 0, 0}, /* the word after the block */
        {"lwi $4, 20\nswi $4, 1\nlw $3, 20($0)\nsw $1, 20($0)", "constant-time", 6, 0, 0},
    };
    for (size_t i = 0; i < COUNT(jobs); i++) {
        idea_firmware *firmware = with_jobs("", jobs[i].job);
        idea_analysis found = analyse(firmware, IDEA_ENTRY_BLOCK);
        bool traced = found.verdict == IDEA_VERDICT_CONSTANT_TIME;
        char *text;

        assert_string_equal(idea_verdict_name(found.verdict), jobs[i].verdict);
        assert_int_equal(found.pc, jobs[i].pc);
        assert_int_equal(found.key_words, jobs[i].key_words);
        assert_int_equal(found.block_words, jobs[i].block_words);
        assert_int_equal(found.cycles, traced ? jobs[i].pc + 1 : 0);

        idea_core *core = core_for(firmware, IDEA_ENGINE_COMPILED, IDEA_CHECK_OFF);
        assert_int_equal(counters(core).engine, traced ? IDEA_ENGINE_LANES : IDEA_ENGINE_STEP);
        assert_status(idea_translate(firmware, "name", &text),
                      traced ? IDEA_OK : IDEA_ERR_NO_TRACE);
        idea_text_free(text);
        idea_core_destroy(core);
        idea_firmware_destroy(firmware);
    }
}

TEST(a_leak_in_one_key_job_leaves_the_block_job_unknown)
{
    idea_firmware *firmware = with_jobs("bne $2, $0, 0", "");
    assert_int_equal(analyse(firmware, IDEA_ENTRY_ENCRYPT_KEY).verdict, IDEA_VERDICT_CONSTANT_TIME);
    assert_int_equal(analyse(firmware, IDEA_ENTRY_DECRYPT_KEY).verdict, IDEA_VERDICT_SECRET_BRANCH);
    assert_int_equal(analyse(firmware, IDEA_ENTRY_BLOCK).verdict, IDEA_VERDICT_UNKNOWN);
    idea_firmware_destroy(firmware);
}

TEST(a_job_is_not_proved_while_the_other_may_write_what_it_reads)
{
    idea_firmware *firmware =
        with_jobs("halt\n.batch 0, 1\n.entry batch, .\nlw $1, 0($0)\nbeq $1, $0, 0\nsw $1, 30($0)",
                  "lw $3, 30($0)\nbeq $3, $0, 0");
    assert_int_equal(analyse(firmware, IDEA_ENTRY_BATCH).verdict, IDEA_VERDICT_SECRET_BRANCH);
    assert_int_equal(analyse(firmware, IDEA_ENTRY_BLOCK).verdict, IDEA_VERDICT_UNKNOWN);
    idea_firmware_destroy(firmware);
}

TEST(two_jobs_that_leak_each_keep_their_own_verdict)
{
    idea_firmware *firmware =
        with_jobs("halt\n.batch 0, 1\n.entry batch, .\nlw $1, 0($0)\nbeq $1, $0, 0",
                  "lw $3, 30($0)\nbeq $1, $0, 0");
    assert_int_equal(analyse(firmware, IDEA_ENTRY_BLOCK).verdict, IDEA_VERDICT_SECRET_BRANCH);
    idea_firmware_destroy(firmware);
}

/* The block job changes nothing, and the batch job one word of its last block, or none. */
TEST(a_batch_job_counts_as_the_block_job_only_if_every_word_agrees)
{
    for (unsigned word = 0; word <= IMAGE_BLOCK_WORDS; word++) {
        char job[100];
        struct trace trace;
        snprintf(job, sizeof job, "halt\n.batch 16, 2\n.entry batch, .\nsw $0, %u($0)", 20 + word);
        idea_firmware *firmware = with_jobs(job, "");
        struct image image = asip_image_view(firmware);

        assert_ok(asip_trace_build(&trace, &image));
        assert_true(trace.complete);
        assert_int_equal(trace.directions[0].batch.inputs != 0, word < IMAGE_BLOCK_WORDS);
        trace_free(&trace);
        idea_firmware_destroy(firmware);
    }
}

TEST(a_batch_job_with_a_stale_read_may_write_anything_so_the_block_job_is_not_proved)
{
    idea_firmware *firmware = assemble_file("tests/firmware/false_verdict.s");
    assert_int_equal(analyse(firmware, IDEA_ENTRY_BATCH).verdict, IDEA_VERDICT_STALE_READ);
    assert_int_equal(analyse(firmware, IDEA_ENTRY_BLOCK).verdict, IDEA_VERDICT_UNKNOWN);
    idea_firmware_destroy(firmware);
}

TEST(nor_is_the_batch_job_beside_a_block_job_with_a_stale_read)
{
    idea_firmware *firmware =
        with_jobs("halt\n.batch 0, 1\n.entry batch, .\nlw $1, 30($0)\nbeq $1, $0, 0",
                  "lw $3, 20($0)\nbeq $3, $0, 1\nsw $2, 30($0)\nlwi $3, 1\nsw $3, 20($0)");
    assert_int_equal(analyse(firmware, IDEA_ENTRY_BLOCK).verdict, IDEA_VERDICT_STALE_READ);
    assert_int_equal(analyse(firmware, IDEA_ENTRY_BATCH).verdict, IDEA_VERDICT_UNKNOWN);
    idea_firmware_destroy(firmware);
}

TEST(a_job_that_serves_both_directions_gets_the_first_objection_or_the_larger_count)
{
    static const struct {
        const char *encrypting;
        const char *decrypting;
        const char *verdict;
        unsigned cycles;
    } rows[] = {
        {.encrypting = "nop", .decrypting = "beq $1, $0, 0", .verdict = "secret-branch"},
        {.encrypting = "beq $1, $0, 0", .decrypting = "nop", .verdict = "secret-branch"},
        {.encrypting = "divi $3, $1, 3",
         .decrypting = "beq $1, $0, 0",
         .verdict = "secret-division"},
        {.encrypting = "nop\nnop\nnop",
         .decrypting = "nop",
         .verdict = "constant-time",
         .cycles = 8},
        {.encrypting = "nop",
         .decrypting = "nop\nnop\nnop",
         .verdict = "constant-time",
         .cycles = 8},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        char job[128];
        snprintf(job, sizeof job, "lw $3, 20($0)\nbne $3, $0, back\n%s\nhalt\nback: %s",
                 rows[i].encrypting, rows[i].decrypting);
        idea_firmware *firmware = with_jobs("lwi $3, 20\nswi $3, 1", job);
        idea_analysis found = analyse(firmware, IDEA_ENTRY_BLOCK);
        assert_string_equal(idea_verdict_name(found.verdict), rows[i].verdict);
        assert_int_equal(found.cycles, rows[i].cycles);
        idea_firmware_destroy(firmware);
    }
}

/* The key for encryption steers a branch, so the block job is traced for decryption alone. */
TEST(a_job_behind_a_key_job_that_leaks_is_unknown_unless_it_has_an_objection_of_its_own)
{
    for (int leaks = 0; leaks <= 1; leaks++) {
        char source[256];
        snprintf(source, sizeof source,
                 ".memory 16\n.key 0\n.block 8\n.entry block, .\nlw $1, 8($0)\nbeq $%d, $0, 0\n"
                 ".entry decrypt_key, .\nhalt\n"
                 ".entry encrypt_key, .\nlw $1, 0($0)\nbeq $1, $0, 0\nhalt",
                 leaks);
        idea_firmware *firmware = assemble(source);
        assert_int_equal(analyse(firmware, IDEA_ENTRY_BLOCK).verdict,
                         leaks ? IDEA_VERDICT_SECRET_BRANCH : IDEA_VERDICT_UNKNOWN);
        idea_firmware_destroy(firmware);
    }
}

/* The batch job branches on one word, which the block job leaves secret, or might. */
TEST(what_the_other_job_may_leave_in_the_first_or_last_word_is_not_taken_as_known)
{
    for (unsigned kind = 0; kind < 4; kind++) {
        unsigned address = kind % 2 == 0 ? 0 : 31;
        bool block_leaks = kind >= 2;
        char source[256];
        snprintf(source, sizeof source,
                 ".memory 32\n.key 1\n.block 9\n.batch 9, 1\n"
                 ".entry block, .\nlw $1, 9($0)\nbeq $%d, $0, 0\nsw $1, %u($0)\nhalt\n"
                 ".entry batch, .\nlw $1, %u($0)\nbeq $1, $0, 0\n"
                 ".entry encrypt_key, .\n.entry decrypt_key, .\nhalt",
                 block_leaks, address, address);
        idea_firmware *firmware = assemble(source);
        idea_analysis found = analyse(firmware, IDEA_ENTRY_BATCH);
        assert_int_equal(found.verdict,
                         block_leaks ? IDEA_VERDICT_UNKNOWN : IDEA_VERDICT_STALE_READ);
        assert_int_equal(found.address, address);
        idea_firmware_destroy(firmware);
    }
}

/* Each product by a constant takes a uniform in each job, and there are only 65,536 of those. */
TEST(jobs_that_fit_the_graph_may_be_too_long_together)
{
    idea_firmware *firmware =
        with_jobs("halt\n.batch 0, 1\n.entry batch, .\njal $31, products\nsw $0, 0($0)\nhalt\n"
                  "products: lw $1, 2($0)\nlwi $4, 33000\nlwi $5, 3\n"
                  "1: mulm $1, $1, $5\ndec $4, $4\nbne $4, $0, 1b\nsw $1, 2($0)\njr $31",
                  "jal $31, products");
    idea_analysis found = analyse(firmware, IDEA_ENTRY_BLOCK);
    assert_int_equal(found.verdict, IDEA_VERDICT_TOO_LONG);
    assert_int_equal(found.pc, 3);
    idea_firmware_destroy(firmware);
}

TEST(a_fault_is_named_by_its_stop)
{
    idea_firmware *firmware = with_jobs("", "lw $3, 32($0)");
    assert_int_equal(analyse(firmware, IDEA_ENTRY_BLOCK).stop, IDEA_STOP_BAD_ADDRESS);
    idea_firmware_destroy(firmware);
}

/* Job number `leaking` branches on the first word that it is given, and the other five halt. */
TEST(a_leak_in_any_one_job_leaves_the_firmware_without_a_trace)
{
    static const idea_entry entries[] = {IDEA_ENTRY_ENCRYPT_KEY, IDEA_ENTRY_DECRYPT_KEY,
                                         IDEA_ENTRY_BLOCK,       IDEA_ENTRY_DECRYPT_BLOCK,
                                         IDEA_ENTRY_BATCH,       IDEA_ENTRY_DECRYPT_BATCH};
    for (size_t leaking = 0; leaking < COUNT(entries); leaking++) {
        struct text source = {0};
        char *text;
        asip_text_format(&source, ".memory 32\n.key 0\n.block 8\n.batch 16, 2\n");
        for (size_t i = 0; i < COUNT(entries); i++) {
            asip_text_format(&source, ".entry %s, .\nlw $1, %zu($0)\nbeq $%d, $0, 0\nhalt\n",
                             idea_entry_name(entries[i]), i / 2 * 8, i == leaking);
        }
        idea_firmware *firmware = assemble(source.chars);
        assert_int_equal(analyse(firmware, entries[leaking]).verdict, IDEA_VERDICT_SECRET_BRANCH);
        assert_int_not_equal(idea_translate(firmware, "name", &text), IDEA_OK);
        idea_firmware_destroy(firmware);
        free(source.chars);
    }
}

TEST(nothing_is_scheduled_for_firmware_that_leaks)
{
    idea_firmware *firmware = with_jobs("", "xor $3, $1, $2\nsw $3, 0($0)\nbeq $3, $0, 0");
    struct image image = asip_image_view(firmware);
    struct trace trace;

    assert_ok(asip_trace_build(&trace, &image));
    assert_false(trace.complete);
    assert_int_equal(trace.directions[IDEA_DIRECTION_ENCRYPT].block.output_count, 0);
    trace_free(&trace);
    idea_firmware_destroy(firmware);
}

TEST(firmware_that_keeps_state_between_jobs_keeps_it_across_a_change_of_engine)
{
    idea_firmware *firmware =
        with_jobs("", "lw $3, 20($0)\ninc $3, $3\nsw $3, 20($0)\nsw $3, 3($0)");
    idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF);
    uint8_t blocks[5 * IDEA_BLOCK_BYTES] = {0};

    assert_ok(idea_encrypt_blocks(core, blocks, blocks, 5));
    assert_ok(idea_core_set_engine(core, IDEA_ENGINE_STEP));
    assert_ok(idea_encrypt_blocks(core, blocks, blocks, 5));
    assert_int_equal(blocks[sizeof blocks - 1], 10);
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

TEST(what_cannot_be_analysed_says_why)
{
    idea_analysis analysis = {.size = sizeof analysis};
    idea_firmware *plain = assemble("halt");
    char *text;

    assert_status(idea_firmware_analyse(plain, IDEA_ENTRY_BLOCK, &analysis), IDEA_ERR_NOT_CIPHER);
    assert_status(
        idea_firmware_analyse(idea_firmware_builtin("compact"), IDEA_ENTRY_BATCH, &analysis),
        IDEA_ERR_RANGE);
    assert_status(
        idea_firmware_analyse(idea_firmware_builtin("multicycle"), IDEA_ENTRY_BLOCK, &analysis),
        IDEA_ERR_UNSUPPORTED);
    assert_status(idea_translate(idea_firmware_builtin(NULL), "not a name", &text),
                  IDEA_ERR_ARGUMENT);
    idea_firmware_destroy(plain);
}

TEST(a_trace_has_no_dead_steps_and_uses_its_slots_again)
{
    idea_firmware *firmware = with_jobs("", "mulm $3, $1, $1\n"
                                            ".rept 20\nmulm $1, $1, $2\n.endr\nsw $1, 2($0)");
    struct image image = asip_image_view(firmware);
    struct trace trace;

    assert_ok(asip_trace_build(&trace, &image));
    assert_int_equal(trace.directions[0].block.step_count, 20);
    assert_int_equal(trace.directions[0].block.slots, IMAGE_BLOCK_WORDS);
    assert_int_equal(trace.directions[0].setup.output_count, 1); /* one uniform serves them all */
    trace_free(&trace);
    idea_firmware_destroy(firmware);
}

/* Nine squarings, and then a step that reads the last of them and any one more. */
TEST(steps_become_a_loop_only_if_no_later_step_reads_an_earlier_turn)
{
    for (unsigned kept = 1; kept <= 9; kept++) {
        char job[160];
        struct trace trace;
        struct values values;
        snprintf(job, sizeof job,
                 ".rept 9, i\nmulm $1, $1, $1\nsw $1, 17 + i($0)\n.endr\n"
                 "lw $3, 16 + %u($0)\nmul $1, $1, $3\nsw $1, 2($0)",
                 kept);
        idea_firmware *firmware = with_jobs("", job);
        struct image image = asip_image_view(firmware);

        assert_ok(asip_trace_build(&trace, &image));
        assert_true(asip_values_make(&values, &trace.directions[0].block));
        struct repeat loop = asip_find_repeat(&values);
        size_t read = values.inputs + kept - 1;
        assert_true(kept != 9 || loop.turns >= 8);
        assert_true(loop.turns == 0 || read < loop.first ||
                    read >= loop.first + (loop.turns - 1) * loop.period);
        asip_values_free(&values);
        trace_free(&trace);
        idea_firmware_destroy(firmware);
    }
}

static graph_value add_up_to(struct graph *graph, uint16_t last)
{
    graph_value sum = asip_graph_leaf(graph, NODE_INPUT, 0);
    for (uint16_t term = 1; term <= last; term++) {
        sum = asip_graph_compute(graph, ALSU_ADD, sum, graph_constant(term));
    }
    return sum;
}

TEST(equal_expressions_stay_one_node_while_the_graph_grows)
{
    struct graph graph = {0};
    graph_value first = add_up_to(&graph, 5000);
    size_t count = graph.count;

    assert_true(count > 5000);
    assert_int_equal(add_up_to(&graph, 5000), first);
    assert_int_equal(graph.count, count);
    asip_graph_free(&graph);
}

TEST(the_first_word_of_the_initial_data_is_known_like_any_other)
{
    idea_firmware *firmware =
        assemble(".memory 16\n.key 1\n.block 9\n.data\n.word 3\n.text\n"
                 ".entry block, .\nlw $1, 0($0)\n1: dec $1, $1\nbne $1, $0, 1b\n"
                 ".entry encrypt_key, .\n.entry decrypt_key, .\nhalt");
    assert_int_equal(analyse(firmware, IDEA_ENTRY_BLOCK).cycles, 8);
    assert_null(idea_verdict_name(IDEA_VERDICT_UNKNOWN + 1));
    idea_firmware_destroy(firmware);
}
