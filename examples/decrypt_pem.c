/*
 * Decrypts a traditional PEM key ("DEK-Info: IDEA-CBC", -CFB or -OFB), which libcrypto cannot do
 * through a provider. The passphrase is the first line of standard input.
 * Usage: decrypt_pem KEY.pem > PLAIN.pem
 */
#include <string.h>

#include <openssl/evp.h>
#include <openssl/pem.h>

#include "example.h"

static void require(int good, const char *problem)
{
    if (!good) {
        fprintf(stderr, "error: %s\n", problem);
        exit(EXIT_FAILURE);
    }
}

static idea_mode read_header(const char *header, uint8_t *iv)
{
    const char *line = strstr(header, "DEK-Info: IDEA-");
    char name[4];
    char digits[18];
    size_t length;

    require(
        line != NULL && sscanf(line, "DEK-Info: IDEA-%3[A-Z],%17[0-9A-Fa-f]", name, digits) == 2 &&
            OPENSSL_hexstr2buf_ex(iv, IDEA_BLOCK_BYTES, &length, digits, '\0') &&
            length == IDEA_BLOCK_BYTES && strlen(name) == 3 && strstr("CBC CFB OFB", name) != NULL,
        "no DEK-Info line with IDEA-CBC, IDEA-CFB or IDEA-OFB and an IV");
    return strcmp(name, "CBC") == 0   ? IDEA_MODE_CBC
           : strcmp(name, "CFB") == 0 ? IDEA_MODE_CFB
                                      : IDEA_MODE_OFB;
}

/* The key is the MD5 hash of the passphrase and the IV. */
static void set_key(idea_core *core, const uint8_t *iv)
{
    char text[1024 + IDEA_BLOCK_BYTES];
    uint8_t key[IDEA_KEY_BYTES];

    setvbuf(stdin, NULL, _IONBF, 0);
    require(fgets(text, 1024, stdin) != NULL, "no passphrase on standard input");
    size_t length = strcspn(text, "\r\n");
    memcpy(text + length, iv, IDEA_BLOCK_BYTES);
    require(EVP_Digest(text, length + IDEA_BLOCK_BYTES, key, NULL, EVP_md5(), NULL), "no MD5");
    check(idea_set_key(core, key, sizeof key));
    idea_wipe(text, sizeof text);
    idea_wipe(key, sizeof key);
}

int main(int argc, char **argv)
{
    FILE *file = open_or_exit(argc == 2 ? argv[1] : NULL, "r", "decrypt_pem KEY.pem > PLAIN.pem");
    char *label;
    char *header;
    uint8_t *data;
    long size;
    uint8_t iv[IDEA_BLOCK_BYTES];
    idea_core *core;
    idea_stream *stream;
    size_t body;
    size_t tail;

    require(PEM_read(file, &label, &header, &data, &size), "not a PEM file");
    idea_mode mode = read_header(header, iv);
    check(idea_core_create(&core));
    check(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    set_key(core, iv);
    check(idea_stream_create(&stream, core, mode, IDEA_DIRECTION_DECRYPT,
                             mode == IDEA_MODE_CBC ? IDEA_PADDING_PKCS7 : IDEA_PADDING_NONE, iv,
                             sizeof iv));
    check(idea_stream_update(stream, data, (size_t)size, &body, data, (size_t)size));
    check(idea_stream_final(stream, data + body, (size_t)size - body, &tail));

    /* Without padding, only parsing the key shows a wrong passphrase. */
    const uint8_t *next = data;
    EVP_PKEY *parsed = d2i_AutoPrivateKey(NULL, &next, (long)(body + tail));
    require(parsed != NULL, "that is no private key: wrong passphrase?");
    require(PEM_write(stdout, label, "", data, (long)(body + tail)) && fflush(stdout) == 0,
            "cannot write");

    EVP_PKEY_free(parsed);
    OPENSSL_clear_free(data, (size_t)size);
    OPENSSL_free(label);
    OPENSSL_free(header);
    idea_stream_destroy(stream);
    idea_core_destroy(core);
    return fclose(file);
}
