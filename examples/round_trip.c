/* Encrypts and decrypts a file in memory, and says what that cost. Usage: round_trip FILE */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "example.h"

static void show_test_vector(idea_core *core)
{
    const uint8_t key[IDEA_KEY_BYTES] = {0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0, 7, 0, 8};
    uint8_t block[IDEA_BLOCK_BYTES] = {0, 0, 0, 1, 0, 2, 0, 3};

    check(idea_set_key(core, key, sizeof key));
    check(idea_encrypt_blocks(core, block, block, 1));
    printf("The paper's test vector: 0000 0001 0002 0003 ->");
    for (size_t i = 0; i < sizeof block; i += 2) {
        printf(" %02X%02X", block[i], block[i + 1]);
    }
    putchar('\n');
}

int main(int argc, char **argv)
{
    static uint8_t plain[1 << 16], cipher[1 << 16];
    FILE *file = open_or_exit(argc == 2 ? argv[1] : NULL, "rb", "round_trip FILE");
    uint8_t key[IDEA_KEY_BYTES];
    idea_core *core;

    check(idea_core_create(&core));
    check(idea_core_load_firmware(core, idea_firmware_builtin("fast")));
    show_test_vector(core);
    check(idea_keygen(key));

    size_t bytes = 0;
    size_t all_blocks = 0;
    uint64_t cycles = 0;
    for (size_t got; (got = fread(plain, 1, sizeof plain, file)) != 0; bytes += got) {
        /* The last block is filled up with what the buffer holds; encrypt_file.c pads properly. */
        size_t blocks = (got + IDEA_BLOCK_BYTES - 1) / IDEA_BLOCK_BYTES;
        check(idea_set_key(core, key, sizeof key));
        cycles -= idea_core_cycles(core);
        check(idea_encrypt_blocks(core, cipher, plain, blocks));
        cycles += idea_core_cycles(core);
        all_blocks += blocks;

        check(idea_decrypt_blocks(core, cipher, cipher, blocks));
        check(memcmp(cipher, plain, got) == 0 ? IDEA_OK : IDEA_ERR_MISMATCH);
    }
    check(ferror(file) ? IDEA_ERR_FILE : IDEA_OK);
    printf("%s: %zu bytes encrypted, checked, and decrypted unchanged\n", argv[1], bytes);
    if (bytes != 0) {
        double each = (double)cycles / (double)all_blocks;
        printf("%.2f cycles a block, %.2f Mbit/s at 19.264 MHz, %.0f MB/s on this host\n", each,
               64 * 19.264 / each, throughput(core));
    }
    idea_wipe(key, sizeof key);
    idea_core_destroy(core);
    return fclose(file);
}
