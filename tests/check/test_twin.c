/* The twin against the reference, on each vector path. A path that this CPU lacks is a skip. */
#include "check/reference.h"
#include "check/twin_word.h"
#include "platform/system.h"
#include "suite.h"

enum {
    MOST_BLOCKS = 2 * TWIN_WIDEST_GROUP + 5
};

static uint8_t in[MOST_BLOCKS * IDEA_BLOCK_BYTES];
static uint8_t expected[sizeof in];
static uint8_t out[sizeof in + 1];

#if IDEA_HAS_X86_PATHS
static bool avx2_is_forbidden;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap chooses these names */
extern const struct twin_path __real_asip_twin_avx2;

static uintptr_t transform_on_avx2(const struct twin_key *subkeys, uint8_t *to, const uint8_t *from,
                                   size_t size)
{
    assert_false(avx2_is_forbidden);
    return __real_asip_twin_avx2.transform(subkeys, to, from, size);
}

static uint64_t difference_on_avx2(const uint8_t *a, const uint8_t *b, size_t size)
{
    assert_false(avx2_is_forbidden);
    return __real_asip_twin_avx2.difference(a, b, size);
}

const struct twin_path __wrap_asip_twin_avx2 = {transform_on_avx2, difference_on_avx2, NULL};
/* NOLINTEND(bugprone-reserved-identifier) */
#endif

static void assert_every_length_agrees(idea_path path, const uint8_t *key, idea_direction direction)
{
    uint16_t plain_subkeys[REFERENCE_SUBKEYS];
    struct twin_key subkeys;

    asip_twin_expand(&subkeys, key, direction);
    asip_reference_expand(plain_subkeys, key, direction);
    for (size_t at = 0; at < sizeof in; at += IDEA_BLOCK_BYTES) {
        asip_reference_block(plain_subkeys, expected + at, in + at);
    }
    memset(out, UNTOUCHED, sizeof out);
    for (size_t size = 0; size <= sizeof in; size += IDEA_BLOCK_BYTES) {
        memset(out, 0, size);
        asip_twin_blocks(&subkeys, path, out, in, size / IDEA_BLOCK_BYTES);
        assert_true(memcmp(out, expected, size) == 0 && out[size] == UNTOUCHED);
    }
}

static void assert_any_difference_is_seen(idea_path path)
{
    for (size_t blocks = 1; blocks <= 45; blocks++) {
        size_t size = blocks * IDEA_BLOCK_BYTES;
        memcpy(out, in, sizeof in);
        for (size_t at = 0; at <= size; at++) {
            out[at] ^= (uint8_t)(1U << at % 7);
            assert_int_equal(asip_twin_differs(path, in, out, blocks), at < size);
            out[at] = in[at];
        }
    }
}

static void assert_path_is_right(idea_path path)
{
    static const uint8_t zero_key[IDEA_KEY_BYTES];
    struct random random = seeded(path + 1);

    if (path > cpu_path()) {
        skip();
    }
#if IDEA_HAS_X86_PATHS
    avx2_is_forbidden = path == IDEA_PATH_PORTABLE; /* as on a CPU without it */
#endif
    random_fill(&random, in, sizeof in);
    const uint8_t *keys[] = {zero_key, paper_key, in};
    for (size_t i = 0; i < COUNT(keys); i++) {
        assert_every_length_agrees(path, keys[i], IDEA_DIRECTION_ENCRYPT);
        assert_every_length_agrees(path, keys[i], IDEA_DIRECTION_DECRYPT);
    }
    assert_any_difference_is_seen(path);
}

/* Only a CPU without vectors multiplies by this one, but every CPU prepares it. */
TEST(a_factor_holds_its_opposite_as_a_number)
{
    for (uint32_t word = 0; word <= UINT16_MAX; word++) {
        struct twin_factor factor = {0};
        twin_set_factor(&factor, word);
        assert_int_equal(factor.opposite_number + (word == 0 ? 65536 : word), 65537);
    }
}

TEST(the_128_bit_path_is_right)
{
    assert_path_is_right(IDEA_PATH_PORTABLE);
}

TEST(the_avx2_path_is_right)
{
    assert_path_is_right(IDEA_PATH_AVX2);
}

TEST(the_avx512_path_is_right)
{
    assert_path_is_right(IDEA_PATH_AVX512);
}
