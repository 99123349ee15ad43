/* The modes against libgcrypt, in any chunks, and what a stream does besides. */
#include "oracle.h"

enum {
    MOST = 9000,
    BLOCK = IDEA_BLOCK_BYTES
};

static const uint8_t some_iv[BLOCK] = "some IV";

static idea_core *core;

static idea_stream *open_stream(idea_mode mode, idea_direction direction, idea_padding padding,
                                const uint8_t *iv)
{
    idea_stream *stream;
    assert_ok(idea_stream_create(&stream, core, mode, direction, padding, iv,
                                 mode == IDEA_MODE_ECB ? 0 : BLOCK));
    return stream;
}

static size_t feed(idea_stream *stream, uint8_t *out, const uint8_t *in, size_t size)
{
    size_t length;
    assert_ok(idea_stream_update(stream, out, size + BLOCK, &length, in, size));
    return length;
}

/* In random chunks: between buffers, each in place, or all within one buffer. Ends the stream. */
static size_t transform(idea_stream *stream, struct random *random, uint8_t *out, const uint8_t *in,
                        size_t size)
{
    static uint8_t chunk[MOST + 2 * BLOCK];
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
    assert_ok(idea_stream_final(stream, out + written, BLOCK, &length));
    idea_stream_destroy(stream);
    return written + length;
}

