/*
 * Watches every slot that a core takes from the pool. Nothing is written past a slot's end, what
 * the slots hold does not depend on a key that is gone, and all are given back.
 */
#include "base/text.h"
#include "check/twin.h"
#include "engines/engine.h"
#include "suite.h"

enum {
    MOST_SLOTS = 16,
    FENCE_BYTES = 1 << 15,
    FENCE = 0xA5,
    MOST_BLOCKS = 700
};

static struct slot {
    uint8_t *bytes;
    size_t size;
} slots[MOST_SLOTS];

static struct slot *slot_of(const void *bytes)
{
    struct slot *slot = slots;
    while (slot->bytes != bytes) {
        assert_true(++slot < slots + MOST_SLOTS);
    }
    return slot;
}

WRAP(void *, asip_pool_take, (size_t size))
{
    uint8_t *bytes = __real_asip_pool_take(size + FENCE_BYTES);
    assert_non_null(bytes);
    memset(bytes + size, FENCE, FENCE_BYTES);
    *slot_of(NULL) = (struct slot){.bytes = bytes, .size = size};
    return bytes;
}

WRAP(void, asip_pool_release, (void *bytes))
{
    if (bytes != NULL) {
        struct slot *slot = slot_of(bytes);
        const uint8_t *fence = slot->bytes + slot->size;
        assert_true(fence[0] == FENCE && memcmp(fence, fence + 1, FENCE_BYTES - 1) == 0);
        *slot = (struct slot){.bytes = NULL};
    }
    __real_asip_pool_release(bytes);
}

static uint64_t digest_of_slots(void)
{
    uint64_t digest = 0;
    for (const struct slot *slot = slots; slot < slots + MOST_SLOTS; slot++) {
        for (size_t i = 0; i < slot->size; i++) {
            digest = digest * 1000003 + slot->bytes[i];
        }
    }
    return digest;
}

/* Lengths that reach each kernel and leave it a tail, in both directions. */
static void use(idea_core *core, unsigned secret)
{
    static const size_t lengths[] = {MOST_BLOCKS, 100, 33, 9, 3, 1};
    static uint8_t data[MOST_BLOCKS * IDEA_BLOCK_BYTES];
    struct random random = seeded(secret);

    random_fill(&random, data, sizeof data);
    assert_ok(idea_set_key(core, data, IDEA_KEY_BYTES));
    for (size_t i = 0; i < COUNT(lengths); i++) {
        assert_ok(idea_encrypt_blocks(core, data, data, lengths[i]));
        assert_ok(idea_decrypt_blocks(core, data, data, lengths[i]));
    }
    if (counters(core).blocks_checked == 0) {
        return; /* a mode too leaves blocks in the core's buffers, until the key is cleared */
    }
    idea_message messages[9];
    for (size_t i = 0; i < COUNT(messages); i++) {
        uint8_t *text = data + 64 * (i + 1);
        messages[i] = (idea_message){i % 2 == 0 ? data : NULL, data, text, text, 24};
    }
    assert_ok(idea_encrypt_messages(core, IDEA_MODE_CBC, messages, COUNT(messages)));
}

static idea_status replace_key(idea_core *core)
{
    return idea_set_key(core, paper_key, sizeof paper_key);
}

static void assert_forgets(idea_core *core, idea_status (*forget)(idea_core *core))
{
    uint64_t used[2];
    uint64_t forgotten[2];

    for (unsigned secret = 0; secret < 2; secret++) {
        use(core, secret);
        used[secret] = digest_of_slots();
        assert_ok(forget(core));
        forgotten[secret] = digest_of_slots();
    }
    assert_int_not_equal(used[0], used[1]);
    assert_int_equal(forgotten[0], forgotten[1]);

    use(core, 0);
    idea_core_destroy(core);
    for (size_t i = 0; i < MOST_SLOTS; i++) {
        assert_null(slots[i].bytes);
    }
}

/* A batch job of its own, which takes kernels of its own, and a different key job each way. */
static idea_firmware *with_batch_of(unsigned blocks)
{
    struct text source = {0};
    asip_text_format(
        &source,
        ".memory 256\n.key 0\n.block 8\n.batch 16, %u\n"
        ".entry decrypt_key, .\nlw $1, 1($0)\nlw $2, 2($0)\nmulm $1, $1, $2\nsw $1, 0($0)\n"
        ".entry encrypt_key, .\nhalt\n"
        ".entry block, .\nlw $1, 0($0)\nlw $2, 8($0)\nmulm $2, $2, $1\nsw $2, 8($0)\nhalt\n"
        ".entry batch, .\nlw $1, 0($0)\nlw $2, 16($0)\nxor $2, $2, $1\nsw $2, 17($0)\nhalt",
        blocks);
    idea_firmware *firmware = assemble(source.chars);
    free(source.chars);
    return firmware;
}

