/* A template (see kernel/vector.h): IDEA with one block in each lane, and the comparison. */

/* Does a statement for each of the independent vectors that hide the multiplier's latency. */
#define INTERLEAVED(statement)                                                                     \
    _Pragma("GCC unroll 8") for (size_t i = 0; i < IDEA_INTERLEAVE; i++)                           \
    {                                                                                              \
        statement;                                                                                 \
    }

static IDEA_ON_PATH void IDEA_V(transform)(void *state, uint8_t *out, const uint8_t *in,
                                           size_t groups)
{
    enum {
        WAYS = IDEA_INTERLEAVE,
        BYTES = sizeof(IDEA_V(block))
    };

    for (; groups != 0; groups--, in += WAYS * BYTES, out += WAYS * BYTES) {
        const idea_uniform *k = ((const struct schedule *)state)->subkeys;
        IDEA_VECTOR x1[WAYS], x2[WAYS], x3[WAYS], x4[WAYS], left[WAYS], right[WAYS];

        IDEA_OPAQUE(k); /* or every subkey would be spread onto the stack ahead of the loop */
        INTERLEAVED(IDEA_V(block) x = IDEA_V(load)(in + i * BYTES); x1[i] = x.word[0];
                    x2[i] = x.word[1]; x3[i] = x.word[2]; x4[i] = x.word[3])
        /* Unrolled further, this and the kernel that it checks evict each other's decoded code. */
#pragma GCC unroll 2
        for (int round = 0; round < ROUNDS; round++, k += 6) {
            INTERLEAVED(x1[i] = IDEA_V(mulk)(x1[i], &k[0]))
            INTERLEAVED(x2[i] += IDEA_V(spread)(k[1].value))
            INTERLEAVED(x3[i] += IDEA_V(spread)(k[2].value))
            INTERLEAVED(x4[i] = IDEA_V(mulk)(x4[i], &k[3]))
            INTERLEAVED(left[i] = IDEA_V(mulk)(x1[i] ^ x3[i], &k[4]))
            INTERLEAVED(right[i] = IDEA_V(mulk)((x2[i] ^ x4[i]) + left[i], &k[5]))
            INTERLEAVED(left[i] += right[i]; x1[i] ^= right[i]; x4[i] ^= left[i]; right[i] ^= x3[i];
                        x3[i] = x2[i] ^ left[i]; x2[i] = right[i])
        }
        INTERLEAVED(IDEA_V(store)(out + i * BYTES, IDEA_V(mulk)(x1[i], &k[0]),
                                  x3[i] + IDEA_V(spread)(k[1].value),
                                  x2[i] + IDEA_V(spread)(k[2].value), IDEA_V(mulk)(x4[i], &k[3])))
    }
}

/* Non-zero if the blocks in `size` bytes differ anywhere. */
static IDEA_ON_PATH uint64_t IDEA_V(difference)(const uint8_t *a, const uint8_t *b, size_t size)
{
    typedef uint64_t blocks __attribute__((vector_size(sizeof(IDEA_VECTOR))));
    IDEA_VECTOR vector = {0};
    uint64_t difference = 0;
    size_t at = 0;

#pragma GCC unroll 4
    for (; at + sizeof vector <= size; at += sizeof vector) {
        vector |= IDEA_V(read)(a + at) ^ IDEA_V(read)(b + at);
    }
    for (; at < size; at += IDEA_BLOCK_BYTES) {
        difference |= load_be64(a + at) ^ load_be64(b + at);
    }
    for (size_t i = 0; i < sizeof vector / IDEA_BLOCK_BYTES; i++) {
        difference |= ((blocks)vector)[i];
    }
    return difference;
}
