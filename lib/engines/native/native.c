/* The native key schedule and the scalar cipher. No branch or address depends on key or data. */
#include "engines/native/native.h"

#include <ideaasip/cipher.h>
#include <ideaasip/kernel/word.h>

#include "base/bytes.h"

enum {
    ROUNDS = 8,
    SUBKEYS = 6 * ROUNDS + 4,
    INVERSES = 2 * (ROUNDS + 1)
};

struct schedule {
    idea_uniform subkeys[SUBKEYS];
    uint16_t forward[SUBKEYS + 4]; /* here rather than on the stack, which is not guarded */
    uint32_t products[INVERSES];
};

#define TEMPLATE "engines/native/vector_cipher.h"
#include "engines/each_path.h"

static void expand(struct schedule *schedule, const uint8_t *key)
{
    uint64_t high = load_be64(key);
    uint64_t low = load_be64(key + 8);

    for (size_t group = 0; group < SUBKEYS; group += 8) {
        for (size_t i = 0; i < 4; i++) {
            schedule->forward[group + i] = (uint16_t)(high >> (48 - 16 * i));
            schedule->forward[group + 4 + i] = (uint16_t)(low >> (48 - 16 * i));
        }
        uint64_t turned = high << 25 | low >> 39;
        low = low << 25 | high >> 39;
        high = turned;
    }
}

static void setup_encrypt(void *state, const uint8_t *key, const void *context)
{
    struct schedule *schedule = state;
    (void)context;
    expand(schedule, key);
    for (size_t i = 0; i < SUBKEYS; i++) {
        idea_uniform_set(&schedule->subkeys[i], schedule->forward[i]);
    }
}

/* Every third subkey needs its inverse. One inversion of their product yields them all. */
static void invert_factors(struct schedule *schedule)
{
    uint64_t product = 1;
    for (size_t i = 0; i < INVERSES; i++) {
        schedule->products[i] = (uint32_t)product;
        product = idea_word_multiply_wide(product, idea_word_residue(schedule->forward[3 * i]));
    }
    uint64_t inverse = idea_word_residue(idea_word_mui(idea_word_reduce(product)));
    for (size_t i = INVERSES; i-- > 0;) {
        uint64_t factor = idea_word_residue(schedule->forward[3 * i]);
        schedule->forward[3 * i] =
            (uint16_t)idea_word_reduce(idea_word_multiply_wide(inverse, schedule->products[i]));
        inverse = idea_word_multiply_wide(inverse, factor);
    }
}

static void setup_decrypt(void *state, const uint8_t *key, const void *context)
{
    struct schedule *schedule = state;
    (void)context;
    expand(schedule, key);
    invert_factors(schedule);

    for (size_t round = 0; round <= ROUNDS; round++) {
        idea_uniform *to = schedule->subkeys + 6 * round;
        const uint16_t *from = schedule->forward + 6 * (ROUNDS - round);
        size_t crossed = round != 0 && round != ROUNDS;
        idea_uniform_set(&to[0], from[0]);
        idea_uniform_set(&to[1], idea_word_sub(0, from[1 + crossed]));
        idea_uniform_set(&to[2], idea_word_sub(0, from[2 - crossed]));
        idea_uniform_set(&to[3], from[3]);
        if (round != ROUNDS) {
            idea_uniform_set(&to[4], from[-2]);
            idea_uniform_set(&to[5], from[-1]);
        }
    }
}

static uint64_t transform_block(void *state, uint64_t block)
{
    const idea_uniform *k = ((const struct schedule *)state)->subkeys;
    uint64_t x1 = block >> 48;
    uint64_t x2 = block >> 32 & 0xFFFF;
    uint64_t x3 = block >> 16 & 0xFFFF;
    uint64_t x4 = block & 0xFFFF;

#pragma GCC unroll 8
    for (int round = 0; round < ROUNDS; round++, k += 6) {
        uint64_t a = idea_word_mulk(x1, &k[0]);
        uint64_t b = idea_word_add(x2, idea_uniform_word(&k[1]));
        uint64_t c = idea_word_add(x3, idea_uniform_word(&k[2]));
        uint64_t d = idea_word_mulk(x4, &k[3]);
        /* Both sums go into the products that they follow, where they take no time. */
        uint64_t e = idea_word_mulk(a ^ c, &k[4]);
        uint64_t sum = idea_word_mulk_add(a ^ c, &k[4], b ^ d);
        uint64_t f = idea_word_mulk(sum, &k[5]);
        uint64_t g = idea_word_mulk_add(sum, &k[5], e);
        x1 = a ^ f;
        x2 = c ^ f;
        x3 = b ^ g;
        x4 = d ^ g;
    }
    return idea_word_mulk(x1, &k[0]) << 48 | idea_word_add(x3, idea_uniform_word(&k[1])) << 32 |
           idea_word_add(x2, idea_uniform_word(&k[2])) << 16 | idea_word_mulk(x4, &k[3]);
}

// clang-format off
#define BLOCKS(path) {(size_t)IDEA_INTERLEAVE * idea_##path##_lanes, idea_##path##_transform}
#define KERNELS(direction)                                                                         \
    {.state_bytes = sizeof(struct schedule), .setup = setup_##direction, .block = transform_block, \
     .blocks = {IDEA_EACH_PATH(BLOCKS)}}
// clang-format on

const idea_kernels asip_native_kernels[2] = {KERNELS(encrypt), KERNELS(decrypt)};

bool asip_blocks_differ(idea_path path, const uint8_t *a, const uint8_t *b, size_t blocks)
{
#define DIFFERENCE(path) idea_##path##_difference
    static uint64_t (*const differences[IDEA_PATHS])(const uint8_t *, const uint8_t *,
                                                     size_t) = {IDEA_EACH_PATH(DIFFERENCE)};
    return differences[path](a, b, blocks * IDEA_BLOCK_BYTES) != 0;
}
