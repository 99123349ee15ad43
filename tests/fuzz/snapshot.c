/* Any snapshot that is accepted saves to the same bytes, and runs alike whole and in pieces. */
#include "fuzz.h"

static void ignore(idea_cpu *cpu, idea_access access, uint16_t address, uint16_t value, void *user)
{
    (void)cpu, (void)access, (void)address, (void)value, (void)user;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum {
        IMAGE_SIZE_AT = 92,
        IMAGE_AT = 96
    };
    uint8_t *bytes = copy_of(data, size, 0);
    uint8_t *saved = copy_of(data, size, 0);
    idea_cpu *whole;
    idea_cpu *split = NULL;

    if (size > IMAGE_AT && load_be32(bytes + IMAGE_SIZE_AT) < size - IMAGE_AT) {
        seal(bytes + IMAGE_AT, load_be32(bytes + IMAGE_SIZE_AT));
    }
    seal(bytes, size);
    if (idea_cpu_from_snapshot(&whole, bytes, size) == IDEA_OK) {
        idea_stop stops[2] = {IDEA_STOP_CYCLE_LIMIT, IDEA_STOP_CYCLE_LIMIT};
        REQUIRE(idea_cpu_save(whole, saved, size) == IDEA_OK && memcmp(saved, bytes, size) == 0);
        REQUIRE(idea_cpu_from_snapshot(&split, saved, size) == IDEA_OK);

        idea_cpu_set_memory_hook(split, ignore, NULL);
        idea_cpu_run(whole, 300, &stops[0]);
        for (int i = 0; i < 100 && stops[1] == IDEA_STOP_CYCLE_LIMIT; i++) {
            idea_cpu_run(split, 3, &stops[1]);
        }
        REQUIRE(idea_cpu_save(whole, bytes, size) == IDEA_OK &&
                idea_cpu_save(split, saved, size) == IDEA_OK);
        REQUIRE(stops[0] == stops[1] && memcmp(saved, bytes, size) == 0);
    }
    idea_cpu_destroy(whole);
    idea_cpu_destroy(split);
    free(bytes);
    free(saved);
    return 0;
}