/* Only one direction has such a batch job. The other's is its block job, on each block. */
static idea_firmware *with_batch_in_one_direction(bool encrypting)
{
    char source[512];
    snprintf(source, sizeof source,
             ".memory 256\n.key 0\n.block 8\n.batch 16, 20\n"
             ".entry %s, .\nlw $1, 0($0)\nsw $1, 17($0)\n.entry %s, .\n"
             ".entry block, .\n.entry decrypt_block, .\n.entry encrypt_key, .\n.entry decrypt_key, "
             ".\nhalt",
             encrypting ? "batch" : "decrypt_batch", encrypting ? "decrypt_batch" : "batch");
    return assemble(source);
}

/* How many values each job has to keep at once. */
struct needs {
    unsigned key;
    unsigned encrypt;
    unsigned decrypt;
};

static idea_firmware *with_needs(struct needs needs)
{
    struct text source = {0};
    asip_text_format(&source,
                     ".memory 512\n.key 0\n.block 8\n"
                     ".macro job at, values\nlw $1, at($0)\nlw $2, 0($0)\n"
                     ".rept values, i\nmulm $1, $1, $2\nsw $1, 16 + i($0)\n.endr\n"
                     ".rept values, i\nlw $2, 16 + i($0)\nmulm $1, $1, $2\n.endr\n"
                     "sw $1, at($0)\nhalt\n.endm\n"
                     ".entry encrypt_key, .\n.entry decrypt_key, .\njob 0, %u\n"
                     ".entry block, .\njob 8, %u\n.entry decrypt_block, .\njob 8, %u",
                     needs.key, needs.encrypt, needs.decrypt);
    idea_firmware *firmware = assemble(source.chars);
    free(source.chars);
    return firmware;
}

static void assert_every_core_forgets(idea_check check, idea_status (*forget)(idea_core *core))
{
    idea_firmware *own[] = {
        assemble_file("tests/firmware/speck.s"),
        with_batch_of(8),
        with_batch_of(16),
        with_batch_of(17),
        with_batch_in_one_direction(true),
        with_batch_in_one_direction(false),
        with_needs((struct needs){.key = 400, .encrypt = 1, .decrypt = 1}),
        with_needs((struct needs){.key = 1, .encrypt = 30, .decrypt = 1}),
        with_needs((struct needs){.key = 1, .encrypt = 1, .decrypt = 30}),
    };

    for (unsigned path = 0; use_path(path); path++) {
        for (idea_engine engine = IDEA_ENGINE_STEP; engine <= IDEA_ENGINE_NATIVE; engine++) {
            assert_forgets(core_for(idea_firmware_builtin(NULL), engine, check), forget);
        }
        for (size_t i = 0; i < COUNT(own); i++) {
            assert_forgets(core_for(own[i], IDEA_ENGINE_AUTO, IDEA_CHECK_OFF), forget);
        }
    }
    for (size_t i = 0; i < COUNT(own); i++) {
        idea_firmware_destroy(own[i]);
    }
}

TEST(clearing_the_key_leaves_nothing_of_it_or_of_the_data)
{
    assert_every_core_forgets(IDEA_CHECK_ALL, idea_clear_key);
}

TEST(nor_in_the_engines_that_check_another_cipher)
{
    idea_firmware *xtea = assemble_file("examples/firmware/xtea.s");
    for (idea_engine engine = IDEA_ENGINE_AUTO; engine <= IDEA_ENGINE_LANES; engine++) {
        assert_forgets(core_for(xtea, engine, IDEA_CHECK_ALL), idea_clear_key);
    }
    idea_firmware_destroy(xtea);
}

static uint8_t lanes_error;

WRAP(void, asip_keyed_engine_run,
     (struct keyed_engine * engine, uint8_t *out, const uint8_t *in, size_t lanes))
{
    __real_asip_keyed_engine_run(engine, out, in, lanes);
    out[0] ^= lanes_error;
}

#if TWIN_HAS_VECTORS
TEST(no_lanes_key_outlives_its_call_not_even_after_a_wrong_block)
{
    idea_firmware *xtea = assemble_file("examples/firmware/xtea.s");
    idea_core *core = core_for(xtea, IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);
    uint8_t blocks[9][IDEA_BLOCK_BYTES];
    idea_message messages[COUNT(blocks)];
    uint64_t digests[3];

    for (uint8_t call = 0; call < 3; call++) {
        const uint8_t key[IDEA_KEY_BYTES] = {call};
        for (size_t i = 0; i < COUNT(messages); i++) {
            messages[i] = (idea_message){key, NULL, paper_plain, blocks[i], IDEA_BLOCK_BYTES};
        }
        lanes_error = call == 2;
        assert_status(idea_encrypt_messages(core, IDEA_MODE_ECB, messages, COUNT(messages)),
                      lanes_error != 0 ? IDEA_ERR_MISMATCH : IDEA_OK);
        lanes_error = 0;
        digests[call] = digest_of_slots();
        assert_int_equal(digests[call], digests[0]);
    }
    idea_core_destroy(core);
    idea_firmware_destroy(xtea);
}
#endif

/* Without the check, no block stays behind in the core's own buffers. */
TEST(a_new_key_leaves_nothing_of_the_old_one_in_an_engine)
{
    assert_every_core_forgets(IDEA_CHECK_OFF, replace_key);
}
