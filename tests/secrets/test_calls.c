/*
 * No public call on a core or a stream leaves a secret behind, however it ends. Each is the last
 * thing that its process does, so that no later call can wipe for it.
 */
#include <ideaasip/kernel/translation.h>

#include "engines/program.h"
#include "residue.h"

enum {
    ROOM = 64,
    MESSAGES = 9
};

/* The state in which a call finds the core. */
enum setting {
    WORKING,
    OTHER_DIRECTION, /* it must run the key job first */
    SUBMITTED,
    WRONG_FIRMWARE,
    FAULTING_FIRMWARE,
    LOCKED
};

static idea_engine engine;
static idea_core *core;
static idea_stream *stream;
static idea_firmware *wrong_firmware;
static idea_firmware *faulting_firmware;

/* What the calls write. */
static idea_core *core_copy;
static idea_stream *stream_copy;
static uint8_t out[ROOM];
static size_t length;
static bool finished;
static idea_message messages[MESSAGES];

/* NAME, the expression that is called, its status, and the setting. */
#define CORE_CALLS(X)                                                                              \
    X(set_key, idea_set_key(core, secret_data, 16), IDEA_OK, WORKING)                              \
    X(short_key, idea_set_key(core, secret_data, 15), IDEA_ERR_KEY_LENGTH, WORKING)                \
    X(key_when_locked, idea_set_key(core, secret_data, 16), IDEA_OK, LOCKED)                       \
    X(encrypt, idea_encrypt_blocks(core, out, secret_data, 5), IDEA_OK, OTHER_DIRECTION)           \
    X(decrypt_nothing, idea_decrypt_blocks(core, out, secret_data, 0), IDEA_OK, WORKING)           \
    X(overlap, idea_decrypt_blocks(core, secret_data + 1, secret_data, 2), IDEA_ERR_OVERLAP,       \
      WORKING)                                                                                     \
    X(mismatch, idea_decrypt_blocks(core, out, secret_data, 5), IDEA_ERR_MISMATCH, WRONG_FIRMWARE) \
    X(lone_mismatch, idea_encrypt_blocks(core, out, secret_data, 1), IDEA_ERR_MISMATCH,            \
      WRONG_FIRMWARE)                                                                              \
    X(fault, idea_decrypt_blocks(core, out, secret_data, 5), IDEA_ERR_FAULT, FAULTING_FIRMWARE)    \
    X(locked, idea_decrypt_blocks(core, out, secret_data, 5), IDEA_ERR_LOCKED, LOCKED)             \
    X(submit, idea_core_submit(core, IDEA_DIRECTION_DECRYPT, out, secret_data, 5), IDEA_OK,        \
      WORKING)                                                                                     \
    X(poll, idea_core_poll(core, &finished), IDEA_OK, SUBMITTED)                                   \
    X(clear_submitted, idea_clear_key(core), IDEA_OK, SUBMITTED)                                   \
    X(messages, idea_encrypt_messages(core, IDEA_MODE_OFB, messages, MESSAGES), IDEA_OK, WORKING)  \
    X(decrypt_messages, idea_decrypt_messages(core, IDEA_MODE_CTS, messages, MESSAGES), IDEA_OK,   \
      WORKING)                                                                                     \
    X(wrong_messages, idea_encrypt_messages(core, IDEA_MODE_CTS, messages, MESSAGES),              \
      IDEA_ERR_MISMATCH, WRONG_FIRMWARE)                                                           \
    X(load, idea_core_load_firmware(core, idea_firmware_builtin("compact")), IDEA_OK, WORKING)     \
    X(unlock, idea_core_load_firmware(core, idea_firmware_builtin(NULL)), IDEA_OK, LOCKED)         \
    X(bad_load, idea_core_load_firmware(core, wrong_firmware), IDEA_ERR_KNOWN_ANSWER,              \
      WRONG_FIRMWARE)                                                                              \
    X(set_engine, idea_core_set_engine(core, IDEA_ENGINE_AUTO), IDEA_OK, OTHER_DIRECTION)          \
    X(translation, idea_core_add_translation(core, asip_bundled_translations[0].translation),      \
      IDEA_OK, WORKING)                                                                            \
    X(copy, idea_core_copy(&core_copy, core),                                                      \
      engine == IDEA_ENGINE_DEVICE ? IDEA_ERR_UNSUPPORTED : IDEA_OK, WORKING)                      \
    X(set_check, idea_core_set_check(core, IDEA_CHECK_OFF), IDEA_OK, WORKING)                      \
    X(set_reference, idea_core_set_reference(core, NULL, NULL), IDEA_OK, WORKING)                  \
    X(selftest, idea_core_selftest(core, NULL, NULL), IDEA_OK, WORKING)                            \
    X(clear_key, idea_clear_key(core), IDEA_OK, WORKING)                                           \
    X(destroy, (idea_core_destroy(core), IDEA_OK), IDEA_OK, WORKING)

