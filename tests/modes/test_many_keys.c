/* Many messages in one call: the output and cycles of running them one after another. */
#include "check/twin.h"
#include "engines/engine.h"
#include "generate.h"
#include "oracle.h"

enum {
    MOST = 300, /* more than twice the lanes */
    LONGEST = 600
};

static idea_message messages[MOST];
static uint8_t keys[MOST][IDEA_KEY_BYTES];
static uint8_t ivs[MOST][IDEA_BLOCK_BYTES];
static uint8_t inputs[MOST][LONGEST];
static uint8_t outputs[MOST][LONGEST];
static uint8_t expected[MOST][LONGEST];

/* The lanes' steps so far. In step number `wrong_step`, one lane's result is wrong. */
static size_t steps;
static size_t wrong_step = SIZE_MAX;

WRAP(void, asip_keyed_engine_run,
     (struct keyed_engine * engine, uint8_t *out, const uint8_t *in, size_t lanes))
{
    __real_asip_keyed_engine_run(engine, out, in, lanes);
    if (steps++ == wrong_step) {
        out[(wrong_step * 37 % lanes) * IDEA_BLOCK_BYTES + wrong_step % 8] ^= 0x10;
    }
}

/* Mostly short ones, in place or not. A few have the core's own key, and a few one of zeros. */
static void make_messages(struct random *random, idea_mode mode, size_t count, size_t longest)
{
    random_fill(random, keys[0], sizeof keys);
    random_fill(random, ivs[0], sizeof ivs);
    memset(outputs, UNTOUCHED, sizeof outputs);
    for (size_t i = 0; i < count; i++) {
        size_t length = below(random, below(random, 12) == 0 ? (unsigned)longest : 41);
        unsigned kind = below(random, 12);
        if (mode == IDEA_MODE_ECB || mode == IDEA_MODE_CBC) {
            length -= length % IDEA_BLOCK_BYTES;
        } else if (mode == IDEA_MODE_CTS && length < IDEA_BLOCK_BYTES) {
            length += IDEA_BLOCK_BYTES;
        }
        random_fill(random, inputs[i], length);
        if (kind == 1) {
            memset(keys[i], 0, IDEA_KEY_BYTES);
        }
        if (kind % 2 == 0) {
            memcpy(outputs[i], inputs[i], length);
        }
        messages[i] = (idea_message){.key = kind == 2 || kind == 3 ? NULL : keys[i],
                                     .iv = mode == IDEA_MODE_ECB ? NULL : ivs[i],
                                     .in = kind % 2 == 0 ? outputs[i] : inputs[i],
                                     .out = outputs[i],
                                     .length = length};
    }
}

/* One core stands for the own key, and another takes the rest. Fills `expected`. */
static void run_one_after_another(idea_core *cores[2], idea_mode mode, idea_direction direction,
                                  size_t count)
{
    memset(expected, UNTOUCHED, sizeof expected);
    for (size_t i = 0; i < count; i++) {
        idea_core *core = cores[messages[i].key != NULL];
        idea_stream *stream;
        size_t body;
        size_t end;
        if (messages[i].key != NULL) {
            assert_ok(idea_set_key(core, keys[i], IDEA_KEY_BYTES));
        }
        assert_ok(idea_stream_create(&stream, core, mode, direction, IDEA_PADDING_NONE,
                                     messages[i].iv, mode == IDEA_MODE_ECB ? 0 : 8));
        assert_ok(
            idea_stream_update(stream, expected[i], LONGEST, &body, inputs[i], messages[i].length));
        assert_ok(idea_stream_final(stream, expected[i] + body, LONGEST - body, &end));
        idea_stream_destroy(stream);
    }
}

static idea_status run_together(idea_core *core, idea_mode mode, idea_direction direction,
                                size_t count)
{
    steps = 0;
    return (direction == IDEA_DIRECTION_ENCRYPT ? idea_encrypt_messages : idea_decrypt_messages)(
        core, mode, messages, count);
}

