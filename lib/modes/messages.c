/* The public calls for many messages. messages.h says how they are run. */
#include "modes/messages.h"

static bool uses_own_key(const struct message_call *call)
{
    for (size_t i = 0; i < call->count; i++) {
        if (call->messages[i].key == NULL) {
            return true;
        }
    }
    return false;
}

static idea_status run_call(struct message_call *call)
{
    idea_core *core = call->core;
    idea_status status = IDEA_OK;

    /* The core's own key changes direction once, wherever its messages run. */
    if (uses_own_key(call)) {
        status = asip_core_begin(core, call->cipher_direction, 0);
    }
    if (status != IDEA_OK || asip_run_on_lanes(call, &status)) {
        return status;
    }
    for (size_t *begun = &core->messages.begun; *begun < call->count && status == IDEA_OK;) {
        status = asip_run_in_turn(call, &call->messages[*begun]);
        *begun += status == IDEA_OK;
    }
    return status;
}

BELOW_THE_WIPE idea_status run(idea_core *core, idea_mode mode, idea_direction direction,
                               const idea_message *messages, size_t count)
{
    if (core_is_busy(core)) {
        return asip_core_refuse(core, IDEA_ERR_BUSY);
    }
    core->messages.begun = core->messages.broken_count = 0;
    if (core->locked || core->engine == NULL) {
        return asip_core_refuse(core, core->locked ? IDEA_ERR_LOCKED : IDEA_ERR_NO_FIRMWARE);
    }
    idea_status status = asip_check_messages(core, mode, messages, count);
    if (status != IDEA_OK) {
        return status;
    }
    struct message_call call = {
        .core = core,
        .mode = mode,
        .direction = direction,
        .cipher_direction = asip_mode(mode)->whole_blocks ? direction : IDEA_DIRECTION_ENCRYPT,
        .messages = messages,
        .count = count,
        .had_key = core->has_key};
    memcpy(call.own_key, core->secrets->key, IDEA_KEY_BYTES);

    status = run_call(&call);
    if (status == IDEA_OK && (core->messages.broken_count != 0 || core->messages.begun != count)) {
        status = asip_core_fail(core, IDEA_ERR_MISMATCH, "messages were left over: ");
    }
    idea_status restoring = asip_restore_own_key(&call);
    return status != IDEA_OK ? status : restoring;
}

idea_status idea_encrypt_messages(idea_core *core, idea_mode mode, const idea_message *messages,
                                  size_t count)
{
    if (core == NULL) {
        return IDEA_ERR_NULL;
    }
    core_enter(core, 2 * STACK_OF_CALLS);
    return core_leave(core, run(core, mode, IDEA_DIRECTION_ENCRYPT, messages, count));
}

idea_status idea_decrypt_messages(idea_core *core, idea_mode mode, const idea_message *messages,
                                  size_t count)
{
    if (core == NULL) {
        return IDEA_ERR_NULL;
    }
    core_enter(core, 2 * STACK_OF_CALLS);
    return core_leave(core, run(core, mode, IDEA_DIRECTION_DECRYPT, messages, count));
}

bool idea_core_message_is_whole(const idea_core *core, size_t index)
{
    if (core == NULL || index >= core->messages.begun) {
        return false;
    }
    for (size_t i = 0; i < core->messages.broken_count; i++) {
        if (core->messages.broken[i] == index) {
            return false;
        }
    }
    return true;
}
