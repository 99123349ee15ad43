/* Measures emulated beside native throughput, and reads the counters. */
#include "example.h"

int main(void)
{
    const idea_engine engines[] = {IDEA_ENGINE_NATIVE, IDEA_ENGINE_AUTO, IDEA_ENGINE_LANES,
                                   IDEA_ENGINE_STEP};
    uint8_t key[IDEA_KEY_BYTES];
    double native = 0;

    check(idea_keygen(key));
    for (size_t i = 0; i < sizeof engines / sizeof engines[0]; i++) {
        idea_core *core;
        idea_counters counters = {.size = sizeof counters};

        check(idea_core_create(&core));
        check(idea_core_set_engine(core, engines[i]));
        check(idea_core_set_check(core, IDEA_CHECK_OFF));
        check(idea_core_load_firmware(core, idea_firmware_builtin("fast")));
        check(idea_set_key(core, key, sizeof key));

        double speed = throughput(core);
        native = i == 0 ? speed : native;
        check(idea_core_get_counters(core, &counters));
        printf("%-9s %8.1f MB/s, %.3f x native, %.2f cycles a block\n",
               idea_engine_name(counters.engine), speed, speed / native,
               (double)(counters.cycles - counters.key_cycles) / (double)counters.blocks);
        idea_core_destroy(core);
    }
    return 0;
}
