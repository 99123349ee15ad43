/* Output and cycles never depend on the engine or the vector path. */
#include "generate.h"
#include "image/format.h"
#include "image/image.h"
#include "suite.h"
#include "trace/c_writer.h"
#include "translations.h"

extern const idea_translation long_job;
extern const idea_translation speck;
extern const idea_translation stored_v1;

enum {
    MOST_BLOCKS = 700
};

/* CBC encryption gives an engine one block at a time, through a function of its own. */
static idea_status encrypt_chained(idea_core *core, uint8_t *out, const uint8_t *in, size_t blocks)
{
    size_t size = blocks * IDEA_BLOCK_BYTES;
    idea_stream *stream;

    assert_ok(idea_stream_create(&stream, core, IDEA_MODE_CBC, IDEA_DIRECTION_ENCRYPT,
                                 IDEA_PADDING_NONE, paper_plain, IDEA_BLOCK_BYTES));
    idea_status status = idea_stream_update(stream, out, size, &size, in, size);
    idea_stream_destroy(stream);
    return status;
}

static void assert_agree(idea_core *step, idea_core *other, struct random *random)
{
    static const struct {
        idea_status (*transform)(idea_core *, uint8_t *, const uint8_t *, size_t);
        size_t most_blocks;
    } calls[] = {
        {.transform = idea_encrypt_blocks, .most_blocks = 8},
        {.transform = idea_decrypt_blocks, .most_blocks = 8},
        {.transform = idea_encrypt_blocks, .most_blocks = 8},
        {.transform = idea_decrypt_blocks, .most_blocks = 8},
        {.transform = encrypt_chained, .most_blocks = 8},
        {.transform = idea_encrypt_blocks, .most_blocks = 100},
        {.transform = idea_decrypt_blocks, .most_blocks = 100},
        {.transform = idea_encrypt_blocks, .most_blocks = MOST_BLOCKS},
        {.transform = idea_decrypt_blocks, .most_blocks = MOST_BLOCKS},
    };
    static uint8_t in[MOST_BLOCKS * IDEA_BLOCK_BYTES];
    static uint8_t expected[sizeof in];
    static uint8_t found[sizeof in];
    uint64_t step_before = idea_core_cycles(step);
    uint64_t other_before = idea_core_cycles(other);

    random_fill(random, in, sizeof in);
    assert_ok(idea_set_key(step, in + 64, IDEA_KEY_BYTES));
    assert_ok(idea_set_key(other, in + 64, IDEA_KEY_BYTES));
    for (size_t i = 0; i < COUNT(calls); i++) {
        size_t blocks = 1 + below(random, calls[i].most_blocks);
        memcpy(found, in, sizeof in);
        assert_ok(calls[i].transform(step, expected, in, blocks));
        assert_ok(calls[i].transform(other, found, found, blocks));
        assert_memory_equal(found, expected, blocks * IDEA_BLOCK_BYTES);
        assert_int_equal(idea_core_cycles(other) - other_before,
                         idea_core_cycles(step) - step_before);
    }
}

static void assert_agree_on_each_path(const idea_firmware *firmware, idea_engine engine,
                                      const idea_translation *const *translations, size_t count,
                                      struct random *random)
{
    idea_core *step = core_for(firmware, IDEA_ENGINE_STEP, IDEA_CHECK_OFF);

    for (unsigned path = 0; use_path(path); path++) {
        idea_core *core = core_for(firmware, engine, IDEA_CHECK_OFF);
        for (size_t i = 0; i < count; i++) {
            assert_ok(idea_core_add_translation(core, translations[i]));
        }
        assert_int_equal(counters(core).engine,
                         count != 0 ? IDEA_ENGINE_COMPILED : IDEA_ENGINE_LANES);
        assert_agree(step, core, random);
        idea_core_destroy(core);
    }
    idea_core_destroy(step);
}

static void try_seeds(unsigned seeds, idea_engine engine, size_t translations)
{
    for (unsigned seed = 1; seed <= seeds; seed++) {
        struct random random;
        idea_firmware *firmware = firmware_of_seed(&random, seed);
        assert_agree_on_each_path(firmware, engine, random_translations, translations, &random);
        idea_firmware_destroy(firmware);
    }
}

