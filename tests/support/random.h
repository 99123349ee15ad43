/* Seeded choices. A fuzzer's input may dictate the first ones. */
#ifndef SUPPORT_RANDOM_H
#define SUPPORT_RANDOM_H

#include <stddef.h>
#include <stdint.h>

struct random {
    uint64_t state;
    const uint8_t *dictated;
    size_t dictated_left;
};

static inline struct random seeded(uint64_t seed)
{
    struct random random = {seed * UINT64_C(0x9E3779B97F4A7C15), NULL, 0};
    return random;
}

/* From 0 to `limit` - 1, for a limit of at most 65536. */
static inline uint32_t below(struct random *random, size_t limit)
{
    uint32_t value = 0;
    size_t bytes = limit > 256 ? 2 : 1;
    if (random->dictated_left < bytes) {
        random->state = random->state * UINT64_C(6364136223846793005) + 1;
        value = (uint32_t)(random->state >> 36);
    } else {
        for (; bytes != 0; bytes--, random->dictated_left--) {
            value = value << 8 | *random->dictated++;
        }
    }
    return (uint32_t)(value % limit);
}

/* One time in four, a value at an edge. */
static inline uint16_t random_word(struct random *random)
{
    static const uint16_t edges[8] = {0, 0, 1, 2, 0x7FFF, 0x8000, 0xFFFE, 0xFFFF};
    uint32_t choice = below(random, 32);
    return choice < 8 ? edges[choice] : (uint16_t)below(random, 65536);
}

static inline void random_fill(struct random *random, uint8_t *bytes, size_t size)
{
    uint16_t word = 0;
    for (size_t i = 0; i < size; i++) {
        word = (uint16_t)(i % 2 == 0 ? random_word(random) : word << 8);
        bytes[i] = (uint8_t)(word >> 8);
    }
}

#endif
