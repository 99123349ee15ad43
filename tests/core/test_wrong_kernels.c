/* Wrong kernels under right firmware: the load test or the check stops each before the caller. */
#include <ideaasip/kernel/translation.h>

#include "core/core.h"
#include "core/fused.h"
#include "oracle.h"

enum {
    BLOCKS = 1000
};

enum fault {
    NO_FAULT,
    FLIPS_A_BIT,     /* in the last block of a call */
    REREADS_INPUT,   /* takes the first group's input for every group */
    SKIPS_A_GROUP,   /* the last */
    SPOILS_INPUT,    /* and then transforms that rightly */
    FLIPS_ONE_BLOCK, /* in the kernel for single blocks */
    FAULTS
};

static enum fault fault;
static uint64_t flipped_bit = 1;
static const idea_translation *right;
static idea_path path;

static void run_groups(void *state, uint8_t *out, const uint8_t *in, size_t groups)
{
    idea_vector_kernel kernel = right->directions[0].blocks[path];
    size_t group_bytes = kernel.blocks * IDEA_BLOCK_BYTES;

    if (fault == SPOILS_INPUT) {
        *(uint8_t *)(uintptr_t)in ^= 1; /* NOLINT(performance-no-int-to-ptr): drops the const */
    }
    for (size_t i = 0; i < groups - (fault == SKIPS_A_GROUP); i++) {
        kernel.run(state, out + i * group_bytes, fault == REREADS_INPUT ? in : in + i * group_bytes,
                   1);
    }
    out[groups * group_bytes - 1] ^= fault == FLIPS_A_BIT;
}

static uint64_t run_block(void *state, uint64_t block)
{
    return right->directions[0].block(state, block) ^ (fault == FLIPS_ONE_BLOCK ? flipped_bit : 0);
}

/* The default firmware's translation, with the faults above in both directions. */
static idea_translation faulty_translation(void)
{
    right = asip_bundled_translations[0].translation;
    idea_translation translation = *right;
    for (size_t i = 0; i < COUNT(translation.directions); i++) {
        translation.directions[i].block = run_block;
        translation.directions[i].blocks[path].run = run_groups;
    }
    return translation;
}

static bool twin_is_wrong;

/* Wrong only past two of the widest groups. */
WRAP(uintptr_t, asip_twin_blocks,
     (const struct twin_key *subkeys, idea_path on, uint8_t *out, const uint8_t *in, size_t blocks))
{
    uintptr_t stack = __real_asip_twin_blocks(subkeys, on, out, in, blocks);
    if (twin_is_wrong && blocks > 2 * TWIN_WIDEST_GROUP) {
        out[blocks * IDEA_BLOCK_BYTES - 1] ^= 1;
    }
    return stack;
}

TEST(the_native_engine_is_tested_against_the_reference)
{
    idea_core *core;
    uint8_t block[IDEA_BLOCK_BYTES];

    twin_is_wrong = true;
    assert_ok(idea_core_create(&core));
    assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
    assert_status(idea_core_set_engine(core, IDEA_ENGINE_NATIVE), IDEA_ERR_KNOWN_ANSWER);
    assert_status(idea_encrypt_blocks(core, block, paper_plain, 1), IDEA_ERR_LOCKED);
    idea_core_destroy(core);
    twin_is_wrong = false;
}

TEST(a_wrong_kernel_for_bundled_firmware_is_refused_at_load_even_with_checking_off)
{
    for (path = 0; use_path(path); path++) {
        for (fault = FLIPS_A_BIT; fault < FAULTS; fault++) {
            idea_translation translation = faulty_translation();
            idea_core *core = empty_core(IDEA_ENGINE_AUTO, IDEA_CHECK_OFF);
            assert_ok(idea_core_add_translation(core, &translation));
            assert_status(idea_core_load_firmware(core, idea_firmware_builtin(NULL)),
                          IDEA_ERR_KNOWN_ANSWER);
            idea_core_destroy(core);
        }
    }
}

static idea_vector_kernel narrower;

static void run_narrower_wrongly(void *state, uint8_t *out, const uint8_t *in, size_t groups)
{
    narrower.run(state, out, in, groups);
    out[narrower.blocks * IDEA_BLOCK_BYTES - 1] ^= 1;
}

static idea_status load_with_wrong_narrower_kernel(size_t width)
{
    idea_translation translation = *asip_bundled_translations[0].translation;
    idea_short_kernels more = *(const idea_short_kernels *)translation.directions[0].context;
    idea_core *core;

    narrower = more.narrower[path][width];
    more.narrower[path][width].run = run_narrower_wrongly;
    translation.directions[0].context = translation.directions[1].context = &more;
    assert_ok(idea_core_create(&core));
    assert_ok(idea_core_add_translation(core, &translation));
    idea_status status = idea_core_load_firmware(core, idea_firmware_builtin(NULL));
    idea_core_destroy(core);
    return status;
}

