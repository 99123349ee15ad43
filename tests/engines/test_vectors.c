/* IDEA on every firmware, engine and vector path: the paper, the public vectors, and libgcrypt. */
#include <sodium.h>

#include "check/reference.h"
#include "oracle.h"

/* Calls `try` with a core of each kind. Checking is off, so that only the test can object. */
static void on_every_core(void (*try)(idea_core *core))
{
    static const struct {
        const char *firmware;
        idea_engine engine;
        bool has_paths;
    } rows[] = {
        {.firmware = "fast", .engine = IDEA_ENGINE_STEP},
        {.firmware = "compact", .engine = IDEA_ENGINE_STEP},
        {.firmware = "multicycle", .engine = IDEA_ENGINE_STEP},
        {.firmware = "coder", .engine = IDEA_ENGINE_STEP},
        {.firmware = "fast", .engine = IDEA_ENGINE_LANES, .has_paths = true},
        {.firmware = "compact", .engine = IDEA_ENGINE_LANES, .has_paths = true},
        {.firmware = "fast", .engine = IDEA_ENGINE_COMPILED, .has_paths = true},
        {.firmware = "compact", .engine = IDEA_ENGINE_COMPILED, .has_paths = true},
        {.firmware = "fast", .engine = IDEA_ENGINE_NATIVE, .has_paths = true},
    };
    for (unsigned path = 0; use_path(path); path++) {
        for (size_t i = 0; i < COUNT(rows); i++) {
            if (path == 0 || rows[i].has_paths) {
                idea_core *core = core_for(idea_firmware_builtin(rows[i].firmware), rows[i].engine,
                                           IDEA_CHECK_OFF);
                assert_int_equal(counters(core).engine, rows[i].engine);
                try(core);
                idea_core_destroy(core);
            }
        }
    }
}

TEST(the_papers_vector_goes_there_and_back)
{
    on_every_core(assert_encrypts_and_decrypts);
}

/* Directions and keys interleave on one handle, at every short length and any alignment. */
static void try_against_libgcrypt(idea_core *core)
{
    static uint8_t in[1200 * IDEA_BLOCK_BYTES + 64];
    static uint8_t out[sizeof in];
    static uint8_t expected[sizeof in];
    struct random random = seeded(2);
    uint8_t key[IDEA_KEY_BYTES] = {0};

    memset(in, 0, sizeof in);
    for (size_t round = 0; round < 150; round++) {
        size_t blocks = round < 140 ? round : below(&random, 1200);
        size_t size = blocks * IDEA_BLOCK_BYTES;
        idea_direction direction = below(&random, 2);
        const uint8_t *from = in + below(&random, 32);
        uint8_t *to = out + below(&random, 32);

        if (round % 5 == 0) {
            random_fill(&random, key, round == 0 ? 0 : sizeof key);
            random_fill(&random, in, round == 0 ? 0 : sizeof in);
            assert_ok(idea_set_key(core, key, sizeof key));
        }
        to[size] = 0x5A;
        oracle(IDEA_MODE_ECB, direction, key, NULL, expected, from, size);
        assert_ok((direction == IDEA_DIRECTION_ENCRYPT ? idea_encrypt_blocks : idea_decrypt_blocks)(
            core, to, from, blocks));
        assert_memory_equal(to, expected, size);
        assert_int_equal(to[size], 0x5A);
    }
}

TEST(random_cases_agree_with_libgcrypt)
{
    on_every_core(try_against_libgcrypt);
}

static void try_the_reference(struct random *random, idea_direction direction)
{
    uint8_t key[IDEA_KEY_BYTES];
    uint8_t block[IDEA_BLOCK_BYTES];
    uint8_t expected[IDEA_BLOCK_BYTES];
    uint8_t found[IDEA_BLOCK_BYTES];
    uint16_t subkeys[REFERENCE_SUBKEYS + 1] = {[REFERENCE_SUBKEYS] = UNTOUCHED};

    random_fill(random, key, sizeof key);
    random_fill(random, block, sizeof block);
    oracle(IDEA_MODE_ECB, direction, key, NULL, expected, block, sizeof block);
    asip_reference_expand(subkeys, key, direction);
    assert_int_equal(subkeys[REFERENCE_SUBKEYS], UNTOUCHED);
    asip_reference_block(subkeys, found, block);
    assert_memory_equal(found, expected, sizeof found);
}

TEST(the_reference_agrees_with_libgcrypt)
{
    struct random random = seeded(3);
    for (unsigned round = 0; round < 250; round++) {
        try_the_reference(&random, IDEA_DIRECTION_ENCRYPT);
        try_the_reference(&random, IDEA_DIRECTION_DECRYPT);
    }
}

enum {
    KEY,
    IV,
    PLAINTEXT,
    CIPHERTEXT,
    AFTER_100,
    AFTER_1000,
    FIELDS,
    MOST_BYTES = 160
};

struct vector {
    uint8_t bytes[FIELDS][MOST_BYTES];
    size_t sizes[FIELDS];
};

static struct vector vectors[900];

