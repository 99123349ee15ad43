/* The second opinion against the step engine, with which it shares nothing. */
#include "bodies.h"
#include "core/core.h"
#include "generate.h"
#include "platform/system.h"
#include "suite.h"

enum {
    MOST_BLOCKS = OPINION_ROW_BLOCKS + 37
};

#define FRAME                                                                                      \
    ".memory 9000\n.key 0\n.block 8\n.entry encrypt_key, done\n.entry decrypt_key, done\n"         \
    ".entry block, job\ndone: halt\njob: lw $1, 8($0)\nlw $2, 9($0)\nlw $3, 1($0)\n"

static uint8_t in[MOST_BLOCKS * IDEA_BLOCK_BYTES];
static uint8_t out[sizeof in + 1];
static uint8_t expected[sizeof in];

/* Returns how many blocks the block job makes on step, one by one, before it faults. */
static size_t ask_step(idea_core *step, idea_direction direction, size_t blocks)
{
    idea_status status = asip_core_begin(step, direction, 0);
    for (size_t i = 0; i < blocks; i++) {
        uint64_t block = load_be64(in + i * IDEA_BLOCK_BYTES);
        store_be64(expected + i * IDEA_BLOCK_BYTES,
                   step->engine->functions->block(step->engine, block, &status));
        if (status != IDEA_OK) {
            return i;
        }
    }
    return blocks;
}

static void assert_agrees_on(const idea_firmware *firmware, idea_path path, struct random *random)
{
    const size_t lengths[] = {1, 3 + below(random, 70), 2, MOST_BLOCKS};
    idea_core *step = core_for(firmware, IDEA_ENGINE_STEP, IDEA_CHECK_OFF);
    const struct program *program = asip_program_for(firmware);
    struct second_opinion *opinion = asip_second_opinion_on(program, path);
    bool faulted = false;

    for (size_t i = 0; i < 2 * COUNT(lengths) && !faulted; i++) {
        idea_direction direction =
            i < COUNT(lengths) ? IDEA_DIRECTION_ENCRYPT : IDEA_DIRECTION_DECRYPT;
        size_t blocks = lengths[i % COUNT(lengths)];
        random_fill(random, in, sizeof in);
        memset(out, 0xEE, sizeof out);
        size_t made = ask_step(step, direction, blocks);
        faulted = made != blocks;
        assert_int_equal(asip_second_opinion_answer(opinion, paper_key, direction, out, in, blocks),
                         made);
        assert_memory_equal(out, expected, made * IDEA_BLOCK_BYTES);
        assert_int_equal(out[blocks * IDEA_BLOCK_BYTES], 0xEE);
    }
    idea_core_destroy(step);
    asip_second_opinion_close(opinion);
    asip_program_release(program);
}

/* It destroys the firmware. */
static void assert_agrees(idea_firmware *firmware, struct random *random)
{
    for (idea_path path = IDEA_PATH_PORTABLE; path <= cpu_path(); path++) {
        assert_agrees_on(firmware, path, random);
    }
    idea_firmware_destroy(firmware);
}

TEST(it_agrees_on_random_firmware_with_a_trace_or_without)
{
    struct random random = seeded(26);
    for (unsigned i = 0; i < 40; i++) {
        assert_agrees(random_traceable_firmware(&random), &random);
        assert_agrees(random_forgetful_firmware(&random), &random);
    }
}

TEST(it_agrees_on_users_instructions)
{
    struct random random = seeded(27);
    for (unsigned seed = 1; seed <= 12; seed++) {
        assert_agrees(firmware_with_random_bodies(seed, AS_INSTRUCTIONS), &random);
    }
}

TEST(it_agrees_on_control_and_on_faults)
{
    static const char *const jobs[] = {
        /* Secrets that cancel out steer these, so they run side by side. */
        "xor $4, $1, $1\nbne $4, $0, done\nlw $5, 2($4)\nsw $5, 8($4)\nswi $4, 7\nhalt",
        "sub $4, $2, $2\naddi $4, $4, -7\nmodi $5, $4, 2\nsw $5, 8($0)\nhalt",
        /* These have more values at once than there can be rows. */
        "lwi $4, 4200\n1: sw $1, 20($4)\ndec $4, $4\nbne $4, $0, 1b\nsw $2, 8($0)\nhalt",
        "lwi $4,4200\n1: sw $1,20($4)\ndec $4,$4\nbne $4,$0,1b\nlw $5,21($0)\nsw $5,9($0)\nhalt",
        /* These have no trace. */
        "ori $2, $2, 1\ndiv $4, $1, $2\nmod $5, $1, $2\nsw $4, 8($0)\nsw $5, 9($0)\nhalt",
        "slt $4, $1, $2\nbeq $4, $0, done\njal $31, 1f\nhalt\n1: sw $31, 8($0)\njr $31",
        "andi $4, $1, 63\ndiv $4, $3, $4\nsw $4, 8($0)\nhalt",
        "andi $4, $1, 63\nlw $4, 8937($4)\nhalt",
        "andi $4, $1, 63\nbne $4, $0, done\nj .",
        "andi $4, $1, 63\nbne $4, $0, done",
        "andi $4, $1, 63\nbne $4, $0, done\n.word 27\nhalt",
        "andi $4, $1, 63\nbne $4, $0, done\n.word 23 << 26\nhalt",
    };
    struct random random = seeded(28);
    for (size_t i = 0; i < COUNT(jobs); i++) {
        char source[512];
        snprintf(source, sizeof source, FRAME "%s", jobs[i]);
        assert_agrees(assemble(source), &random);
    }
}

TEST(it_does_not_take_a_wrong_verdict_on_trust)
{
    static const char *const sources[] = {
        FRAME "slt $4, $1, $2\nbeq $4, $0, done\nsw $3, 8($0)\nhalt",
        FRAME "andi $4, $1, 7\nlw $4, 0($4)\nsw $4, 8($0)\nhalt",
        FRAME "lw $4, 30($0)\nsw $4, 8($0)\nlwi $4, 30\nswi $4, 1\nhalt",
    };
    struct random random = seeded(29);
    if (asip_twin_rows(cpu_path()) == NULL) {
        skip();
    }
    random_fill(&random, in, sizeof in);
    for (size_t i = 0; i < COUNT(sources); i++) {
        idea_firmware *firmware = assemble(sources[i]);
        struct program misjudged = {.firmware = *firmware, .has_trace = true};
        struct second_opinion *opinion = asip_second_opinion_on(&misjudged, cpu_path());
        assert_int_equal(asip_second_opinion_answer(opinion, paper_key, 0, out, in, 40), 0);
        asip_second_opinion_close(opinion);
        idea_firmware_destroy(firmware);
    }
}
