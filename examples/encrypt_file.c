/*
 * Encrypts a file in CBC with PKCS#7 padding. The output is a random IV, then the ciphertext.
 * Usage: encrypt_file KEYFILE INPUT OUTPUT, where KEYFILE holds 16 raw bytes.
 */
#include "example.h"

static void put(const uint8_t *bytes, size_t size, FILE *file)
{
    check(fwrite(bytes, 1, size, file) == size ? IDEA_OK : IDEA_ERR_FILE);
}

int main(int argc, char **argv)
{
    const char *usage = "encrypt_file KEYFILE INPUT OUTPUT";
    FILE *key_file = open_or_exit(argc == 4 ? argv[1] : NULL, "rb", usage);
    static uint8_t buffer[(1 << 16) + IDEA_BLOCK_BYTES];
    uint8_t iv[IDEA_BLOCK_BYTES];
    idea_core *core;
    idea_stream *stream;
    size_t got;
    size_t written;

    check(idea_core_create(&core));
    check(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    setvbuf(key_file, NULL, _IONBF, 0); /* or stdio would keep a copy of the key */
    check(idea_set_key(core, buffer, fread(buffer, 1, IDEA_KEY_BYTES + 1, key_file)));
    check(idea_ivgen(iv));
    check(idea_stream_create(&stream, core, IDEA_MODE_CBC, IDEA_DIRECTION_ENCRYPT,
                             IDEA_PADDING_PKCS7, iv, sizeof iv));

    FILE *in = open_or_exit(argv[2], "rb", usage);
    FILE *out = open_or_exit(argv[3], "wbx", usage);
    put(iv, sizeof iv, out);
    while ((got = fread(buffer, 1, sizeof buffer - IDEA_BLOCK_BYTES, in)) != 0) {
        check(idea_stream_update(stream, buffer, sizeof buffer, &written, buffer, got));
        put(buffer, written, out);
    }
    check(idea_stream_final(stream, buffer, sizeof buffer, &written));
    put(buffer, written, out);
    check(ferror(in) || fclose(out) != 0 ? IDEA_ERR_FILE : IDEA_OK);

    idea_wipe(buffer, sizeof buffer);
    idea_stream_destroy(stream);
    idea_core_destroy(core);
    return fclose(in) | fclose(key_file);
}
