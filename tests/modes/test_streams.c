/* The modes against libgcrypt, in any chunks, and what a stream does besides. */
#include "modes/modes.h"
#include "streams.h"

enum {
    MOST = 9000
};

/* In random chunks: between buffers, each in place, or all within one buffer. Ends the stream. */
static size_t transform(idea_stream *stream, struct random *random, uint8_t *out, const uint8_t *in,
                        size_t size)
{
    static uint8_t chunk[MOST + 4 * BLOCK];
    unsigned placing = below(random, 3);
    size_t most = below(random, 2) == 0 ? 20 : MOST;
    size_t written = 0;
    size_t length;

    memcpy(out, in, size);
    for (size_t taken = 0, count; taken < size; taken += count) {
        count = below(random, 1 + (size - taken < most ? size - taken : most));
        if (placing == 0) {
            memcpy(chunk, in + taken, count);
            length = feed(stream, chunk, chunk, count);
            memcpy(out + written, chunk, length);
        } else {
            length = feed(stream, out + written, (placing == 1 ? in : out) + taken, count);
        }
        written += length;
    }
    assert_ok(idea_stream_final(stream, out + written, IDEA_FINAL_BYTES, &length));
    idea_stream_destroy(stream);
    return written + length;
}

static void try_random_message(struct random *random, idea_mode mode)
{
    static uint8_t plain[MOST + 4 * BLOCK];
    static uint8_t cipher[sizeof plain];
    static uint8_t out[sizeof plain];
    uint8_t key[IDEA_KEY_BYTES];
    uint8_t iv[BLOCK];
    bool in_blocks = mode <= IDEA_MODE_CBC;
    idea_padding padding = mode == IDEA_MODE_CTS ? IDEA_PADDING_NONE : below(random, 2);
    size_t size = below(random, below(random, 4) == 0 ? MOST : 40);

    size += mode == IDEA_MODE_CTS ? BLOCK : 0;
    size -= in_blocks && padding == IDEA_PADDING_NONE ? size % BLOCK : 0;
    size_t unit = mode == IDEA_MODE_CFB8 || mode == IDEA_MODE_OFB8 ? 1 : BLOCK;
    size_t padded = padding == IDEA_PADDING_PKCS7 ? size + unit - size % unit : size;
    random_fill(random, key, sizeof key);
    random_fill(random, iv, sizeof iv);
    random_fill(random, plain, size);
    memset(plain + size, (int)(padded - size), BLOCK);
    /* Every other IV is about to wrap, in its low half or in all of it. */
    size_t ones = 4 * (size_t)below(random, 4) % 12;
    memset(iv + BLOCK - ones, 0xFF, ones - (ones != 0));

    oracle_encrypt(mode, key, iv, cipher, plain, padded);
    assert_ok(idea_set_key(core, key, sizeof key));
    assert_int_equal(
        transform(open_stream(mode, IDEA_DIRECTION_ENCRYPT, padding, iv), random, out, plain, size),
        padded);
    assert_memory_equal(out, cipher, padded);
    assert_int_equal(transform(open_stream(mode, IDEA_DIRECTION_DECRYPT, padding, iv), random, out,
                               cipher, padded),
                     size);
    assert_memory_equal(out, plain, size);
}

TEST_WITH_CORE(every_mode_agrees_with_libgcrypt_in_any_chunks)
{
    static const struct {
        const char *firmware;
        idea_engine engine;
        idea_check check;
        bool checks;
    } rows[] = {
        {.firmware = "fast", .engine = IDEA_ENGINE_AUTO, .checks = true},
        {.firmware = "fast", .engine = IDEA_ENGINE_STEP, .checks = true},
        {.firmware = "fast", .engine = IDEA_ENGINE_LANES, .checks = true},
        {.firmware = "fast", .engine = IDEA_ENGINE_COMPILED, .check = IDEA_CHECK_OFF},
        {.firmware = "fast", .engine = IDEA_ENGINE_NATIVE},
        {.firmware = "multicycle", .engine = IDEA_ENGINE_AUTO, .checks = true},
        {.firmware = "compact", .engine = IDEA_ENGINE_STEP, .checks = true},
    };
    struct random random = seeded(5);
    for (size_t i = 0; i < COUNT(rows); i++) {
        idea_core_destroy(core);
        core = core_for(idea_firmware_builtin(rows[i].firmware), rows[i].engine, rows[i].check);
        for (unsigned round = 0; round < 60; round++) {
            for (idea_mode mode = IDEA_MODE_ECB; idea_mode_name(mode) != NULL; mode++) {
                try_random_message(&random, mode);
            }
        }
        assert_int_equal(counters(core).blocks_checked, rows[i].checks ? counters(core).blocks : 0);
    }
}

