/* The test that firmware passes when it is loaded, against the plain reference. */
#include "core/handle.h"

#include "reference/reference.h"

/* The paper's test vector. Each further block is the ciphertext of the one before. */
static const uint8_t key[IDEA_KEY_BYTES] = {0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0, 7, 0, 8};
static const uint8_t first_block[IDEA_BLOCK_BYTES] = {0, 0, 0, 1, 0, 2, 0, 3};

/* Enough to take the vector path and then leave a tail for the block job. */
enum {
    EXTRA_BLOCKS = 5
};

static idea_status test_direction(idea_core *core, idea_direction direction, const uint8_t *in,
                                  const uint8_t *expected, size_t blocks)
{
    struct backend *backend = core->backend;
    uint8_t *results = core->secrets->results;
    size_t done;

    idea_status status = backend->functions->expand(backend, key, direction);
    if (status == IDEA_OK) {
        status = backend->functions->transform(backend, results, in, blocks, &done);
    }
    if (status == IDEA_OK) {
        bool right =
            backend->functions->block(backend, load_be64(in), &status) == load_be64(expected);
        if (status == IDEA_OK &&
            (!right || memcmp(results, expected, blocks * IDEA_BLOCK_BYTES) != 0)) {
            status = IDEA_ERR_KNOWN_ANSWER;
        }
    }
    return status;
}

idea_status asip_core_known_answer_test(idea_core *core)
{
    size_t blocks = 2 * core->backend->batch_blocks + EXTRA_BLOCKS;
    uint8_t *plain = core_inputs(core);
    uint8_t *cipher = plain + IDEA_BLOCK_BYTES;
    uint16_t subkeys[REFERENCE_SUBKEYS];

    asip_reference_expand(subkeys, key, IDEA_DIRECTION_ENCRYPT);
    memcpy(plain, first_block, sizeof first_block);
    for (size_t at = 0; at < blocks * IDEA_BLOCK_BYTES; at += IDEA_BLOCK_BYTES) {
        asip_reference_block(subkeys, cipher + at, plain + at);
    }
    idea_status status = test_direction(core, IDEA_DIRECTION_ENCRYPT, plain, cipher, blocks);
    if (status == IDEA_OK) {
        status = test_direction(core, IDEA_DIRECTION_DECRYPT, cipher, plain, blocks);
    }
    core->backend->cycles = 0;
    return status == IDEA_OK ? IDEA_OK : asip_core_fail(core, status, "on loading: ");
}