/* `core` has the paper's key and has done nothing else. It is destroyed. */
static void assert_as_one_after_another(idea_core *core, const idea_firmware *firmware,
                                        idea_mode mode, idea_direction direction, size_t count)
{
    idea_core *plain[2] = {core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF),
                           core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF)};
    uint64_t first_key = idea_core_cycles(plain[1]);
    uint8_t blocks[2][IDEA_BLOCK_BYTES];

    run_one_after_another(plain, mode, direction, count);
    assert_ok(run_together(core, mode, direction, count));
    assert_memory_equal(outputs, expected, sizeof outputs);
    assert_true(count == 0 || idea_core_message_is_whole(core, count - 1));
    assert_false(idea_core_message_is_whole(core, count));

    /* The own key is still there, for the direction that it last had. */
    assert_ok(idea_decrypt_blocks(core, blocks[0], paper_cipher, 1));
    assert_ok(idea_decrypt_blocks(plain[0], blocks[1], paper_cipher, 1));
    assert_memory_equal(blocks[0], blocks[1], IDEA_BLOCK_BYTES);

    idea_counters found = counters(core);
    assert_int_equal(found.blocks, counters(plain[0]).blocks + counters(plain[1]).blocks);
    assert_true(found.blocks_checked == found.blocks || found.blocks_checked == 0);
    if (found.engine != IDEA_ENGINE_NATIVE) {
        assert_int_equal(found.cycles,
                         counters(plain[0]).cycles + counters(plain[1]).cycles - first_key);
        assert_int_equal(found.key_cycles,
                         counters(plain[0]).key_cycles + counters(plain[1]).key_cycles - first_key);
    }
    idea_core_destroy(plain[0]);
    idea_core_destroy(plain[1]);
    idea_core_destroy(core);
}

TEST(every_mode_gives_the_output_and_cycles_of_one_after_another_on_every_path)
{
    static const size_t counts[] = {0, 1, 5, 33, MOST};
    const idea_firmware *fast = idea_firmware_builtin("fast");
    struct random random = seeded(26);

    for (unsigned path = 0; use_path(path); path++) {
        for (unsigned kind = 0; idea_mode_name(kind / 2) != NULL; kind++) {
            for (size_t i = 0; i < COUNT(counts); i++) {
                make_messages(&random, kind / 2, counts[i], LONGEST);
                assert_as_one_after_another(core_for(fast, IDEA_ENGINE_AUTO, IDEA_CHECK_ALL), fast,
                                            kind / 2, kind % 2, counts[i]);
                assert_true(counts[i] < MOST || (steps != 0) == TWIN_HAS_VECTORS);
            }
        }
    }
}

TEST(cbc_under_many_keys_is_libgcrypts)
{
    struct random random = seeded(27);
    idea_core *core;

    make_messages(&random, IDEA_MODE_CBC, MOST, LONGEST);
    for (size_t i = 0; i < MOST; i++) {
        messages[i].key = keys[i];
    }
    assert_ok(idea_core_create(&core));
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin("compact")));
    assert_ok(idea_encrypt_messages(core, IDEA_MODE_CBC, messages, MOST));
    for (size_t i = 0; i < MOST; i++) {
        oracle(IDEA_MODE_CBC, IDEA_DIRECTION_ENCRYPT, keys[i], ivs[i], expected[i], inputs[i],
               messages[i].length);
        assert_memory_equal(outputs[i], expected[i], messages[i].length);
    }
    assert_int_equal(counters(core).blocks_checked, counters(core).blocks);

    /* A second call starts from its own first message. */
    messages[0] = (idea_message){paper_key, NULL, paper_plain, outputs[0], IDEA_BLOCK_BYTES};
    assert_ok(idea_encrypt_messages(core, IDEA_MODE_ECB, messages, 1));
    assert_memory_equal(outputs[0], paper_cipher, IDEA_BLOCK_BYTES);
    assert_false(idea_core_message_is_whole(core, 1));
    assert_status(idea_encrypt_blocks(core, outputs[0], inputs[0], 1), IDEA_ERR_NO_KEY);
    idea_core_destroy(core);
}

TEST(every_engine_and_a_device_take_them)
{
    const idea_firmware *fast = idea_firmware_builtin("fast");
    struct random random = seeded(28);
    for (idea_engine engine = IDEA_ENGINE_STEP; engine <= IDEA_ENGINE_DEVICE; engine++) {
        idea_core *core = core_for(fast, engine, IDEA_CHECK_ALL);
        make_messages(&random, IDEA_MODE_CTS, 30, 100);
        assert_as_one_after_another(core, fast, IDEA_MODE_CTS, IDEA_DIRECTION_DECRYPT, 30);
        assert_int_equal(steps != 0, TWIN_HAS_VECTORS && (engine == IDEA_ENGINE_LANES ||
                                                          engine == IDEA_ENGINE_COMPILED));
    }
}