TEST_WITH_CORE(the_counter_wraps_from_all_ones_to_zero)
{
    uint8_t out[2 * BLOCK] = {0};
    uint8_t counters[2 * BLOCK] = "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF";
    idea_stream *stream =
        open_stream(IDEA_MODE_CTR, IDEA_DIRECTION_ENCRYPT, IDEA_PADDING_NONE, counters);
    feed(stream, out, out, sizeof out);
    assert_ok(idea_decrypt_blocks(core, out, out, 2));
    assert_memory_equal(out, counters, sizeof out);
    idea_stream_destroy(stream);
}

TEST_WITH_CORE(resync_agrees_with_libgcrypt_at_every_offset)
{
    uint8_t plain[64];
    uint8_t expected[sizeof plain];
    uint8_t out[sizeof plain + BLOCK];
    struct random random = seeded(6);
    random_fill(&random, plain, sizeof plain);
    assert_ok(idea_set_key(core, paper_key, sizeof paper_key));

    for (size_t first = 0; first < 20; first++) {
        gcry_cipher_hd_t cipher =
            oracle_open(IDEA_MODE_CFB, GCRY_CIPHER_ENABLE_SYNC, paper_key, some_iv);
        assert_int_equal(gcry_cipher_encrypt(cipher, expected, first, plain, first), 0);
        assert_int_equal(gcry_cipher_sync(cipher), 0);
        assert_int_equal(
            gcry_cipher_encrypt(cipher, expected + first, 64 - first, plain + first, 64 - first),
            0);
        gcry_cipher_close(cipher);

        for (idea_direction direction = 0; direction <= IDEA_DIRECTION_DECRYPT; direction++) {
            bool encrypts = direction == IDEA_DIRECTION_ENCRYPT;
            const uint8_t *in = encrypts ? plain : expected;
            idea_stream *stream = open_stream(IDEA_MODE_CFB, direction, IDEA_PADDING_NONE, some_iv);
            feed(stream, out, in, first);
            assert_ok(idea_stream_resync(stream));
            feed(stream, out + first, in + first, 64 - first);
            assert_memory_equal(out, encrypts ? expected : plain, 64);
            idea_stream_destroy(stream);
        }
    }
}

TEST_WITH_CORE(a_copy_and_a_chaining_value_each_continue_the_message)
{
    static const uint8_t plain[48] = "a message that is continued in other streams";
    for (idea_mode mode = IDEA_MODE_ECB; mode <= IDEA_MODE_OFB8; mode++) {
        uint8_t expected[sizeof plain];
        uint8_t out[sizeof plain + BLOCK];
        uint8_t iv[BLOCK];
        size_t offset;
        idea_stream *stream = open_stream(mode, IDEA_DIRECTION_ENCRYPT, IDEA_PADDING_NONE, some_iv);
        idea_stream *copy;

        oracle_encrypt(mode, paper_key, some_iv, expected, plain, sizeof plain);
        size_t written = feed(stream, out, plain, 13);
        assert_ok(idea_stream_get_iv(stream, iv, &offset));
        assert_int_equal(offset, mode == IDEA_MODE_CFB8 || mode == IDEA_MODE_OFB8 ? 0 : 5);
        assert_ok(idea_stream_copy(&copy, stream, core));
        feed(stream, out + written, plain, 20);
        written += feed(copy, out + written, plain + 13, 11);
        assert_ok(idea_stream_get_iv(copy, iv, &offset));
        assert_ok(idea_stream_reset(stream, iv, mode == IDEA_MODE_ECB ? 0 : BLOCK));
        feed(stream, out + written, plain + 24, 24);
        assert_memory_equal(out, expected, sizeof expected);
        idea_stream_destroy(stream);
        idea_stream_destroy(copy);
    }
}