TEST(the_load_test_fills_each_narrower_kernel_too)
{
    for (path = 0; use_path(path); path++) {
        for (size_t width = 0; width < IDEA_NARROWER_KERNELS; width++) {
            assert_status(load_with_wrong_narrower_kernel(width), IDEA_ERR_KNOWN_ANSWER);
        }
    }
}

static void assert_caught(idea_core *core, size_t blocks)
{
    static uint8_t in[BLOCKS * IDEA_BLOCK_BYTES];
    static uint8_t out[sizeof in];
    static uint8_t expected[sizeof in];
    struct random random = seeded(blocks);

    random_fill(&random, in, sizeof in);
    oracle(IDEA_MODE_ECB, IDEA_DIRECTION_ENCRYPT, paper_key, NULL, expected, in, sizeof in);
    memset(out, UNTOUCHED, sizeof out);
    assert_status(idea_encrypt_blocks(core, out, in, blocks), IDEA_ERR_MISMATCH);

    size_t done = idea_core_blocks_done(core);
    assert_int_equal(counters(core).blocks_checked, done);
    memset(expected + done * IDEA_BLOCK_BYTES, UNTOUCHED, sizeof in - done * IDEA_BLOCK_BYTES);
    assert_memory_equal(out, expected, sizeof out);
}

/* A core on the faulty translation, which passes its test at load. */
static idea_core *core_that_will_go_wrong(const idea_translation *translation, idea_engine engine)
{
    fault = NO_FAULT;
    idea_core *core = core_for(idea_firmware_builtin(NULL), engine, IDEA_CHECK_ALL);
    assert_ok(idea_core_add_translation(core, translation));
    return core;
}

TEST(a_kernel_that_goes_wrong_after_loading_delivers_no_wrong_block)
{
    for (path = 0; use_path(path); path++) {
        for (enum fault later = FLIPS_A_BIT; later < FAULTS; later++) {
            idea_translation translation = faulty_translation();
            idea_core *core = core_that_will_go_wrong(&translation, IDEA_ENGINE_COMPILED);
            fault = later;
            assert_caught(core, fault == FLIPS_ONE_BLOCK ? 513 : BLOCKS);
            idea_core_destroy(core);
        }
    }
}

TEST(every_bit_of_a_lone_block_is_compared)
{
    use_path(path = IDEA_PATH_PORTABLE);
    idea_translation translation = faulty_translation();
    for (flipped_bit = UINT64_C(1) << 63; flipped_bit > 1; flipped_bit >>= 1) {
        idea_core *core = core_that_will_go_wrong(&translation, IDEA_ENGINE_COMPILED);
        fault = FLIPS_ONE_BLOCK;
        assert_caught(core, 1);
        idea_core_destroy(core);

        core = core_that_will_go_wrong(&translation, IDEA_ENGINE_COMPILED);
        fault = FLIPS_ONE_BLOCK;
        assert_caught(core, 513);
        idea_core_destroy(core);
    }
}

TEST(checking_resumes_when_a_core_leaves_the_native_engine)
{
    use_path(path = IDEA_PATH_PORTABLE);
    idea_translation translation = faulty_translation();
    idea_core *core = core_that_will_go_wrong(&translation, IDEA_ENGINE_NATIVE);
    assert_ok(idea_core_set_engine(core, IDEA_ENGINE_COMPILED));
    fault = FLIPS_A_BIT;
    assert_caught(core, BLOCKS);
    idea_core_destroy(core);
}

static idea_core *core_that_fuses(void)
{
    idea_core *core = core_for(idea_firmware_builtin(NULL), IDEA_ENGINE_COMPILED, IDEA_CHECK_ALL);
    assert_true(core->engine->fuses);
    return core;
}

/* A fused kernel reads the engine's input through a pointer of its own, so that can be spoiled. */
TEST(a_fused_kernel_stops_at_the_very_block_where_its_sides_differ)
{
    static const size_t lengths[] = {1, 2, 3, 8, 16, 17, 32, 50, 64, 99, 128, 300};
    static uint8_t in[2][300 * IDEA_BLOCK_BYTES];
    static uint8_t out[sizeof in[0]];
    static uint8_t expected[sizeof out];
    struct random random = seeded(26);

    for (unsigned on = 0; use_path(on); on++) {
        for (size_t trial = 0; trial < 24 * COUNT(lengths); trial++) {
            size_t blocks = lengths[trial % COUNT(lengths)];
            size_t wrong = trial < COUNT(lengths) ? blocks - 1 : below(&random, (unsigned)blocks);
            idea_core *core = core_that_fuses();

            random_fill(&random, in[0], sizeof in[0]);
            memcpy(in[1], in[0], sizeof in[0]);
            in[1][wrong * IDEA_BLOCK_BYTES + trial % 8] ^= 1;
            memset(out, UNTOUCHED, sizeof out);
            memset(expected, UNTOUCHED, sizeof expected);
            oracle(IDEA_MODE_ECB, 0, paper_key, NULL, expected, in[0], wrong * IDEA_BLOCK_BYTES);

            core_enter(core, 0);
            core_start_run(core, out, in[0], blocks);
            core->run.in = in[1];
            assert_status(asip_core_advance(core, SIZE_MAX), IDEA_ERR_MISMATCH);
            assert_int_equal(core->run.done, wrong);
            assert_int_equal(counters(core).blocks_checked, wrong);
            assert_memory_equal(out, expected, sizeof out);
            idea_core_destroy(core);
        }
    }
}