static void try_random_message(struct random *random, idea_mode mode)
{
    static uint8_t plain[MOST + 2 * BLOCK];
    static uint8_t cipher[sizeof plain];
    static uint8_t out[sizeof plain];
    uint8_t key[IDEA_KEY_BYTES];
    uint8_t iv[BLOCK];
    bool in_blocks = mode <= IDEA_MODE_CBC;
    idea_padding padding = in_blocks ? below(random, 2) : IDEA_PADDING_NONE;
    size_t size = below(random, below(random, 4) == 0 ? MOST : 40);

    size -= in_blocks && padding == IDEA_PADDING_NONE ? size % BLOCK : 0;
    size_t padded = padding == IDEA_PADDING_PKCS7 ? size + BLOCK - size % BLOCK : size;
    random_fill(random, key, sizeof key);
    random_fill(random, iv, sizeof iv);
    random_fill(random, plain, size);
    memset(plain + size, (int)(padded - size), BLOCK);
    /* Every other IV is about to wrap, in its low half or in all of it. */
    size_t ones = 4 * (size_t)below(random, 4) % 12;
    memset(iv + BLOCK - ones, 0xFF, ones - (ones != 0));

    oracle(mode, IDEA_DIRECTION_ENCRYPT, key, iv, cipher, plain, padded);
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

TEST(every_mode_agrees_with_libgcrypt_in_any_chunks)
{
    struct random random = seeded(5);
    for (unsigned i = 0; i < 7; i++) {
        const char *firmware = i == 5 ? "multicycle" : i == 6 ? "compact" : "fast";
        idea_core_destroy(core);
        core = core_for(idea_firmware_builtin(firmware), i % 5,
                        i == 3 ? IDEA_CHECK_OFF : IDEA_CHECK_ALL);
        for (unsigned message = 0; message < 360; message++) {
            try_random_message(&random, message % 6);
        }
        assert_int_equal(counters(core).blocks_checked,
                         i == 3 || i == 4 ? 0 : counters(core).blocks);
    }
}

TEST(the_counter_wraps_from_all_ones_to_zero)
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

TEST(padding_is_accepted_only_if_every_byte_of_it_is_right)
{
    for (unsigned i = 0; i < 256 * BLOCK; i++) {
        unsigned count = i / BLOCK;
        unsigned spoilt = i % BLOCK; /* from the end; 0 is none */
        uint8_t block[BLOCK];
        uint8_t out[BLOCK];
        size_t length;
        memset(block, (int)count, BLOCK);
        block[BLOCK - 1 - spoilt] ^= spoilt == 0 ? 0 : 0x80;
        assert_ok(idea_encrypt_blocks(core, block, block, 1));

        idea_stream *stream =
            open_stream(IDEA_MODE_ECB, IDEA_DIRECTION_DECRYPT, IDEA_PADDING_PKCS7, NULL);
        bool right = count >= 1 && count <= BLOCK && (spoilt == 0 || spoilt >= count);
        assert_int_equal(feed(stream, out, block, BLOCK), 0);
        assert_status(idea_stream_final(stream, out, BLOCK, &length),
                      right ? IDEA_OK : IDEA_ERR_PADDING);
        assert_int_equal(length, right ? BLOCK - count : 0);
        assert_memory_equal(out + length, "\0\0\0\0\0\0\0", BLOCK - length);
        idea_stream_destroy(stream);
    }
}

TEST(resync_agrees_with_libgcrypt_at_every_offset)
{
    uint8_t plain[64];
    uint8_t expected[sizeof plain];
    uint8_t out[sizeof plain + BLOCK];
    struct random random = seeded(6);
    random_fill(&random, plain, sizeof plain);
    assert_ok(idea_set_key(core, paper_key, sizeof paper_key));

    for (size_t i = 0; i < 40; i++) {
        size_t first = i / 2;
        gcry_cipher_hd_t cipher =
            oracle_open(IDEA_MODE_CFB, GCRY_CIPHER_ENABLE_SYNC, paper_key, some_iv);
        assert_int_equal(gcry_cipher_encrypt(cipher, expected, first, plain, first), 0);
        assert_int_equal(gcry_cipher_sync(cipher), 0);
        assert_int_equal(
            gcry_cipher_encrypt(cipher, expected + first, 64 - first, plain + first, 64 - first),
            0);
        gcry_cipher_close(cipher);

        const uint8_t *in = i % 2 == 0 ? plain : expected;
        idea_stream *stream = open_stream(IDEA_MODE_CFB, i % 2, IDEA_PADDING_NONE, some_iv);
        feed(stream, out, in, first);
        assert_ok(idea_stream_resync(stream));
        feed(stream, out + first, in + first, 64 - first);
        assert_memory_equal(out, i % 2 == 0 ? expected : plain, 64);
        idea_stream_destroy(stream);
    }
}

TEST(a_copy_and_a_chaining_value_each_continue_the_message)
{
    static const uint8_t plain[48] = "a message that is continued in other streams";
    for (idea_mode mode = IDEA_MODE_ECB; mode <= IDEA_MODE_CTR; mode++) {
        uint8_t expected[sizeof plain];
        uint8_t out[sizeof plain + BLOCK];
        uint8_t iv[BLOCK];
        size_t offset;
        idea_stream *stream = open_stream(mode, IDEA_DIRECTION_ENCRYPT, IDEA_PADDING_NONE, some_iv);
        idea_stream *copy;

        oracle(mode, IDEA_DIRECTION_ENCRYPT, paper_key, some_iv, expected, plain, sizeof plain);
        size_t written = feed(stream, out, plain, 13);
        assert_ok(idea_stream_get_iv(stream, iv, &offset));
        assert_int_equal(offset, mode == IDEA_MODE_CFB8 ? 0 : 5);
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

TEST(a_refused_call_loses_nothing)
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
        idea_stream_create(&stream, core, IDEA_MODE_CTR, 0, IDEA_PADDING_PKCS7, some_iv, BLOCK),
        IDEA_ERR_ARGUMENT);
    assert_status(idea_stream_create(&stream, core, 6, 0, 0, some_iv, BLOCK), IDEA_ERR_ARGUMENT);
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

static int make_core(void **state)
{
    (void)state;
    core = core_for(idea_firmware_builtin(NULL), IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);
    return 0;
}

static int destroy_core(void **state)
{
    (void)state;
    idea_core_destroy(core);
    return 0;
}

#define WITH_CORE(test) cmocka_unit_test_setup_teardown(test, make_core, destroy_core)

SUITE(WITH_CORE(every_mode_agrees_with_libgcrypt_in_any_chunks),
      WITH_CORE(the_counter_wraps_from_all_ones_to_zero),
      WITH_CORE(padding_is_accepted_only_if_every_byte_of_it_is_right),
      WITH_CORE(resync_agrees_with_libgcrypt_at_every_offset),
      WITH_CORE(a_copy_and_a_chaining_value_each_continue_the_message),
      WITH_CORE(a_refused_call_loses_nothing))