TEST(so_does_any_firmware)
{
    struct random random = seeded(29);
    for (unsigned i = 0; i < 60; i++) {
        idea_firmware *firmware =
            i < 4 ? assemble_file("examples/firmware/xtea.s") : random_traceable_firmware(&random);
        idea_mode mode = i % 4 < 2 ? IDEA_MODE_CBC : IDEA_MODE_CFB;
        make_messages(&random, mode, 140, LONGEST);
        assert_as_one_after_another(
            core_for(firmware, IDEA_ENGINE_AUTO, i < 4 ? IDEA_CHECK_ALL : IDEA_CHECK_OFF), firmware,
            mode, i % 2, 140);
        idea_firmware_destroy(firmware);
    }
}

TEST(a_key_job_may_multiply_by_a_constant)
{
    idea_firmware *firmware =
        assemble(".memory 16\n.key 0\n.block 8\n.entry encrypt_key, .\n.entry decrypt_key, .\n"
                 "lw $1, 0($0)\nlwi $2, 7\nmulm $1, $1, $2\nsw $1, 0($0)\nhalt\n"
                 ".entry block, .\nlw $1, 0($0)\nsw $1, 8($0)\nhalt");
    struct random random = seeded(32);
    make_messages(&random, IDEA_MODE_CBC, 33, LONGEST);
    assert_as_one_after_another(core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF), firmware,
                                IDEA_MODE_CBC, IDEA_DIRECTION_ENCRYPT, 33);
    idea_firmware_destroy(firmware);
}

TEST(each_direction_counts_the_cycles_of_its_own_jobs)
{
    idea_firmware *firmware = assemble(".memory 16\n.key 0\n.block 8\n.entry decrypt_key, .\nnop\n"
                                       ".entry decrypt_block, .\nnop\n.entry encrypt_key, .\nnop\n"
                                       ".entry block, .\nhalt");
    struct random random = seeded(31);
    for (unsigned kind = 0; idea_mode_name(kind / 2) != NULL; kind++) {
        make_messages(&random, kind / 2, 33, LONGEST);
        assert_as_one_after_another(core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF), firmware,
                                    kind / 2, kind % 2, 33);
    }
    idea_firmware_destroy(firmware);
}

/* With any `user`, it says that it has failed. */
static bool use_idea(uint8_t *out, const uint8_t *in, size_t blocks, const uint8_t *key,
                     idea_direction direction, void *user)
{
    oracle(IDEA_MODE_ECB, direction, key, NULL, out, in, blocks * IDEA_BLOCK_BYTES);
    return user == NULL;
}

TEST(a_reference_that_gives_no_answer_stops_the_first_message)
{
    idea_firmware *firmware = assemble_file("examples/firmware/xtea.s");
    idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);

    for (size_t i = 0; i < 20; i++) {
        messages[i] = (idea_message){keys[i], NULL, inputs[i], outputs[i], IDEA_BLOCK_BYTES};
    }
    assert_ok(idea_core_set_reference(core, use_idea, core));
    assert_status(idea_encrypt_messages(core, IDEA_MODE_ECB, messages, 20), IDEA_ERR_MISMATCH);
    assert_contains(idea_core_error(core), TWIN_HAS_VECTORS ? "message 0: " : "block 0: ");
    assert_false(idea_core_message_is_whole(core, 0));
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

/* The last message leaves its lane, with the own key, so no new key tells the second opinion. */
TEST(a_message_that_ends_in_turn_is_checked_under_its_own_key)
{
    idea_firmware *firmware = assemble_file("examples/firmware/xtea.s");

    memset(outputs, UNTOUCHED, sizeof outputs);
    for (size_t i = 0; i < 20; i++) {
        messages[i] = (idea_message){i < 19 ? keys[i] : NULL, ivs[i], inputs[i], outputs[i],
                                     i < 19 ? IDEA_BLOCK_BYTES : LONGEST};
    }
    assert_as_one_after_another(core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_ALL), firmware,
                                IDEA_MODE_CBC, IDEA_DIRECTION_ENCRYPT, 20);
    idea_firmware_destroy(firmware);
}

