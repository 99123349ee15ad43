/* Makes cores for the commands. */
#include "cores.h"

const double published_mhz[2] = {19.264, 67.590};

idea_core *open_core(const char *device, idea_engine engine, idea_check check)
{
    idea_core *core;
    if (device != NULL && engine != IDEA_ENGINE_AUTO) {
        fail_usage("a device has no choice of engine; give --engine or --device, not both");
    }
    require_ok(device == NULL ? idea_core_create(&core) : idea_core_create_on_device(&core, device),
               device);
    require_core(core, idea_core_set_engine(core, engine));
    require_core(core, idea_core_set_check(core, check));
    return core;
}

void require_core(const idea_core *core, idea_status status)
{
    if (status != IDEA_OK) {
        fail("%s", idea_core_error(core));
    }
}

void require_loaded(const idea_core *core, idea_status status, const char *name)
{
    if (status == IDEA_ERR_UNSUPPORTED) {
        fail("%s: this engine or device cannot run firmware for the reconstructed multi-cycle "
             "machine; use --engine step",
             name);
    }
    if (status != IDEA_OK) {
        fail("%s: %s%s", name, idea_core_error(core),
             status == IDEA_ERR_KNOWN_ANSWER    ? " (a variant needs --check off)"
             : status == IDEA_ERR_DEVICE_MEMORY ? " (does it declare a .memory?)"
                                                : "");
    }
}

idea_counters counters_of(const idea_core *core)
{
    idea_counters counters = {.size = sizeof counters};
    require_ok(idea_core_get_counters(core, &counters), NULL);
    return counters;
}

const char *machine_name(idea_target target)
{
    return target == IDEA_TARGET_MULTI_CYCLE ? "multi-cycle reconstruction" : "single-cycle";
}

const char *target_remark(idea_target target)
{
    return target == IDEA_TARGET_MULTI_CYCLE ? " (on a reconstruction of the multi-cycle machine)"
                                             : "";
}

double modelled_mbit(double cycles_per_block, double mhz)
{
    return 8 * IDEA_BLOCK_BYTES * mhz / cycles_per_block;
}
