/* Wrong firmware: no unchecked byte reaches the caller, and the core then refuses work. */
#include "base/bytes.h"
#include "oracle.h"

enum {
    BLOCKS = 5000
};

static uint8_t in[BLOCKS * IDEA_BLOCK_BYTES];
static uint8_t out[sizeof in];
static uint8_t expected[sizeof in];

/* What rare_firmware can do with the rare block, and the error that follows. */
struct mischief {
    const char *code;
    idea_status status;
    const char *words;
};

static const struct mischief wrong_bit = {.code = "xor $x4, $x4, $25", .status = IDEA_ERR_MISMATCH};
static const struct mischief fault = {.code = "dec $25, $25\ndiv $25, $25, $25",
                                      .status = IDEA_ERR_FAULT,
                                      .words = "divide-by-zero at pc 9 in the block job"};
static const struct mischief runaway = {
    .code = "bne $25, $0, .", .status = IDEA_ERR_RUNAWAY, .words = "cycle-limit at pc 8"};

static const uint8_t rare_block[IDEA_BLOCK_BYTES] = {0xBE, 0xEF};

static void plant_rare_block(size_t index)
{
    memset(in, 1, sizeof in);
    memset(out, UNTOUCHED, sizeof out);
    memcpy(in + index * IDEA_BLOCK_BYTES, rare_block, sizeof rare_block);
    oracle(IDEA_MODE_ECB, IDEA_DIRECTION_ENCRYPT, paper_key, NULL, expected, in, sizeof in);
}

static void assert_output_ends_at(size_t size)
{
    assert_memory_equal(out, expected, size);
    for (size_t i = size; i < sizeof out; i++) {
        assert_int_equal(out[i], UNTOUCHED);
    }
}

static void assert_stops_at(idea_core *core, size_t index, idea_status status)
{
    char words[32];
    snprintf(words, sizeof words, "block %zu: ", index);
    plant_rare_block(index);
    assert_status(idea_encrypt_blocks(core, out, in, BLOCKS), status);
    assert_int_equal(idea_core_blocks_done(core), index);

    assert_status(idea_encrypt_blocks(core, out + 8, in, 1), IDEA_ERR_LOCKED);
    assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
    assert_status(idea_decrypt_blocks(core, out + 8, in, 1), IDEA_ERR_LOCKED);
    assert_contains(idea_core_error(core), words);
    assert_output_ends_at(index * IDEA_BLOCK_BYTES);
}

TEST(firmware_that_is_wrong_for_one_rare_block_is_caught_at_that_block)
{
    static const size_t places[] = {0, 1, 511, 512, 3001, BLOCKS - 1};
    idea_firmware *firmware = rare_firmware(wrong_bit.code);

    for (unsigned path = 0; use_path(path); path++) {
        for (idea_engine engine = IDEA_ENGINE_STEP; engine <= IDEA_ENGINE_LANES; engine++) {
            for (size_t i = 0; i < COUNT(places); i++) {
                idea_core *core = core_for(firmware, engine, IDEA_CHECK_ALL);
                assert_int_equal(counters(core).engine, engine);
                assert_stops_at(core, places[i], wrong_bit.status);
                idea_core_destroy(core);
            }
        }
    }
    idea_firmware_destroy(firmware);
}

TEST(a_fault_and_runaway_firmware_stop_at_their_block_until_firmware_is_loaded_again)
{
    static const struct {
        const struct mischief *mischief;
        idea_check check;
    } rows[] = {
        {.mischief = &fault, .check = IDEA_CHECK_ALL},
        {.mischief = &fault, .check = IDEA_CHECK_OFF},
        {.mischief = &runaway, .check = IDEA_CHECK_ALL},
        {.mischief = &runaway, .check = IDEA_CHECK_OFF},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        idea_firmware *firmware = rare_firmware(rows[i].mischief->code);
        idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, rows[i].check);
        idea_core *copy;

        assert_stops_at(core, 700, rows[i].mischief->status);
        assert_contains(idea_core_error(core), rows[i].mischief->words);
        assert_status(idea_core_copy(&copy, core), IDEA_ERR_LOCKED);
        assert_ok(idea_core_set_engine(core, IDEA_ENGINE_LANES));
        assert_status(idea_encrypt_blocks(core, out, in, 1), IDEA_ERR_LOCKED);

        assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
        assert_ok(idea_encrypt_blocks(core, out, in, BLOCKS));
        assert_output_ends_at(sizeof out);
        idea_core_destroy(core);
        idea_firmware_destroy(firmware);
    }
}