TEST(random_firmware_runs_alike_on_step_and_lanes)
{
    try_seeds(200, IDEA_ENGINE_LANES, 0);
}

TEST(and_on_auto_which_hands_short_calls_to_step)
{
    try_seeds(60, IDEA_ENGINE_AUTO, 0);
}

TEST(random_firmware_runs_alike_on_step_and_as_translated_c)
{
    try_seeds(TRANSLATED_SEEDS, IDEA_ENGINE_AUTO, TRANSLATED_SEEDS);
}

static void assert_translation_agrees(const char *source, const idea_translation *translation)
{
    struct random random = seeded(1);
    idea_firmware *firmware = assemble_file(source);
    assert_agree_on_each_path(firmware, IDEA_ENGINE_AUTO, &translation, 1, &random);
    idea_firmware_destroy(firmware);
}

TEST(so_does_a_cipher_with_rounds_of_its_own_in_each_direction)
{
    assert_translation_agrees("tests/firmware/speck.s", &speck);
}

TEST(so_does_a_job_so_long_that_even_a_lone_block_runs_on_vectors)
{
    assert_translation_agrees("tests/firmware/long_job.s", &long_job);
}

TEST(c_that_the_first_release_translated_still_compiles_and_is_used)
{
    assert_translation_agrees("tests/engines/stored/v1.s", &stored_v1);
}

TEST(firmware_that_reads_what_an_earlier_job_left_runs_alike_on_step_and_auto)
{
    unsigned only_the_batch_is_stale = 0;
    for (unsigned seed = 1; seed <= 100; seed++) {
        struct random random = seeded(seed);
        idea_firmware *firmware = random_forgetful_firmware(&random);
        idea_core *step = core_for(firmware, IDEA_ENGINE_STEP, IDEA_CHECK_OFF);
        idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF);
        idea_analysis block = {.size = sizeof block};

        assert_agree(step, core, &random);
        assert_ok(idea_firmware_analyse(firmware, IDEA_ENTRY_BLOCK, &block));
        only_the_batch_is_stale +=
            counters(core).engine == IDEA_ENGINE_STEP && block.verdict != IDEA_VERDICT_STALE_READ;
        idea_core_destroy(core);
        idea_core_destroy(step);
        idea_firmware_destroy(firmware);
    }
    assert_int_not_equal(only_the_batch_is_stale, 0);
}

TEST(the_translated_seeds_cover_every_operation_both_kinds_of_batch_and_loops)
{
    unsigned used[TRACE_OPERATIONS] = {0};
    unsigned wide = 0;
    unsigned folded = 0;
    unsigned looped = 0;

    for (unsigned seed = 1; seed <= TRANSLATED_SEEDS; seed++) {
        struct random random;
        idea_firmware *firmware = firmware_of_seed(&random, seed);
        struct image image = asip_image_view(firmware);
        struct trace trace;
        assert_ok(asip_trace_build(&trace, &image));
        const struct trace_direction *direction = &trace.directions[0];
        for (size_t i = 0; i < direction->block.step_count + direction->batch.step_count; i++) {
            size_t in_block = direction->block.step_count;
            used[i < in_block ? direction->block.steps[i].operation
                              : direction->batch.steps[i - in_block].operation]++;
        }
        wide += direction->batch.inputs > IMAGE_BLOCK_WORDS;
        folded += direction->batch.inputs == 0 && image.layout.batch_blocks > 1;
        struct values values;
        assert_true(asip_values_make(&values, &direction->block));
        looped += asip_find_repeat(&values).turns != 0;
        asip_values_free(&values);
        trace_free(&trace);
        idea_firmware_destroy(firmware);
    }
    for (size_t operation = 0; operation < TRACE_OPERATIONS; operation++) {
        assert_int_not_equal(used[operation], 0);
    }
    assert_true(wide != 0 && folded != 0);
    assert_in_range(looped, 4, TRANSLATED_SEEDS);
}

