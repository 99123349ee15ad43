/*
 * Nothing is read or written past the end of an allocation or of a caller's buffer. The linker
 * sends allocations here, and libsodium puts each one just before a page that faults.
 */
#include <sodium.h>

#include "base/array.h"
#include "bodies.h"
#include "generate.h"
#include "platform/memory.h"
#include "suite.h"

enum {
    MOST_BLOCKS = 600,
    MOST_MESSAGES = 140,
    HEAD_BYTES = 64 /* before each allocation, to keep its size */
};

static void *allocate_fenced(size_t size, size_t alignment)
{
    assert_int_not_equal(sodium_init(), -1);
    uint8_t *head = sodium_malloc(HEAD_BYTES + round_up(size, alignment));
    assert_non_null(head);
    memcpy(head, &size, sizeof size);
    return head + HEAD_BYTES;
}

static void *zeroed(void *bytes, size_t size)
{
    return memset(bytes, 0, size);
}

static void free_fenced(void *bytes)
{
    sodium_free(bytes == NULL ? NULL : (uint8_t *)bytes - HEAD_BYTES);
}

WRAP(void *, malloc, (size_t size))
{
    return allocate_fenced(size, _Alignof(max_align_t));
}

/* An array's size is a multiple of its alignment, so nothing need lie between it and the fence. */
WRAP(void *, calloc, (size_t count, size_t size))
{
    size_t alignment = count > 1 && size > 1 ? 1 : _Alignof(max_align_t);
    return zeroed(allocate_fenced(count * size, alignment), count * size);
}

WRAP(void *, realloc, (void *old, size_t size))
{
    void *bytes = allocate_fenced(size, _Alignof(max_align_t));
    if (old != NULL) {
        size_t old_size;
        memcpy(&old_size, (uint8_t *)old - HEAD_BYTES, sizeof old_size);
        memcpy(bytes, old, min_size(size, old_size));
    }
    free_fenced(old);
    return bytes;
}

WRAP(void, free, (void *bytes))
{
    free_fenced(bytes);
}

WRAP(void *, asip_pool_take, (size_t size))
{
    return zeroed(allocate_fenced(size, 64), size);
}

WRAP(void, asip_pool_release, (void *bytes))
{
    free_fenced(bytes);
}

/* The last `size` bytes before a fence: number 0 for input, and number 1 for output. */
static uint8_t *before_fence(size_t number, size_t size)
{
    static uint8_t *buffers[2];
    if (buffers[number] == NULL) {
        buffers[number] = calloc(MOST_BLOCKS, IDEA_BLOCK_BYTES);
    }
    return buffers[number] + MOST_BLOCKS * IDEA_BLOCK_BYTES - size;
}

static void run_blocks(idea_core *core, size_t blocks)
{
    const uint8_t *in = before_fence(0, blocks * IDEA_BLOCK_BYTES);
    uint8_t *out = before_fence(1, blocks * IDEA_BLOCK_BYTES);
    assert_ok(idea_encrypt_blocks(core, out, in, blocks));
    assert_ok(idea_decrypt_blocks(core, out, in, blocks));
}

/* The first message ends at the fences, and the others lie before it. */
static idea_status run_messages(idea_core *core, idea_mode mode, size_t count, size_t length)
{
    idea_message *messages = calloc(count, sizeof *messages);
    for (size_t i = 0; i < count; i++) {
        messages[i] = (idea_message){
            before_fence(0, IDEA_KEY_BYTES), mode == IDEA_MODE_ECB ? NULL : before_fence(0, 8),
            before_fence(0, length), before_fence(1, (i + 1) * length), length};
    }
    idea_status status = idea_encrypt_messages(core, mode, messages, count);
    if (status == IDEA_OK) {
        status = idea_decrypt_messages(core, mode, messages, count);
    }
    free(messages);
    return status;
}

static void run_every_length(idea_engine engine, idea_check check)
{
    idea_core *core = core_for(idea_firmware_builtin(NULL), engine, check);
    bool has_vectors = engine != IDEA_ENGINE_STEP && engine != IDEA_ENGINE_DEVICE;
    for (size_t blocks = 0; blocks <= (has_vectors ? 270 : 9); blocks++) {
        run_blocks(core, blocks);
    }
    run_blocks(core, MOST_BLOCKS);
    idea_core_destroy(core);
}