/* Checked by the twin, by a second opinion, and by the user's function. */
TEST(after_a_wrong_block_the_caller_can_tell_which_messages_are_whole)
{
    idea_firmware *named =
        changed_firmware("fast", "\nencrypt_key:", "\n.cipher \"mine\"\nencrypt_key:");
    struct random random = seeded(30);

    if (!TWIN_HAS_VECTORS) {
        skip();
    }
    for (size_t trial = 0; trial < 30; trial++) {
        idea_core *core = core_for(trial % 3 == 0 ? idea_firmware_builtin("fast") : named,
                                   IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);
        size_t whole = 0;
        assert_ok(idea_core_set_reference(core, trial % 3 == 2 ? use_idea : NULL, NULL));
        make_messages(&random, IDEA_MODE_OFB, MOST, LONGEST);
        wrong_step = trial / 3;
        assert_status(run_together(core, IDEA_MODE_OFB, IDEA_DIRECTION_ENCRYPT, MOST),
                      IDEA_ERR_MISMATCH);
        assert_contains(idea_core_error(core), "message ");

        for (size_t i = 0; i < MOST; i++) {
            const idea_message *message = &messages[i];
            size_t right = 0;
            oracle(IDEA_MODE_OFB, 0, message->key != NULL ? keys[i] : paper_key, ivs[i],
                   expected[i], inputs[i], message->length);
            while (right < message->length && outputs[i][right] == expected[i][right]) {
                right++;
            }
            for (size_t at = right; at < message->length; at++) {
                assert_int_equal(outputs[i][at],
                                 message->in == message->out ? inputs[i][at] : UNTOUCHED);
            }
            assert_true(!idea_core_message_is_whole(core, i) || right == message->length);
            assert_true(idea_core_message_is_whole(core, i) || right < message->length ||
                        message->length % 8 != 0 || message->length == 0);
            whole += idea_core_message_is_whole(core, i);
        }
        assert_in_range(whole, 10 * wrong_step, MOST - 1);
        assert_status(idea_encrypt_messages(core, IDEA_MODE_OFB, messages, 1), IDEA_ERR_LOCKED);
        assert_ok(idea_core_load_firmware(core, idea_firmware_builtin("fast")));
        assert_encrypts(core);
        idea_core_destroy(core);
    }
    wrong_step = SIZE_MAX;
    idea_firmware_destroy(named);
}

/* Were each filling of the lanes run to its end, that would take three times the longest. */
TEST(a_lane_whose_message_ends_takes_the_next)
{
    idea_core *core = core_for(idea_firmware_builtin("fast"), IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);
    for (size_t i = 0; i < MOST; i++) {
        messages[i] = (idea_message){keys[i], ivs[i], inputs[i], outputs[i],
                                     i % 4 == 0 ? LONGEST : IDEA_BLOCK_BYTES};
    }
    assert_ok(run_together(core, IDEA_MODE_CBC, IDEA_DIRECTION_ENCRYPT, MOST));
    assert_true(steps < 2 * LONGEST / IDEA_BLOCK_BYTES);
    idea_core_destroy(core);
}

TEST(sampling_checks_a_part_of_the_steps)
{
    idea_core *core = core_for(idea_firmware_builtin("fast"), IDEA_ENGINE_AUTO, IDEA_CHECK_SAMPLE);
    for (size_t i = 0; i < 100; i++) {
        messages[i] = (idea_message){keys[i], ivs[i], inputs[i], outputs[i], 64 * IDEA_BLOCK_BYTES};
    }
    assert_ok(idea_encrypt_messages(core, IDEA_MODE_CBC, messages, 100));
    assert_int_equal(counters(core).blocks_checked, TWIN_HAS_VECTORS ? 100 * 4 : 100 * 64);
    idea_core_destroy(core);
}

TEST(the_own_key_keeps_its_place_in_the_sampling)
{
    idea_core *core = core_for(idea_firmware_builtin("fast"), IDEA_ENGINE_AUTO, IDEA_CHECK_SAMPLE);
    uint8_t blocks[128 * IDEA_BLOCK_BYTES] = {0};

    assert_ok(idea_encrypt_blocks(core, blocks, blocks, 128));
    messages[0] = (idea_message){keys[0], NULL, blocks, blocks, IDEA_BLOCK_BYTES};
    assert_ok(idea_encrypt_messages(core, IDEA_MODE_ECB, messages, 1));
    assert_ok(idea_encrypt_blocks(core, blocks, blocks, 128));
    assert_int_equal(counters(core).blocks_checked, 128 + 1);
    idea_core_destroy(core);
}

