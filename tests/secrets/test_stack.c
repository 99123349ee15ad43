/* The wipe after a call reaches as deep as any engine, kernel or length has used the stack. */
#include <ideaasip/kernel/translation.h>

#include "engines/engine.h"
#include "image/image.h"
#include "residue.h"

extern const idea_translation deep_stack;
extern const idea_translation speck;
extern const idea_translation stored_v1;

enum {
    MOST_BLOCKS = 700
};

static struct {
    idea_core *core;
    idea_stream *stream;
    idea_mode mode;
    idea_direction direction;
    size_t blocks;
} work;

static bool do_nothing(void)
{
    return true;
}

static bool set_key(void)
{
    return idea_set_key(work.core, secret_data, IDEA_KEY_BYTES) == IDEA_OK;
}

static bool start_message(void)
{
    return set_key() &&
           idea_stream_create(&work.stream, work.core, work.mode, work.direction, IDEA_PADDING_NONE,
                              paper_plain, work.mode == IDEA_MODE_ECB ? 0 : 8) == IDEA_OK;
}

static bool update_message(void)
{
    static size_t length;
    return idea_stream_update(work.stream, secret_data, sizeof secret_data, &length, secret_data,
                              work.blocks * IDEA_BLOCK_BYTES + 3) == IDEA_OK;
}

static bool transform_blocks(void)
{
    return (work.direction == IDEA_DIRECTION_ENCRYPT ? idea_encrypt_blocks : idea_decrypt_blocks)(
               work.core, secret_data, secret_data, work.blocks) == IDEA_OK;
}

static void assert_leaves_no_secret(bool (*prepare)(void), bool (*call)(void))
{
    const char *problem = residue_of(prepare, call);
    if (problem != NULL) {
        fail_msg("%s on %s %s after %zu blocks", idea_engine_name(counters(work.core).engine),
                 idea_vector_path(), problem, work.blocks);
    }
}

static void assert_blocks_leave_no_secret(idea_core *core)
{
    static const size_t lengths[] = {0, 1, 2, 3, 8, 9, 16, 17, 32, 33, 100, 200, MOST_BLOCKS};
    work.core = core;
    assert_leaves_no_secret(do_nothing, set_key);
    for (size_t i = 0; i < COUNT(lengths); i++) {
        work.blocks = lengths[i];
        for (work.direction = 0; work.direction <= IDEA_DIRECTION_DECRYPT; work.direction++) {
            assert_leaves_no_secret(set_key, transform_blocks);
        }
    }
}

static void assert_messages_leave_no_secret(idea_core *core, size_t blocks)
{
    work.core = core;
    work.blocks = blocks;
    for (work.mode = IDEA_MODE_ECB; work.mode <= IDEA_MODE_CTR; work.mode++) {
        for (work.direction = 0; work.direction <= IDEA_DIRECTION_DECRYPT; work.direction++) {
            assert_leaves_no_secret(start_message, update_message);
        }
    }
}

TEST(bundled_firmware_leaves_no_secret_on_the_stack)
{
    for (unsigned path = 0; use_path(path); path++) {
        for (idea_engine engine = IDEA_ENGINE_STEP; engine <= IDEA_ENGINE_NATIVE; engine++) {
            idea_core *core = core_for(idea_firmware_builtin(NULL), engine, IDEA_CHECK_ALL);
            assert_blocks_leave_no_secret(core);
            assert_messages_leave_no_secret(core, 5);
            if (engine == IDEA_ENGINE_COMPILED) {
                assert_messages_leave_no_secret(core, 300);
            }
            idea_core_destroy(core);
        }
    }
}

static void assert_translation_leaves_no_secret(const char *source, const idea_translation *kernels)
{
    idea_firmware *firmware = assemble_file(source);
    for (unsigned path = 0; use_path(path); path++) {
        idea_core *core = core_for(firmware, IDEA_ENGINE_COMPILED, IDEA_CHECK_OFF);
        assert_ok(idea_core_add_translation(core, kernels));
        assert_int_equal(counters(core).engine, IDEA_ENGINE_COMPILED);
        assert_blocks_leave_no_secret(core);
        assert_messages_leave_no_secret(core, 5);
        idea_core_destroy(core);
    }
    idea_firmware_destroy(firmware);
}

TEST(nor_does_a_translation_that_keeps_many_values_at_once)
{
    assert_translation_leaves_no_secret("tests/firmware/deep_stack.s", &deep_stack);
}

TEST(nor_does_one_that_was_compiled_without_optimisation)
{
    assert_translation_leaves_no_secret("tests/firmware/speck.s", &speck);
}

TEST(nor_does_one_of_version_1)
{
    assert_translation_leaves_no_secret("tests/engines/stored/v1.s", &stored_v1);
}

/* How many values each job has. The kernels below play a compiler that spills them all. */
static struct spills {
    size_t key;
    size_t block;
    size_t batch;
    bool in_a_chain; /* so many steps in few slots; else the values are all alive at once */
} spills;

enum {
    SPILLING_LANES = 32,
    SPILLED_VECTOR = SPILLING_LANES * sizeof(uint16_t)
};

static __attribute__((noinline)) void spill(uint8_t secret, size_t depth)
{
    *(volatile uint8_t *)__builtin_alloca(depth + 1) = secret;
}

static void spilling_setup(void *state, const uint8_t *key, const void *context)
{
    (void)state, (void)context;
    spill(key[0], spills.key * sizeof(uint64_t));
}