#if IDEA_HAS_X86_PATHS
static idea_path widest_used;

WRAP(void, asip_fused_avx2,
     (struct checker * checker, const void *state, const uint8_t *in, size_t blocks))
{
    widest_used = IDEA_PATH_AVX2;
    __real_asip_fused_avx2(checker, state, in, blocks);
}

WRAP(void, asip_fused_avx512,
     (struct checker * checker, const void *state, const uint8_t *in, size_t blocks))
{
    widest_used = IDEA_PATH_AVX512;
    __real_asip_fused_avx512(checker, state, in, blocks);
}

/* On a CPU that has no wider path, that would be an illegal instruction. */
TEST(no_fused_kernel_is_wider_than_the_cores_path)
{
    static uint8_t data[100 * IDEA_BLOCK_BYTES];
    for (path = 0; use_path(path); path++) {
        idea_core *core = core_that_fuses();
        widest_used = IDEA_PATH_PORTABLE;
        for (size_t blocks = 1; blocks <= 100; blocks++) {
            assert_ok(idea_encrypt_blocks(core, data, data, blocks));
            assert_true(widest_used <= path);
        }
        assert_int_equal(widest_used, path);
        idea_core_destroy(core);
    }
}
#endif

/* A fault in one of the last four subkeys shows in just one word of the output. */
TEST(a_fused_kernel_compares_every_word)
{
    static const size_t lengths[] = {1, 5, 8, 32, 128};
    for (unsigned on = 0; use_path(on); on++) {
        for (size_t trial = 0; trial < 4 * COUNT(lengths); trial++) {
            idea_core *core = core_that_fuses();
            struct checker_keys *keys = core->checker.keys;
            struct twin_keying *last = &keys->subkeys[IDEA_DIRECTION_ENCRYPT].output;

            checker_subkeys(keys, IDEA_DIRECTION_ENCRYPT);
            if (trial % 4 == 0 || trial % 4 == 3) {
                *(trial % 4 == 0 ? &last->times_1 : &last->times_4) =
                    keys->subkeys[0].rounds[0].times_5;
            } else {
                *(trial % 4 == 1 ? &last->plus_2_on_top : &last->plus_3_on_top) ^= UINT64_C(1)
                                                                                   << 63;
                *(trial % 4 == 1 ? &last->plus_2_twice : &last->plus_3_twice) ^= 0x80008000U;
            }
            assert_caught(core, lengths[trial / 4]);
            assert_int_equal(idea_core_blocks_done(core), 0);
            idea_core_destroy(core);
        }
    }
}

/* A translation that is known from no earlier test, so that it is tested at load. */
static idea_translation *new_faulty_translation(void)
{
    idea_translation *translation = malloc(sizeof *translation);
    use_path(path = IDEA_PATH_PORTABLE);
    *translation = faulty_translation();
    translation->directions[0].state_bytes++;
    fault = FLIPS_A_BIT;
    return translation;
}

TEST(a_refused_translation_is_not_kept)
{
    idea_translation *translation = new_faulty_translation();
    idea_core *core = core_for(idea_firmware_builtin(NULL), IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);

    assert_status(idea_core_add_translation(core, translation), IDEA_ERR_KNOWN_ANSWER);
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    free(translation);
    assert_ok(idea_core_set_engine(core, IDEA_ENGINE_COMPILED));
    idea_core_destroy(core);
}

TEST(a_later_translation_takes_the_place_of_one_that_failed)
{
    idea_translation *translation = new_faulty_translation();
    idea_core *core;

    assert_ok(idea_core_create(&core));
    assert_ok(idea_core_add_translation(core, translation));
    assert_status(idea_core_load_firmware(core, idea_firmware_builtin(NULL)),
                  IDEA_ERR_KNOWN_ANSWER);
    assert_ok(idea_core_add_translation(core, right));
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    idea_core_destroy(core);
    free(translation);
}