TEST_WITH_CORE(cfb_and_ofb_go_on_from_any_byte_of_a_block)
{
    static const uint8_t plain[32] = "a message that moves house";
    static const idea_mode modes[] = {IDEA_MODE_CFB, IDEA_MODE_OFB};
    for (size_t i = 0; i < COUNT(modes); i++) {
        for (size_t first = 0; first <= 2 * BLOCK; first++) {
            uint8_t expected[sizeof plain];
            uint8_t out[sizeof plain + BLOCK];
            uint8_t iv[BLOCK];
            size_t offset;
            idea_stream *stream =
                open_stream(modes[i], IDEA_DIRECTION_ENCRYPT, IDEA_PADDING_NONE, some_iv);
            idea_stream *next =
                open_stream(modes[i], IDEA_DIRECTION_ENCRYPT, IDEA_PADDING_NONE, plain);

            oracle_encrypt(modes[i], paper_key, some_iv, expected, plain, sizeof plain);
            feed(stream, out, plain, first);
            assert_ok(idea_stream_get_iv(stream, iv, &offset));
            assert_ok(idea_stream_set_iv(next, iv, offset));
            assert_status(idea_stream_set_iv(next, some_iv, BLOCK), IDEA_ERR_RANGE);
            feed(next, out + first, plain + first, sizeof plain - first);
            assert_memory_equal(out, expected, sizeof expected);
            idea_stream_destroy(stream);
            idea_stream_destroy(next);
        }
    }
}

TEST_WITH_CORE(a_new_chaining_value_leaves_held_input_in_place)
{
    uint8_t expected[BLOCK];
    uint8_t out[2 * BLOCK];
    size_t length;
    idea_stream *stream =
        open_stream(IDEA_MODE_CBC, IDEA_DIRECTION_ENCRYPT, IDEA_PADDING_NONE, paper_cipher);

    oracle_encrypt(IDEA_MODE_CBC, paper_key, some_iv, expected, paper_plain, BLOCK);
    feed(stream, out, paper_plain, 5);
    assert_status(idea_stream_set_iv(stream, NULL, 0), IDEA_ERR_NULL);
    assert_status(idea_stream_set_iv(stream, some_iv, 5), IDEA_ERR_RANGE);
    assert_ok(idea_stream_set_iv(stream, some_iv, 0));
    assert_int_equal(feed(stream, out, paper_plain + 5, 3), BLOCK);
    assert_memory_equal(out, expected, BLOCK);
    assert_ok(idea_stream_final(stream, NULL, 0, &length));
    assert_status(idea_stream_set_iv(stream, some_iv, 0), IDEA_ERR_FINISHED);
    idea_stream_destroy(stream);
}

TEST_WITH_CORE(a_finished_stream_holds_no_plaintext_or_keystream)
{
    static const uint8_t zeros[2 * BLOCK];
    for (unsigned kind = 0; kind < 2 * IDEA_MODE_CTS; kind++) {
        uint8_t data[4 * BLOCK] = "sixteen of these";
        size_t length;
        idea_stream *stream = open_stream(kind / 2, kind % 2, IDEA_PADDING_ZERO, some_iv);

        feed(stream, data, data, kind % 2 == IDEA_DIRECTION_ENCRYPT ? 13 : 16);
        assert_ok(idea_stream_final(stream, data, sizeof data, &length));
        assert_memory_equal(stream->held, zeros, sizeof stream->held);
        assert_memory_equal(stream->delayed, zeros, sizeof stream->delayed);
        idea_stream_destroy(stream);
    }
}