static uint64_t spilling_block(void *state, uint64_t block)
{
    (void)state;
    spill((uint8_t)block, spills.block * sizeof(uint64_t));
    return block;
}

static void spilling_blocks(void *state, uint8_t *out, const uint8_t *in, size_t groups)
{
    (void)state, (void)groups;
    out[0] = in[0];
    spill(in[0], spills.block * IDEA_INTERLEAVE * SPILLED_VECTOR);
}

static void spilling_batches(void *state, uint8_t *out, const uint8_t *in, size_t groups)
{
    (void)state, (void)groups;
    out[0] = in[0];
    spill(in[0], spills.batch * SPILLED_VECTOR);
}

static idea_firmware *spilling_firmware(void)
{
    char source[640];
    snprintf(source, sizeof source,
             ".memory 512\n.key 0\n.block 8\n.batch 16, 4\n"
             ".macro job at, values, inputs\nlw $1, at($0)\nlw $2, 0($0)\n"
             ".if %d\n.rept values\nmulm $1, $1, $2\n.endr\n.else\n"
             ".rept (values - inputs) / 2, i\nmulm $1, $1, $2\nsw $1, 32 + i($0)\n.endr\n"
             ".rept (values - inputs) / 2, i\nlw $2, 32 + i($0)\nmulm $1, $1, $2\n.endr\n"
             ".endif\nsw $1, at($0)\nhalt\n.endm\n"
             ".entry encrypt_key, .\n.entry decrypt_key, .\njob 0, %zu, 8\n"
             ".entry block, .\njob 8, %zu, 4\n.entry batch, .\njob 16, %zu, 16",
             spills.in_a_chain, spills.key, spills.block, spills.batch);
    return assemble(source);
}

TEST(nor_does_one_of_version_1_that_keeps_every_value_on_the_stack)
{
    static const struct spills rows[] = {
        {.key = 150, .block = 1, .batch = 1, .in_a_chain = true},
        {.key = 1, .block = 130, .batch = 1, .in_a_chain = true},
        {.key = 1, .block = 1, .batch = 170, .in_a_chain = true},
        {.key = 600, .block = 6, .batch = 18},
        {.key = 10, .block = 400, .batch = 18},
        {.key = 10, .block = 6, .batch = 400},
    };
    idea_kernels kernels = {.state_bytes = 64, .setup = spilling_setup, .block = spilling_block};
    for (size_t path = 0; path < IDEA_PATHS; path++) {
        kernels.blocks[path] =
            (idea_vector_kernel){IDEA_INTERLEAVE * SPILLING_LANES, spilling_blocks};
        kernels.batches[path] = (idea_vector_kernel){4 * SPILLING_LANES, spilling_batches};
    }
    for (size_t i = 0; i < COUNT(rows); i++) {
        spills = rows[i];
        idea_firmware *firmware = spilling_firmware();
        struct image image = asip_image_view(firmware);
        idea_translation translation = {1, image.content, image.content_size, {kernels, kernels}};
        idea_core *core = core_for(firmware, IDEA_ENGINE_COMPILED, IDEA_CHECK_OFF);

        assert_ok(idea_core_add_translation(core, &translation));
        assert_int_equal(counters(core).engine, IDEA_ENGINE_COMPILED);
        assert_blocks_leave_no_secret(core);
        idea_core_destroy(core);
        idea_firmware_destroy(firmware);
    }
}

/* Lanes with a key in each, as a compiler might build them that used all of their allowance. */
WRAP(void, asip_keyed_engine_run,
     (struct keyed_engine * engine, uint8_t *out, const uint8_t *in, size_t lanes))
{
    __real_asip_keyed_engine_run(engine, out, in, lanes);
    spill(out[0], STACK_OF_ROWS);
}

static bool encrypt_many_messages(void)
{
    static idea_message messages[9];
    for (size_t i = 0; i < COUNT(messages); i++) {
        uint8_t *text = secret_data + 64 * (i + 1);
        messages[i] = (idea_message){secret_data, NULL, text, text, IDEA_BLOCK_BYTES};
    }
    return idea_encrypt_messages(work.core, IDEA_MODE_ECB, messages, COUNT(messages)) == IDEA_OK;
}

TEST(nor_do_unchecked_messages_on_lanes_that_go_deep)
{
    work.core = core_for(idea_firmware_builtin(NULL), IDEA_ENGINE_AUTO, IDEA_CHECK_OFF);
    assert_leaves_no_secret(do_nothing, encrypt_many_messages);
    idea_core_destroy(work.core);
}

TEST(nor_does_firmware_without_a_translation_on_auto)
{
    idea_firmware *firmware = assemble_file("tests/firmware/speck.s");
    idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF);
    assert_blocks_leave_no_secret(core);
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

TEST(nor_does_the_second_engine_that_checks_another_cipher)
{
    idea_firmware *firmware = assemble_file("examples/firmware/idea_four_rounds.s");
    for (unsigned path = 0; use_path(path); path++) {
        for (idea_engine engine = IDEA_ENGINE_AUTO; engine <= IDEA_ENGINE_LANES; engine++) {
            idea_core *core = core_for(firmware, engine, IDEA_CHECK_ALL);
            assert_blocks_leave_no_secret(core);
            assert_messages_leave_no_secret(core, 5);
            idea_core_destroy(core);
        }
    }
    idea_firmware_destroy(firmware);
}
