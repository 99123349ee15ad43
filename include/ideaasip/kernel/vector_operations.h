/* A template (see vector.h): every operation of a trace, and the moves between blocks and lanes. */

#define IDEA_VECTOR IDEA_V(vector)
#define IDEA_OPERATION IDEA_INLINE IDEA_ON_PATH IDEA_VECTOR

enum {
    IDEA_V(lanes) = sizeof(IDEA_VECTOR) / sizeof(uint16_t)
};

IDEA_OPERATION IDEA_V(constant)(uint32_t word)
{
    return IDEA_V(spread)(word * 0x10001U);
}

IDEA_OPERATION IDEA_V(copy)(IDEA_VECTOR a)
{
    return a;
}

IDEA_OPERATION IDEA_V (and)(IDEA_VECTOR a, IDEA_VECTOR b)
{
    return a & b;
}

IDEA_OPERATION IDEA_V(or)(IDEA_VECTOR a, IDEA_VECTOR b)
{
    return a | b;
}

IDEA_OPERATION IDEA_V (xor)(IDEA_VECTOR a, IDEA_VECTOR b)
{
    return a ^ b;
}

IDEA_OPERATION IDEA_V(add)(IDEA_VECTOR a, IDEA_VECTOR b)
{
    return a + b;
}

IDEA_OPERATION IDEA_V(sub)(IDEA_VECTOR a, IDEA_VECTOR b)
{
    return a - b;
}

IDEA_OPERATION IDEA_V(mul)(IDEA_VECTOR a, IDEA_VECTOR b)
{
    return a * b;
}

IDEA_OPERATION IDEA_V(slt)(IDEA_VECTOR a, IDEA_VECTOR b)
{
    return (IDEA_VECTOR)((a ^ 0x8000) < (b ^ 0x8000)) & 1;
}

IDEA_OPERATION IDEA_V(shl)(IDEA_VECTOR a, unsigned shift)
{
    return a << (uint16_t)shift;
}

IDEA_OPERATION IDEA_V(shr)(IDEA_VECTOR a, unsigned shift)
{
    return a >> (uint16_t)shift;
}

IDEA_OPERATION IDEA_V(ashr)(IDEA_VECTOR a, unsigned shift)
{
    typedef int16_t signed_vector __attribute__((vector_size(sizeof a)));
    return (IDEA_VECTOR)((signed_vector)a >> (int16_t)shift);
}

/*
 * 65536 is -1 modulo 65537, so a product is its low half less its high half, plus 1 on a borrow.
 * A factor k of 0 should make the high half a. Taking 65535 there makes it a - 1, which is the same
 * once the borrow's 1 is left out: hence a uniform's `high` and `carry`.
 */
IDEA_OPERATION IDEA_V(mulk)(IDEA_VECTOR a, const idea_uniform *k)
{
    return IDEA_V(reduce)(a * IDEA_V(spread)(k->value),
                          IDEA_V(high_half)(a, IDEA_V(spread)(k->high)), IDEA_V(spread)(k->carry),
                          a, IDEA_V(spread)(k->negative));
}

IDEA_OPERATION IDEA_V(mulm)(IDEA_VECTOR a, IDEA_VECTOR b)
{
    IDEA_VECTOR zero = (IDEA_VECTOR)(b == 0);
    return IDEA_V(reduce)(a * b, IDEA_V(high_half)(a, b | zero), zero + 1, a, 1 - b);
}

/* a^65535, by the same steps as idea_word_mui. */
IDEA_OPERATION IDEA_V(mui)(IDEA_VECTOR a)
{
    for (int n = 1; n < 16; n *= 2) {
        IDEA_VECTOR shifted = a;
        for (int i = 0; i < n; i++) {
            shifted = IDEA_V(mulm)(shifted, shifted);
        }
        a = IDEA_V(mulm)(shifted, a);
    }
    return a;
}

