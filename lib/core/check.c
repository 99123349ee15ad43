/* Runs a chunk of blocks on the backend, and compares it with the native cipher before it is used.
 */
#include "core/handle.h"

#include <inttypes.h>

#include "base/array.h"
#include "core/secrecy.h"
#include "engines/native/native.h"

enum {
    SAMPLE_PERIOD = 2048,
    SAMPLE_BLOCKS = 128
};

_Static_assert(CHUNK_BLOCKS + SAMPLE_BLOCKS <= SAMPLE_PERIOD, "a chunk meets one sample at most");

idea_status asip_core_begin(idea_core *core, idea_direction direction)
{
    if (core->locked || core->backend == NULL || !core->has_key) {
        return asip_core_refuse(core, core->locked            ? IDEA_ERR_LOCKED
                                      : core->backend == NULL ? IDEA_ERR_NO_FIRMWARE
                                                              : IDEA_ERR_NO_KEY);
    }
    return core->direction == (int)direction ? IDEA_OK : asip_core_expand(core, direction, true);
}

/* The blocks of the next chunk that are checked: from *first up to the result. */
static size_t checked_range(const idea_core *core, size_t blocks, size_t *first)
{
    *first = 0;
    if (!core_checks(core)) {
        return 0;
    }
    if (core->check == IDEA_CHECK_ALL) {
        return blocks;
    }
    size_t phase = (size_t)(core->position % SAMPLE_PERIOD);
    if (phase < SAMPLE_BLOCKS) {
        return min_size(blocks, SAMPLE_BLOCKS - phase);
    }
    *first = min_size(blocks, SAMPLE_PERIOD - phase);
    return min_size(blocks, *first + SAMPLE_BLOCKS);
}

/* How many of `blocks` results are right before the first wrong one. */
static size_t count_right(idea_core *core, const uint8_t *in, const uint8_t *results, size_t blocks)
{
    struct backend *checker = core->checker;
    uint8_t *expected = core->secrets->expected;
    size_t right;

    if (core->checker_direction != core->direction) {
        checker->functions->expand(checker, core->secrets->key, (idea_direction)core->direction);
        core->checker_direction = core->direction;
    }
    checker->functions->transform(checker, expected, in, blocks, &right);
    if (asip_declassify(asip_blocks_differ(core->path, results, expected, blocks))) {
        right = 0;
        while (!asip_declassify(asip_blocks_differ(core->path, results, expected, right + 1))) {
            right++;
        }
    }
    return right;
}

idea_status asip_core_settle(idea_core *core, idea_status status, const uint8_t *in, size_t *done)
{
    size_t first;
    size_t end = checked_range(core, *done, &first);

    if (first < end) {
        size_t at = first * IDEA_BLOCK_BYTES;
        size_t right = count_right(core, in + at, core->secrets->results + at, end - first);
        core->counters.blocks_checked += right;
        if (first + right < end) {
            *done = first + right;
            core->backend->problem[0] = '\0';
            status = IDEA_ERR_MISMATCH;
        }
    }
    core->counters.cycles += core->backend->cycles;
    core->backend->cycles = 0;
    core->counters.blocks += *done;
    core->position += *done;
    return status == IDEA_OK ? IDEA_OK
                             : asip_core_fail(core, status, "block %" PRIu64 ": ", core->position);
}

idea_status asip_core_parallel(idea_core *core, const uint8_t *in, size_t blocks, size_t *done)
{
    struct backend *backend = core->backend;
    idea_status status =
        backend->functions->transform(backend, core->secrets->results, in, blocks, done);
    return asip_core_settle(core, status, in, done);
}

/* The inputs are kept, so that the check can take them side by side afterwards. */
idea_status asip_core_serial(idea_core *core, unsigned feedback_bits, size_t blocks, size_t *done)
{
    struct backend *backend = core->backend;
    uint8_t *inputs = core_inputs(core);
    uint8_t *results = core->secrets->results;
    idea_status status = IDEA_OK;
    uint64_t feedback = 0;
    size_t count = 0;

    for (; count < blocks; count++) {
        size_t at = count * IDEA_BLOCK_BYTES;
        uint64_t input = feedback ^ load_be64(inputs + at);
        store_be64(inputs + at, input);
        feedback = backend->functions->block(backend, input, &status);
        if (status != IDEA_OK) {
            break;
        }
        store_be64(results + at, feedback);
        if (feedback_bits == 8) {
            feedback = input << 8 | feedback >> 56;
        }
    }
    *done = count;
    return asip_core_settle(core, status, inputs, done);
}
