/* A template (see kernel/vector.h) for test_multiply.c: one path's operations on every word. */

static IDEA_ON_PATH bool IDEA_V(row_is_right)(const uint16_t *row, const idea_uniform *k)
{
    IDEA_VECTOR wrong = {0};
    for (size_t at = 0; at < WORDS; at += IDEA_V(lanes)) {
        IDEA_VECTOR a = IDEA_V(read)((const uint8_t *)(factors + at));
        IDEA_VECTOR expected = IDEA_V(read)((const uint8_t *)(row + at));
        wrong |= (IDEA_V(mulk)(a, k) ^ expected) |
                 (IDEA_V(mulm)(a, IDEA_V(spread)(k->value)) ^ expected);
    }
    bool right = true;
    for (size_t lane = 0; lane < IDEA_V(lanes); lane++) {
        right &= wrong[lane] == 0;
    }
    return right;
}

static IDEA_ON_PATH void IDEA_V(invert_all)(uint16_t *inverses)
{
    for (size_t at = 0; at < WORDS; at += IDEA_V(lanes)) {
        IDEA_V(write)
        ((uint8_t *)(inverses + at), IDEA_V(mui)(IDEA_V(read)((const uint8_t *)(factors + at))));
    }
}