/* Reads a file of the folder that IDEAASIP_VECTORS names, and returns how many vectors it has. */
static size_t read_vectors(idea_mode mode)
{
    static const char *const names[FIELDS] = {
        "KEY", "IV", "PLAINTEXT", "CIPHERTEXT", "CIPHERTEXT100", "CIPHERTEXT1000"};
    char line[512];
    size_t count = 0;

    if (getenv("IDEAASIP_VECTORS") == NULL) {
        print_message("# IDEAASIP_VECTORS is not set\n");
        skip();
    }
    snprintf(line, sizeof line, "%s/pyca/idea-%s.txt", getenv("IDEAASIP_VECTORS"),
             idea_mode_name(mode));
    FILE *file = fopen(line, "r");
    assert_non_null(file);
    memset(vectors, 0, sizeof vectors);
    for (char name[16], hex[400]; fgets(line, sizeof line, file) != NULL;) {
        bool has_field = sscanf(line, "%15s = %399s", name, hex) == 2;
        count += has_field && strcmp(name, "COUNT") == 0;
        for (size_t field = 0; has_field && field < FIELDS; field++) {
            if (strcmp(name, names[field]) == 0) {
                assert_in_range(count, 1, COUNT(vectors));
                struct vector *vector = &vectors[count - 1];
                assert_int_equal(sodium_hex2bin(vector->bytes[field], MOST_BYTES, hex, strlen(hex),
                                                NULL, &vector->sizes[field], NULL),
                                 0);
            }
        }
    }
    fclose(file);
    return count;
}

static void try_nessie(idea_core *core)
{
    /* A few copies of the block take the vector path, where there is one. */
    size_t copies = counters(core).engine == IDEA_ENGINE_STEP ? 1 : 5;
    size_t iterated = 0;

    for (const struct vector *vector = vectors; vector < vectors + COUNT(vectors); vector++) {
        uint8_t blocks[5][IDEA_BLOCK_BYTES];
        for (size_t i = 0; i < 5; i++) {
            memcpy(blocks[i], vector->bytes[CIPHERTEXT], IDEA_BLOCK_BYTES);
        }
        assert_ok(idea_set_key(core, vector->bytes[KEY], vector->sizes[KEY]));
        assert_ok(idea_decrypt_blocks(core, blocks[0], blocks[0], 5));
        assert_memory_equal(blocks[0], vector->bytes[PLAINTEXT], IDEA_BLOCK_BYTES);
        assert_memory_equal(blocks[4], vector->bytes[PLAINTEXT], IDEA_BLOCK_BYTES);

        for (unsigned times = 1; times <= (vector->sizes[AFTER_1000] != 0 ? 1000U : 1U); times++) {
            assert_ok(idea_encrypt_blocks(core, blocks[0], blocks[0], copies));
            if (times == 1 || times == 100 || times == 1000) {
                assert_memory_equal(blocks[copies - 1],
                                    vector->bytes[times == 1     ? CIPHERTEXT
                                                  : times == 100 ? AFTER_100
                                                                 : AFTER_1000],
                                    IDEA_BLOCK_BYTES);
            }
            iterated += times == 1000;
        }
    }
    assert_int_equal(iterated, 450);
}

TEST(the_900_nessie_vectors_pass_with_their_iterated_values)
{
    assert_int_equal(read_vectors(IDEA_MODE_ECB), 900);
    on_every_core(try_nessie);
}

static void try_mode_vector(idea_core *core, idea_mode mode, idea_direction direction,
                            const struct vector *vector)
{
    size_t from = direction == IDEA_DIRECTION_ENCRYPT ? PLAINTEXT : CIPHERTEXT;
    size_t to = direction == IDEA_DIRECTION_ENCRYPT ? CIPHERTEXT : PLAINTEXT;
    uint8_t out[MOST_BYTES];
    idea_stream *stream;
    size_t length;

    assert_ok(idea_set_key(core, vector->bytes[KEY], vector->sizes[KEY]));
    assert_ok(idea_stream_create(&stream, core, mode, direction, IDEA_PADDING_NONE,
                                 vector->bytes[IV], vector->sizes[IV]));
    assert_ok(idea_stream_update(stream, out, sizeof out, &length, vector->bytes[from],
                                 vector->sizes[from]));
    assert_int_equal(length, vector->sizes[to]);
    assert_memory_equal(out, vector->bytes[to], length);
    idea_stream_destroy(stream);
}

static void try_mode_vectors(idea_core *core)
{
    static const idea_mode modes[] = {IDEA_MODE_CBC, IDEA_MODE_CFB, IDEA_MODE_OFB};
    for (size_t i = 0; i < COUNT(modes); i++) {
        assert_int_equal(read_vectors(modes[i]), 20);
        for (const struct vector *vector = vectors; vector < vectors + 20; vector++) {
            try_mode_vector(core, modes[i], IDEA_DIRECTION_ENCRYPT, vector);
            try_mode_vector(core, modes[i], IDEA_DIRECTION_DECRYPT, vector);
        }
    }
}

TEST(the_60_mode_vectors_pass)
{
    read_vectors(IDEA_MODE_CBC);
    on_every_core(try_mode_vectors);
}