TEST(calls_of_every_length_stay_within_their_buffers)
{
    for (unsigned path = 0; use_path(path); path++) {
        for (idea_engine engine = IDEA_ENGINE_STEP; engine <= IDEA_ENGINE_DEVICE; engine++) {
            run_every_length(engine, IDEA_CHECK_ALL);
            run_every_length(engine, IDEA_CHECK_SAMPLE);
            run_every_length(engine, IDEA_CHECK_OFF);
        }
    }
}

TEST(so_do_messages_in_every_mode)
{
    idea_core *core = core_for(idea_firmware_builtin(NULL), IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);
    for (idea_mode mode = IDEA_MODE_ECB; idea_mode_name(mode) != NULL; mode++) {
        for (size_t length = 8; length <= 24; length += mode <= IDEA_MODE_CBC ? 8 : 1) {
            assert_ok(run_messages(core, mode, 1, length));
            assert_ok(run_messages(core, mode, MOST_MESSAGES, length));
        }
    }
    idea_core_destroy(core);
}

TEST(so_does_the_list_of_messages_that_a_wrong_block_breaks_off)
{
    idea_firmware *firmware = changed_firmware("fast", "mulm", "addm");
    idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF);
    assert_ok(idea_core_set_check(core, IDEA_CHECK_ALL));
    assert_status(run_messages(core, IDEA_MODE_CBC, MOST_MESSAGES, 16), IDEA_ERR_MISMATCH);
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

/* It destroys the firmware. */
static void translate_and_run(idea_firmware *firmware, idea_check check)
{
    char *text;
    assert_ok(idea_translate(firmware, "name", &text));
    idea_text_free(text);
    for (unsigned path = 0; use_path(path); path++) {
        idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, check);
        run_blocks(core, 1);
        run_blocks(core, 37);
        run_blocks(core, MOST_BLOCKS);
        assert_ok(run_messages(core, IDEA_MODE_CBC, MOST_MESSAGES, 16));
        idea_core_destroy(core);
    }
    idea_firmware_destroy(firmware);
}

TEST(so_does_the_tracing_translating_and_checking_of_any_firmware)
{
    struct random random = seeded(21);
    translate_and_run(assemble_file("examples/firmware/xtea_sltu.s"), IDEA_CHECK_ALL);
    translate_and_run(firmware_with_random_bodies(1, AS_INSTRUCTIONS), IDEA_CHECK_OFF);
    for (unsigned i = 0; i < 4; i++) {
        translate_and_run(random_traceable_firmware(&random), IDEA_CHECK_OFF);
        translate_and_run(random_firmware_with_rounds(&random), IDEA_CHECK_OFF);
    }
}

TEST(so_does_the_verdict_on_a_batch_job_beside_a_block_job_that_leaks)
{
    idea_analysis analysis = {.size = sizeof analysis};
    idea_firmware *firmware = assemble(
        ".memory 16\n.key 0\n.block 8\n.batch 8, 1\n.entry block, .\nlw $1, 8($0)\n"
        "beq $1, $0, 0\n.entry batch, .\n.entry encrypt_key, .\n.entry decrypt_key, .\nhalt");
    assert_ok(idea_firmware_analyse(firmware, IDEA_ENTRY_BATCH, &analysis));
    assert_int_equal(analysis.verdict, IDEA_VERDICT_CONSTANT_TIME);
    idea_firmware_destroy(firmware);
}

TEST(so_does_a_watched_program_that_runs_off_its_end)
{
    for (unsigned words = 1; words <= 4; words++) {
        char source[64];
        snprintf(source, sizeof source, ".memory 8\n.rept %u\nnop\n.endr", words);
        idea_cpu *cpu = cpu_for(source);
        assert_ok(idea_cpu_set_watchpoint(cpu, 7, IDEA_ACCESS_WRITE));
        assert_int_equal(run_for(cpu, 10), IDEA_STOP_BAD_PC);
        idea_cpu_destroy(cpu);
    }
}