/* The status of these depends on the mode and on what went before, so any will do. */
#define STREAM_CALLS(X)                                                                            \
    X(create, idea_stream_create(&stream_copy, core, IDEA_MODE_OFB, 0, 0, paper_plain, 8))         \
    X(update, idea_stream_update(stream, out, ROOM, &length, secret_data, 21))                     \
    X(update_nothing, idea_stream_update(stream, out, ROOM, &length, secret_data, 0))              \
    X(update_without_room, idea_stream_update(stream, out, 0, &length, secret_data, 21))           \
    X(final, idea_stream_final(stream, out, ROOM, &length))                                        \
    X(final_without_room, idea_stream_final(stream, out, 0, &length))                              \
    X(copy_stream, idea_stream_copy(&stream_copy, stream, core))                                   \
    X(reset, idea_stream_reset(stream, secret_data, 8))                                            \
    X(resync, idea_stream_resync(stream))                                                          \
    X(get_iv, idea_stream_get_iv(stream, out, &length))                                            \
    X(set_iv, idea_stream_set_iv(stream, secret_data, 0))                                          \
    X(set_padding, idea_stream_set_padding(stream, IDEA_PADDING_NONE))                             \
    X(destroy_stream, (idea_stream_destroy(stream), IDEA_OK))

#define DEFINE_CORE_CALL(name, call, status, setting)                                              \
    static bool call_##name(void)                                                                  \
    {                                                                                              \
        return (call) == (status);                                                                 \
    }
#define DEFINE_STREAM_CALL(name, call)                                                             \
    static bool call_##name(void)                                                                  \
    {                                                                                              \
        return (call) != IDEA_ERR_NULL;                                                            \
    }
CORE_CALLS(DEFINE_CORE_CALL)
STREAM_CALLS(DEFINE_STREAM_CALL)

#define CORE_ROW(name, call, status, setting) {#call, call_##name, setting},
#define STREAM_ROW(name, call) {#call, call_##name, WORKING},
static const struct call {
    const char *text;
    bool (*function)(void);
    enum setting setting;
} core_calls[] = {CORE_CALLS(CORE_ROW)}, stream_calls[] = {STREAM_CALLS(STREAM_ROW)};

static enum setting setting;

/* Firmware that is not IDEA loads only while checking is off. */
static bool load_unchecked(const idea_firmware *firmware)
{
    return idea_core_set_check(core, IDEA_CHECK_OFF) == IDEA_OK &&
           idea_core_load_firmware(core, firmware) == IDEA_OK &&
           idea_core_set_check(core, IDEA_CHECK_ALL) == IDEA_OK;
}

static bool prepare_core(void)
{
    if (idea_set_key(core, secret_data, IDEA_KEY_BYTES) != IDEA_OK) {
        return false;
    }
    switch (setting) {
    case WORKING:
        break;
    case OTHER_DIRECTION:
        return idea_decrypt_blocks(core, out, secret_data, 1) == IDEA_OK;
    case SUBMITTED:
        return idea_core_submit(core, IDEA_DIRECTION_ENCRYPT, out, secret_data, 5) == IDEA_OK;
    case WRONG_FIRMWARE:
        return load_unchecked(wrong_firmware);
    case FAULTING_FIRMWARE:
        return load_unchecked(faulting_firmware);
    case LOCKED:
        return load_unchecked(wrong_firmware) &&
               idea_encrypt_blocks(core, out, secret_data, 1) == IDEA_ERR_MISMATCH;
    }
    return true;
}

static void open_core(void)
{
    core = empty_core(engine, IDEA_CHECK_ALL);
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
}

TEST(no_call_on_a_core_leaves_a_secret)
{
    /* The last is long, so that it leaves its lane. */
    for (size_t i = 0; i < MESSAGES; i++) {
        uint8_t *text = secret_data + ROOM * (i + 1);
        messages[i] =
            (idea_message){secret_data, paper_plain, text, text, i + 1 < MESSAGES ? 11 : 300};
    }
    wrong_firmware = changed_firmware("fast", "mulm", "addm");
    faulting_firmware = rare_firmware("div $25, $25, $0");

    for (engine = IDEA_ENGINE_AUTO; engine <= IDEA_ENGINE_DEVICE; engine++) {
        open_core();
        for (const struct call *call = core_calls; call < core_calls + COUNT(core_calls); call++) {
            setting = call->setting;
            if (engine == IDEA_ENGINE_NATIVE && setting >= WRONG_FIRMWARE) {
                continue; /* it runs no firmware */
            }
            const char *problem = residue_of(prepare_core, call->function);
            if (problem != NULL) {
                fail_msg("%s on %s %s", call->text, idea_engine_name(engine), problem);
            }
        }
        idea_core_destroy(core);
    }
    idea_firmware_destroy(wrong_firmware);
    idea_firmware_destroy(faulting_firmware);
}

static idea_bus model_bus;

