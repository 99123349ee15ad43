/*
 * Modes of operation on chunks of any size. None of them authenticates the data.
 *
 * A stream borrows its core and uses whatever key that core holds. The core must outlive every
 * call on the stream but idea_stream_destroy. Several streams may share a core; they and the core
 * belong to one thread at a time. An error in the arguments changes nothing.
 */
#ifndef IDEAASIP_STREAM_H
#define IDEAASIP_STREAM_H

#include <ideaasip/core.h>

typedef struct idea_stream idea_stream;

typedef enum idea_mode {
    IDEA_MODE_ECB = 0,
    IDEA_MODE_CBC = 1,
    IDEA_MODE_CFB = 2,  /* 64-bit feedback, as in OpenSSL's idea-cfb and in OpenPGP */
    IDEA_MODE_CFB8 = 3, /* 8-bit feedback: one block operation for each byte */
    IDEA_MODE_OFB = 4,
    IDEA_MODE_CTR = 5 /* the whole block is a big-endian counter that wraps */
} idea_mode;

typedef enum idea_padding {
    IDEA_PADDING_NONE = 0,
    IDEA_PADDING_PKCS7 = 1 /* ECB and CBC only */
} idea_padding;

/*
 * Starts a stream. `iv_len` is 0 for ECB, where `iv` may be NULL, and IDEA_BLOCK_BYTES otherwise.
 * The caller owns *stream, which is NULL after an error.
 * Errors: IDEA_ERR_ARGUMENT, IDEA_ERR_IV_LENGTH, IDEA_ERR_NO_MEMORY.
 */
IDEA_API idea_status idea_stream_create(idea_stream **stream, idea_core *core, idea_mode mode,
                                        idea_direction direction, idea_padding padding,
                                        const uint8_t *iv, size_t iv_len);

/*
 * Copies a stream in mid-message. The copy runs on `core`: the same one, or one with the same key
 * (idea_core_copy). The caller owns *copy. Errors: IDEA_ERR_NO_MEMORY.
 */
IDEA_API idea_status idea_stream_copy(idea_stream **copy, const idea_stream *stream,
                                      idea_core *core);

/* Wipes and frees the stream. NULL is fine. */
IDEA_API void idea_stream_destroy(idea_stream *stream);

/* Starts a new message, dropping any buffered input. Errors: IDEA_ERR_IV_LENGTH. */
IDEA_API idea_status idea_stream_reset(idea_stream *stream, const uint8_t *iv, size_t iv_len);

/* Changes the padding, at any time before idea_stream_final. Errors: IDEA_ERR_ARGUMENT. */
IDEA_API idea_status idea_stream_set_padding(idea_stream *stream, idea_padding padding);

/*
 * Takes `in_len` bytes, and writes *out_len bytes to `out`, which has room for `out_size` and may
 * equal `in` or trail behind it. ECB and CBC write whole blocks and keep the rest, so
 * in_len + IDEA_BLOCK_BYTES is always room enough; the other modes write exactly in_len.
 *
 * If a block fails, *out_len good bytes are in `out`, and the stream is finished.
 * Errors: IDEA_ERR_OUTPUT_SPACE, IDEA_ERR_FINISHED, and those of idea_encrypt_blocks.
 */
IDEA_API idea_status idea_stream_update(idea_stream *stream, uint8_t *out, size_t out_size,
                                        size_t *out_len, const uint8_t *in, size_t in_len);

/*
 * Ends the message. With padding, `out` needs room for IDEA_BLOCK_BYTES, and all of that room may
 * be written; without, it needs none. Padding is checked in constant time, but whether it was
 * right is still a secret: never let a remote peer tell IDEA_ERR_PADDING from success.
 * Errors: IDEA_ERR_PARTIAL_BLOCK (the stream stays open), IDEA_ERR_PADDING, and those of
 * idea_stream_update.
 */
IDEA_API idea_status idea_stream_final(idea_stream *stream, uint8_t *out, size_t out_size,
                                       size_t *out_len);

/*
 * OpenPGP's CFB resync: the last eight bytes of ciphertext become the IV of a fresh block.
 * Errors: IDEA_ERR_UNSUPPORTED for any mode but IDEA_MODE_CFB, IDEA_ERR_FINISHED.
 */
IDEA_API idea_status idea_stream_resync(idea_stream *stream);

/*
 * The chaining value now, and how many bytes of the current block the stream has taken (0 to 7, or
 * 8 for a block held back for its padding). With `*offset` at 0, `iv` continues the message in a
 * new stream. In mid-block, CFB and OFB give what OpenSSL calls the updated IV and num, which holds
 * keystream and is secret. ECB gives zeros.
 */
IDEA_API idea_status idea_stream_get_iv(const idea_stream *stream, uint8_t iv[IDEA_BLOCK_BYTES],
                                        size_t *offset);

/* A static name such as "cbc"; NULL for a value out of range. Thread-safe. */
IDEA_API const char *idea_mode_name(idea_mode mode);

#endif