TEST(a_wrong_block_is_the_error_though_a_later_one_of_its_chunk_faults)
{
    idea_firmware *firmware = rare_firmware("xor $x4, $x4, $25\ndiv $25, $25, $x1");
    idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF);

    assert_ok(idea_core_set_check(core, IDEA_CHECK_ALL));
    plant_rare_block(2);
    memset(in + 3 * IDEA_BLOCK_BYTES, 0, IDEA_BLOCK_BYTES);
    assert_status(idea_encrypt_blocks(core, out, in, 4), IDEA_ERR_MISMATCH);
    assert_null(strstr(idea_core_error(core), "divide"));
    assert_output_ends_at(2 * IDEA_BLOCK_BYTES);
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

TEST(a_lone_unchecked_block_that_faults_on_a_device_is_not_delivered)
{
    idea_firmware *firmware = rare_firmware(fault.code);
    idea_core *core = core_for(firmware, IDEA_ENGINE_DEVICE, IDEA_CHECK_OFF);

    plant_rare_block(0);
    assert_status(idea_encrypt_blocks(core, out, in, 1), fault.status);
    assert_int_equal(counters(core).blocks, 0);
    assert_output_ends_at(0);
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

TEST(another_cipher_is_refused_at_load_or_at_its_first_block)
{
    idea_firmware *firmware = changed_firmware("fast", "mulm", "addm");
    idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF);

    assert_ok(idea_core_set_check(core, IDEA_CHECK_ALL));
    assert_stops_at(core, 0, IDEA_ERR_MISMATCH);
    assert_status(idea_core_load_firmware(core, firmware), IDEA_ERR_KNOWN_ANSWER);
    assert_status(idea_encrypt_blocks(core, out, in, 1), IDEA_ERR_LOCKED);
    assert_output_ends_at(0);
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

TEST(a_key_whose_job_faults_can_be_replaced)
{
    idea_firmware *firmware = changed_firmware(
        "compact", "encrypt_key:", "encrypt_key: lw $25, subkeys($0)\ndiv $25, $25, $25");
    idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);

    assert_status(idea_set_key(core, (uint8_t[IDEA_KEY_BYTES]){0}, IDEA_KEY_BYTES), IDEA_ERR_FAULT);
    assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
    assert_ok(idea_core_load_firmware(core, firmware));
    assert_encrypts(core);
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

TEST(the_known_answer_test_covers_each_job)
{
    static const struct {
        const char *from;
        const char *to;
    } changes[] = {
        {.from = "transform 1", .to = "halt"},
        {.from = "transform BLOCKS", .to = "transform 3"},
        {.from = "mui ", .to = "inv "},
        {.from = "encrypt_key:", .to = "encrypt_key: halt"},
    };
    idea_core *core;
    assert_ok(idea_core_create(&core));
    for (size_t i = 0; i < COUNT(changes); i++) {
        idea_firmware *firmware = changed_firmware("fast", changes[i].from, changes[i].to);
        assert_status(idea_core_load_firmware(core, firmware), IDEA_ERR_KNOWN_ANSWER);
        idea_firmware_destroy(firmware);
    }
    idea_core_destroy(core);
}

TEST(sampling_checks_the_first_128_of_every_2048_blocks_however_they_are_cut)
{
    idea_firmware *firmware = rare_firmware(wrong_bit.code);
    idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_SAMPLE);
    struct random random = seeded(4);

    plant_rare_block(BLOCKS - 1);
    for (size_t left = 10 * 2048, blocks; left != 0; left -= blocks) {
        blocks = 1 + below(&random, left < 900 ? left : 900);
        assert_ok(idea_encrypt_blocks(core, out, in, blocks));
    }
    assert_int_equal(counters(core).blocks, 10 * 2048);
    assert_int_equal(counters(core).blocks_checked, 10 * 128);

    assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
    plant_rare_block(2048 + 128);
    assert_ok(idea_encrypt_blocks(core, out, in, BLOCKS));
    assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
    assert_stops_at(core, 2048 + 127, IDEA_ERR_MISMATCH);
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

/* Makes the rare block the cipher's input for the third block, or for the third byte. */
static void lead_to_rare_block(idea_mode mode, idea_direction direction, uint8_t *iv)
{
    memset(in, 0, sizeof in);
    memcpy(iv, rare_block, IDEA_BLOCK_BYTES);
    if (mode == IDEA_MODE_ECB || (direction == IDEA_DIRECTION_DECRYPT && mode <= IDEA_MODE_CFB)) {
        memset(iv, 0, IDEA_BLOCK_BYTES);
        memcpy(in + (mode == IDEA_MODE_CFB ? 8 : 16), rare_block, IDEA_BLOCK_BYTES);
    } else if (mode == IDEA_MODE_CFB8) {
        store_be64(iv, load_be64(rare_block) >> 16);
    } else if (mode == IDEA_MODE_CTR) {
        store_be64(iv, load_be64(rare_block) - 2);
    } else {
        oracle(IDEA_MODE_ECB, IDEA_DIRECTION_DECRYPT, paper_key, NULL, iv, iv, IDEA_BLOCK_BYTES);
        oracle(IDEA_MODE_ECB, IDEA_DIRECTION_DECRYPT, paper_key, NULL, iv, iv, IDEA_BLOCK_BYTES);
    }
}

struct message {
    idea_mode mode;
    idea_direction direction;
    idea_padding padding;
    size_t size;
    size_t delivered;
};

static void assert_message_stops(const struct message *message, const struct mischief *mischief,
                                 idea_check check)
{
    idea_firmware *firmware = rare_firmware(mischief->code);
    idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, check);
    uint8_t iv[IDEA_BLOCK_BYTES];
    idea_stream *stream;
    size_t length;

    lead_to_rare_block(message->mode, message->direction, iv);
    oracle(message->mode, message->direction, paper_key, iv, expected, in, 64);
    memset(out, UNTOUCHED, sizeof out);
    assert_ok(idea_stream_create(&stream, core, message->mode, message->direction, message->padding,
                                 iv, message->mode == IDEA_MODE_ECB ? 0 : sizeof iv));
    assert_status(idea_stream_update(stream, out, sizeof out, &length, in, message->size),
                  mischief->status);
    assert_int_equal(length, message->delivered);
    assert_output_ends_at(length);
    assert_status(idea_stream_final(stream, out, sizeof out, &length), IDEA_ERR_FINISHED);
    idea_stream_destroy(stream);
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

TEST(no_mode_uses_a_wrong_block_or_wrong_keystream)
{
    /* With 19 bytes, the wrong block is keystream of which only a part is wanted. */
    static const struct message messages[] = {
        {.mode = IDEA_MODE_ECB, .direction = IDEA_DIRECTION_ENCRYPT, .size = 64, .delivered = 16},
        {.mode = IDEA_MODE_ECB, .direction = IDEA_DIRECTION_DECRYPT, .size = 64, .delivered = 16},
        {.mode = IDEA_MODE_CBC, .direction = IDEA_DIRECTION_ENCRYPT, .size = 64, .delivered = 16},
        {.mode = IDEA_MODE_CBC, .direction = IDEA_DIRECTION_DECRYPT, .size = 64, .delivered = 16},
        {.mode = IDEA_MODE_CFB, .direction = IDEA_DIRECTION_ENCRYPT, .size = 19, .delivered = 16},
        {.mode = IDEA_MODE_CFB, .direction = IDEA_DIRECTION_DECRYPT, .size = 64, .delivered = 16},
        {.mode = IDEA_MODE_CFB,
         .direction = IDEA_DIRECTION_DECRYPT,
         .padding = IDEA_PADDING_PKCS7,
         .size = 64,
         .delivered = 16},
        {.mode = IDEA_MODE_CFB8, .direction = IDEA_DIRECTION_ENCRYPT, .size = 19, .delivered = 2},
        {.mode = IDEA_MODE_CFB8, .direction = IDEA_DIRECTION_DECRYPT, .size = 64, .delivered = 2},
        {.mode = IDEA_MODE_OFB, .direction = IDEA_DIRECTION_ENCRYPT, .size = 19, .delivered = 16},
        {.mode = IDEA_MODE_OFB, .direction = IDEA_DIRECTION_DECRYPT, .size = 64, .delivered = 16},
        {.mode = IDEA_MODE_CTR, .direction = IDEA_DIRECTION_ENCRYPT, .size = 19, .delivered = 16},
        {.mode = IDEA_MODE_CTR, .direction = IDEA_DIRECTION_DECRYPT, .size = 64, .delivered = 16},
    };
    for (size_t i = 0; i < COUNT(messages); i++) {
        assert_message_stops(&messages[i], &wrong_bit, IDEA_CHECK_ALL);
        assert_message_stops(&messages[i], &fault, IDEA_CHECK_ALL);
        assert_message_stops(&messages[i], &fault, IDEA_CHECK_OFF);
    }
}