/* A user's bus, which leaves what it writes nearly as deep in the stack as it may. */
static idea_status write_deeply(void *context, uint32_t offset, uint32_t value)
{
    volatile uint32_t copies[900];
    copies[offset / 4 % 8] = value;
    return model_bus.write(context, offset, copies[offset / 4 % 8]);
}

static bool encrypt_one_block(void)
{
    return idea_encrypt_blocks(core, out, secret_data, 1) == IDEA_OK;
}

TEST(nor_does_a_bus_that_goes_deep)
{
    idea_model *model;
    model_bus.size = sizeof model_bus;
    assert_ok(idea_model_create(&model, 2048, 256));
    assert_ok(idea_bus_open_model(&model_bus, model));
    idea_bus bus = model_bus;
    bus.write = write_deeply;
    bus.write_burst = NULL;

    assert_ok(idea_core_create_on_bus(&core, &bus));
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    setting = WORKING;
    assert_null(residue_of(prepare_core, call_set_key));
    assert_ok(idea_core_set_check(core, IDEA_CHECK_OFF));
    assert_null(residue_of(prepare_core, encrypt_one_block));
    idea_core_destroy(core);
    idea_model_destroy(model);
}

/* A user's reference for a cipher that changes nothing. It does the same with the key. */
static bool copy_deeply(uint8_t *to, const uint8_t *from, size_t blocks, const uint8_t *key,
                        idea_direction direction, void *user)
{
    volatile uint8_t copies[3600];
    (void)direction, (void)user;
    copies[blocks] = key[0];
    memcpy(to, from, blocks * IDEA_BLOCK_BYTES);
    return copies[blocks] == key[0];
}

TEST(nor_does_a_reference_that_goes_deep)
{
    idea_firmware *firmware =
        assemble(".cipher \"none\"\n.memory 16\n.key 0\n.block 8\n.entry block, .\n"
                 ".entry encrypt_key, .\n.entry decrypt_key, .\nhalt");
    core = core_for(firmware, IDEA_ENGINE_STEP, IDEA_CHECK_ALL);
    assert_ok(idea_core_set_reference(core, copy_deeply, NULL));
    setting = WORKING;
    assert_null(residue_of(prepare_core, encrypt_one_block));
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

/* How far a stream has come before the call. */
static struct message {
    idea_mode mode;
    idea_direction direction;
    idea_padding padding;
    size_t bytes;
} message;

/* The key comes last, so that a decryption has yet to expand it. */
static bool prepare_stream(void)
{
    size_t iv_bytes = message.mode == IDEA_MODE_ECB ? 0 : IDEA_BLOCK_BYTES;
    return prepare_core() &&
           idea_stream_create(&stream, core, message.mode, message.direction, message.padding,
                              secret_data, iv_bytes) == IDEA_OK &&
           idea_stream_update(stream, out, ROOM, &length, secret_data, message.bytes) == IDEA_OK &&
           prepare_core();
}

static void assert_stream_calls_leave_no_secret(void)
{
    for (size_t i = 0; i < COUNT(stream_calls); i++) {
        const char *problem = residue_of(prepare_stream, stream_calls[i].function);
        if (problem != NULL) {
            fail_msg("%s after %zu bytes of %s, direction %d, padding %s, %s", stream_calls[i].text,
                     message.bytes, idea_mode_name(message.mode), (int)message.direction,
                     idea_padding_name(message.padding), problem);
        }
    }
}

TEST(no_call_on_a_stream_leaves_a_secret_in_any_mode)
{
    /* These end with nothing pending, within a block, and with a padding that is good or bad. */
    static const struct message starts[] = {
        {.padding = IDEA_PADDING_NONE, .bytes = 0},
        {.padding = IDEA_PADDING_NONE, .bytes = 19},
        {.padding = IDEA_PADDING_ISO7816, .bytes = 16},
        {.padding = IDEA_PADDING_ZERO, .bytes = 16},
    };
    engine = IDEA_ENGINE_AUTO;
    setting = WORKING;
    open_core();
    for (idea_mode mode = IDEA_MODE_ECB; idea_mode_name(mode) != NULL; mode++) {
        for (size_t i = 0; i < 2 * COUNT(starts); i++) {
            message = starts[i / 2];
            message.mode = mode;
            message.direction = (idea_direction)(i % 2);
            if (mode != IDEA_MODE_CTS || message.padding == IDEA_PADDING_NONE) {
                assert_stream_calls_leave_no_secret();
            }
        }
    }
    idea_core_destroy(core);
}

static bool generate_key(void)
{
    return idea_keygen(out) == IDEA_OK;
}

static bool nothing(void)
{
    return true;
}

TEST(nor_does_making_a_key)
{
    assert_null(residue_of(nothing, generate_key));
}

static bool copy_by_way_of_the_stack(void)
{
    volatile uint8_t copy = secret_data[0];
    return copy != 0;
}

TEST(the_comparison_finds_one_secret_byte)
{
    assert_string_equal(residue_of(nothing, copy_by_way_of_the_stack),
                        "leaves a secret on the stack");
}