IDEA_OPERATION IDEA_V(read)(const uint8_t *bytes)
{
    IDEA_VECTOR a;
    memcpy(&a, bytes, sizeof a);
    return a;
}

IDEA_INLINE IDEA_ON_PATH void IDEA_V(write)(uint8_t *bytes, IDEA_VECTOR a)
{
    memcpy(bytes, &a, sizeof a);
}

/* A word of a block in each lane. */
typedef struct IDEA_V(block) {
    IDEA_VECTOR word[4];
} IDEA_V(block);

/*
 * A perfect shuffle of the 32 words in each 128-bit column of four vectors. It turns their 5-bit
 * index left by one, so three shuffles take (block, word) to (word, block), and two take it back.
 */
IDEA_INLINE IDEA_ON_PATH IDEA_V(block) IDEA_V(shuffle)(IDEA_V(block) x)
{
    return (IDEA_V(block)){
        {IDEA_V(zip_low)(x.word[0], x.word[2]), IDEA_V(zip_high)(x.word[0], x.word[2]),
         IDEA_V(zip_low)(x.word[1], x.word[3]), IDEA_V(zip_high)(x.word[1], x.word[3])}};
}

/* One block for each lane. They land in an order that only `store` needs to know. */
IDEA_INLINE IDEA_ON_PATH IDEA_V(block) IDEA_V(load)(const uint8_t *in)
{
    const size_t size = sizeof(IDEA_VECTOR);
    IDEA_V(block)
    x = {{IDEA_V(swap_bytes)(IDEA_V(read)(in)), IDEA_V(swap_bytes)(IDEA_V(read)(in + size)),
          IDEA_V(swap_bytes)(IDEA_V(read)(in + 2 * size)),
          IDEA_V(swap_bytes)(IDEA_V(read)(in + 3 * size))}};
    return IDEA_V(shuffle)(IDEA_V(shuffle)(IDEA_V(shuffle)(x)));
}

IDEA_INLINE IDEA_ON_PATH void IDEA_V(store)(uint8_t *out, IDEA_VECTOR word0, IDEA_VECTOR word1,
                                            IDEA_VECTOR word2, IDEA_VECTOR word3)
{
    const size_t size = sizeof(IDEA_VECTOR);
    IDEA_V(block)
    x = IDEA_V(shuffle)(IDEA_V(shuffle)((IDEA_V(block)){{word0, word1, word2, word3}}));
    IDEA_V(write)(out, IDEA_V(swap_bytes)(x.word[0]));
    IDEA_V(write)(out + size, IDEA_V(swap_bytes)(x.word[1]));
    IDEA_V(write)(out + 2 * size, IDEA_V(swap_bytes)(x.word[2]));
    IDEA_V(write)(out + 3 * size, IDEA_V(swap_bytes)(x.word[3]));
}

/* For jobs wider than a block: one word from each of a run of jobs, `stride` bytes apart. */
static inline __attribute__((unused)) IDEA_ON_PATH IDEA_VECTOR IDEA_V(gather)(const uint8_t *in,
                                                                              size_t stride)
{
    uint16_t words[IDEA_V(lanes)];
    for (size_t lane = 0; lane < IDEA_V(lanes); lane++) {
        memcpy(&words[lane], in + lane * stride, sizeof words[0]);
    }
    return IDEA_V(swap_bytes)(IDEA_V(read)((const uint8_t *)words));
}

static inline __attribute__((unused)) IDEA_ON_PATH void IDEA_V(scatter)(uint8_t *out, size_t stride,
                                                                        IDEA_VECTOR a)
{
    uint16_t words[IDEA_V(lanes)];
    IDEA_V(write)((uint8_t *)words, IDEA_V(swap_bytes)(a));
    for (size_t lane = 0; lane < IDEA_V(lanes); lane++) {
        memcpy(out + lane * stride, &words[lane], sizeof words[0]);
    }
}