TEST_WITH_CORE(a_reset_forgets_all_of_the_message_before)
{
    for (unsigned kind = 0; kind < 2 * IDEA_MODE_CTS; kind++) {
        idea_mode mode = kind / 2;
        uint8_t out[2][4 * BLOCK] = {{0}};
        size_t lengths[2];
        idea_stream *used = open_stream(mode, kind % 2, IDEA_PADDING_ZERO, paper_plain);
        idea_stream *fresh = open_stream(mode, kind % 2, IDEA_PADDING_ZERO, some_iv);

        feed(used, out[0], paper_cipher, 5);
        memset(out, 0, sizeof out);
        assert_ok(idea_stream_reset(used, some_iv, mode == IDEA_MODE_ECB ? 0 : BLOCK));
        assert_ok(end_with(used, out[0], &lengths[0], paper_key, sizeof paper_key));
        assert_ok(end_with(fresh, out[1], &lengths[1], paper_key, sizeof paper_key));
        assert_int_equal(lengths[0], lengths[1]);
        assert_memory_equal(out[0], out[1], sizeof out[0]);
    }
}

TEST_WITH_CORE(a_refused_call_loses_nothing)
{
    uint8_t data[64] = {0};
    uint8_t expected[16];
    size_t length;
    idea_stream *stream;

    assert_status(idea_stream_create(&stream, core, IDEA_MODE_CBC, 0, 0, NULL, 0),
                  IDEA_ERR_IV_LENGTH);
    assert_status(idea_stream_create(&stream, core, IDEA_MODE_ECB, 0, 0, some_iv, BLOCK),
                  IDEA_ERR_IV_LENGTH);
    assert_status(
        idea_stream_create(&stream, core, IDEA_MODE_CTS, 0, IDEA_PADDING_PKCS7, some_iv, BLOCK),
        IDEA_ERR_ARGUMENT);
    assert_status(idea_stream_create(&stream, core, IDEA_MODE_CTS + 1, 0, 0, some_iv, BLOCK),
                  IDEA_ERR_ARGUMENT);
    assert_status(idea_stream_create(&stream, core, IDEA_MODE_CBC, 0, IDEA_PADDING_ISO10126 + 1,
                                     some_iv, BLOCK),
                  IDEA_ERR_ARGUMENT);
    oracle(IDEA_MODE_CBC, IDEA_DIRECTION_DECRYPT, paper_key, some_iv, expected, data,
           sizeof expected);

    stream = open_stream(IDEA_MODE_CBC, IDEA_DIRECTION_DECRYPT, IDEA_PADDING_PKCS7, some_iv);
    assert_status(idea_stream_final(stream, data, BLOCK, &length), IDEA_ERR_PARTIAL_BLOCK);
    assert_int_equal(feed(stream, NULL, data, 5), 0);
    assert_status(idea_stream_final(stream, data, BLOCK, &length), IDEA_ERR_PARTIAL_BLOCK);
    assert_status(idea_stream_update(stream, data, 7, &length, data, 11), IDEA_ERR_OUTPUT_SPACE);
    assert_status(idea_stream_update(stream, data + 1, 32, &length, data, 11), IDEA_ERR_OVERLAP);
    assert_status(idea_stream_update(stream, data, SIZE_MAX, &length, data, SIZE_MAX - 2),
                  IDEA_ERR_SIZE_OVERFLOW);
    assert_status(idea_stream_resync(stream), IDEA_ERR_UNSUPPORTED);
    assert_int_equal(feed(stream, data, data, 11), BLOCK);
    /* Without padding after all, the block that was held back is simply the last. */
    assert_ok(idea_stream_set_padding(stream, IDEA_PADDING_NONE));
    assert_ok(idea_stream_final(stream, data + BLOCK, BLOCK, &length));
    assert_memory_equal(data, expected, sizeof expected);
    assert_status(idea_stream_update(stream, data, 64, &length, data, 1), IDEA_ERR_FINISHED);
    idea_stream_destroy(stream);
}