TEST(a_fault_in_the_last_message_is_found_before_the_first_is_written)
{
    enum {
        FEW = 20
    };
    uint8_t *const out = outputs[0]; /* the good ones take 16 of every 32 bytes here, backwards */
    uint8_t *const spare = outputs[MOST - 1];
    const struct {
        idea_message last;
        idea_mode mode;
        idea_status status;
    } cases[] = {
        {{keys[0], ivs[0], inputs[0], spare, 12}, IDEA_MODE_CBC, IDEA_ERR_PARTIAL_BLOCK},
        {{keys[0], ivs[0], inputs[0], spare, 7}, IDEA_MODE_CTS, IDEA_ERR_PARTIAL_BLOCK},
        {{keys[0], NULL, inputs[0], spare, 8}, IDEA_MODE_CBC, IDEA_ERR_IV_LENGTH},
        {{keys[0], ivs[0], inputs[0], spare, 8}, IDEA_MODE_ECB, IDEA_ERR_IV_LENGTH},
        {{NULL, ivs[0], inputs[0], spare, 8}, IDEA_MODE_CBC, IDEA_ERR_NO_KEY},
        {{keys[0], ivs[0], NULL, spare, 8}, IDEA_MODE_CBC, IDEA_ERR_NULL},
        {{keys[0], ivs[0], inputs[0], spare, SIZE_MAX}, IDEA_MODE_CTR, IDEA_ERR_SIZE_OVERFLOW},
        {{keys[0], ivs[0], spare + 1, spare, 8}, IDEA_MODE_CBC, IDEA_ERR_OVERLAP},
        {{keys[0], ivs[0], inputs[0], out + 79, 8}, IDEA_MODE_CBC, IDEA_ERR_OVERLAP},
        {{keys[0], ivs[0], out + 89, spare, 8}, IDEA_MODE_CBC, IDEA_ERR_OVERLAP},
        {{keys[0], ivs[0], out + 16, spare, 24}, IDEA_MODE_CBC, IDEA_ERR_OVERLAP},
        {{out + 49, ivs[0], inputs[0], spare, 8}, IDEA_MODE_CBC, IDEA_ERR_OVERLAP},
        {{keys[0], out + 591, inputs[0], spare, 8}, IDEA_MODE_CBC, IDEA_ERR_OVERLAP},
        {{keys[0], ivs[0], inputs[0], spare, 8}, (idea_mode)99, IDEA_ERR_ARGUMENT},
        {{keys[0], ivs[0], inputs[0], out + 1, 0}, IDEA_MODE_CBC, IDEA_OK}, /* it writes nothing */
        /* These fit the gaps exactly. */
        {{out + 48, out + 88, out + 112, out + 16, 16}, IDEA_MODE_CBC, IDEA_OK},
    };
    idea_core *core;

    assert_ok(idea_core_create(&core));
    assert_status(idea_encrypt_messages(core, IDEA_MODE_ECB, NULL, 0), IDEA_ERR_NO_FIRMWARE);
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin("fast")));
    assert_status(idea_decrypt_messages(core, IDEA_MODE_ECB, NULL, 1), IDEA_ERR_NULL);
    assert_status(idea_decrypt_messages(NULL, IDEA_MODE_ECB, messages, 1), IDEA_ERR_NULL);
    assert_status(idea_encrypt_messages(core, IDEA_MODE_ECB, messages, SIZE_MAX / 2),
                  IDEA_ERR_SIZE_OVERFLOW);
    memset(expected, UNTOUCHED, sizeof expected);
    for (size_t i = 0; i < COUNT(cases); i++) {
        memset(outputs, UNTOUCHED, sizeof outputs);
        for (size_t j = 0; j < FEW - 1; j++) {
            messages[j] = (idea_message){keys[j], cases[i].mode == IDEA_MODE_ECB ? NULL : ivs[j],
                                         inputs[j], out + 32 * (FEW - 2 - j), 16};
        }
        messages[FEW - 1] = cases[i].last;
        assert_status(idea_encrypt_messages(core, cases[i].mode, messages, FEW), cases[i].status);
        assert_int_equal(memcmp(outputs, expected, sizeof outputs) != 0,
                         cases[i].status == IDEA_OK);
        assert_int_equal(idea_core_message_is_whole(core, 0), cases[i].status == IDEA_OK);
    }
    idea_core_destroy(core);
}