/* IDEA with every multiplication made an addition. */
static void addm_cipher(uint8_t *out, const uint8_t *in)
{
    uint16_t k[56];
    uint16_t x[4];
    load_words(k, paper_key, 8);
    load_words(x, in, 4);
    for (size_t i = 8; i < 52; i++) {
        k[i] =
            (uint16_t)(k[i / 8 * 8 - 8 + (i + 1) % 8] << 9 | k[i / 8 * 8 - 8 + (i + 2) % 8] >> 7);
    }
    for (size_t at = 0;; at += 6) {
        if (at == 48) {
            uint16_t y[4] = {(uint16_t)(x[0] + k[48]), (uint16_t)(x[2] + k[49]),
                             (uint16_t)(x[1] + k[50]), (uint16_t)(x[3] + k[51])};
            store_words(out, y, 4);
            return;
        }
        for (size_t i = 0; i < 4; i++) {
            x[i] = (uint16_t)(x[i] + k[at + i]);
        }
        int left = (x[0] ^ x[2]) + k[at + 4];
        int right = (x[1] ^ x[3]) + left + k[at + 5];
        uint16_t mixed[4] = {(uint16_t)(x[0] ^ right), (uint16_t)(x[2] ^ right),
                             (uint16_t)(x[1] ^ (left + right)), (uint16_t)(x[3] ^ (left + right))};
        memcpy(x, mixed, sizeof x);
    }
}

TEST(firmware_with_addm_for_mulm_gives_that_other_cipher)
{
    uint8_t in[301 * IDEA_BLOCK_BYTES];
    uint8_t expected[sizeof in];
    uint8_t out[sizeof in];
    struct random random = seeded(1);
    random_fill(&random, in, sizeof in);
    for (size_t at = 0; at < sizeof in; at += IDEA_BLOCK_BYTES) {
        addm_cipher(expected + at, in + at);
    }
    static const char *const names[] = {"fast", "compact"};
    for (size_t i = 0; i < COUNT(names); i++) {
        idea_firmware *firmware = changed_firmware(names[i], "mulm", "addm");
        for (idea_engine engine = IDEA_ENGINE_AUTO; engine < IDEA_ENGINE_NATIVE; engine++) {
            idea_core *core = core_for(firmware, engine, IDEA_CHECK_OFF);
            assert_ok(idea_encrypt_blocks(core, out, in, sizeof in / IDEA_BLOCK_BYTES));
            assert_memory_equal(out, expected, sizeof out);
            idea_core_destroy(core);
        }
        idea_firmware_destroy(firmware);
    }
}

static idea_engine engine_for(const uint8_t *image, size_t size)
{
    idea_firmware *firmware;
    assert_ok(idea_firmware_from_image(&firmware, image, size));
    idea_core *core = empty_core(IDEA_ENGINE_AUTO, IDEA_CHECK_OFF);
    assert_ok(idea_core_load_firmware(core, firmware));
    idea_engine engine = counters(core).engine;
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
    return engine;
}

TEST(an_image_that_differs_by_any_one_instruction_never_runs_the_bundled_translation)
{
    for (size_t i = 0; i < 2; i++) {
        const idea_firmware *bundled = idea_firmware_builtin(idea_firmware_builtin_name(i));
        uint8_t *image = malloc(bundled->size);
        memcpy(image, bundled->bytes, bundled->size);
        assert_int_equal(engine_for(image, bundled->size), IDEA_ENGINE_COMPILED);

        /* Bit 10 is unused in an R-type, so many of these even behave the same. */
        for (size_t address = 0; address < asip_image_view(bundled).layout.code_words; address++) {
            image[CODE_AT + 4 * address + 2] ^= 4;
            asip_envelope_seal(&asip_image_envelope, 1, image, bundled->size);
            assert_int_not_equal(engine_for(image, bundled->size), IDEA_ENGINE_COMPILED);
            image[CODE_AT + 4 * address + 2] ^= 4;
        }
        free(image);
    }
}

TEST(other_labels_do_not_lose_the_translation)
{
    idea_firmware *renamed = changed_firmware("fast", "four_blocks", "quartet");
    assert_int_equal(engine_for(renamed->bytes, renamed->size), IDEA_ENGINE_COMPILED);
    idea_firmware_destroy(renamed);
}
