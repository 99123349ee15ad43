/* The driver on the model, through a bus that can be made to misbehave. */
#include "oracle.h"

enum mischief {
    NO_MISCHIEF,
    FLIPS_CODE,
    FLIPS_SUBKEY,
    FLIPS_READ,
    FLIPS_WRITE,
    DROPS_WRITE,
    RESETS,
    HANGS,
    ANSWERS_ONES,
    ANSWERS_ZEROS,
    FAILS,
    MISCHIEFS
};

/* The whole suite runs on each kind of device. The accesses are those of work_on. */
static const struct kind_of_device {
    const char *name;
    uint32_t capabilities;
    long accesses;
    long after_the_key_job;
} kinds[] = {
    {.name = "without capabilities", .capabilities = 0, .accesses = 230, .after_the_key_job = 120},
    {.name = "with orders",
     .capabilities = IDEA_CAN_SIGNATURES | IDEA_CAN_CLOCKS | IDEA_CAN_INTERRUPT | IDEA_CAN_ORDERS,
     .accesses = 75,
     .after_the_key_job = 20},
};
static const struct kind_of_device *device;

struct rig {
    idea_model *model;
    enum mischief mischief;
    long countdown; /* accesses before it starts */
    uint32_t bit;
    unsigned closed;
    bool drops_wipes;
};

/* The first kinds strike once; from HANGS on they last. */
static bool strikes(struct rig *rig, enum mischief mischief)
{
    bool now = rig->mischief == mischief && rig->countdown <= 0;
    if (now && mischief < HANGS) {
        rig->mischief = NO_MISCHIEF;
    }
    return now;
}

static void flip(struct rig *rig, uint32_t offset)
{
    idea_model_write(rig->model, offset, idea_model_read(rig->model, offset) ^ rig->bit);
}

static void meddle(struct rig *rig)
{
    bool idle = idea_model_read(rig->model, IDEA_REG_COMMAND) == IDEA_COMMAND_NONE;
    rig->countdown--;
    if (idle && strikes(rig, FLIPS_CODE)) {
        flip(rig, IDEA_WINDOW_CODE + 4 * 200);
    }
    if (idle && strikes(rig, FLIPS_SUBKEY)) {
        flip(rig, IDEA_WINDOW_DATA + 4 * 30);
    }
    if (strikes(rig, RESETS)) {
        idea_model_advance(rig->model, 50);
        idea_model_reset(rig->model);
    }
}

static idea_status rig_read(void *context, uint32_t offset, uint32_t *value)
{
    struct rig *rig = context;
    meddle(rig);
    *value = strikes(rig, ANSWERS_ONES)    ? UINT32_MAX
             : strikes(rig, ANSWERS_ZEROS) ? 0
                                           : idea_model_read(rig->model, offset);
    *value ^= strikes(rig, FLIPS_READ) ? rig->bit : 0;
    return strikes(rig, FAILS) ? IDEA_ERR_DEVICE : IDEA_OK;
}

static idea_status rig_write(void *context, uint32_t offset, uint32_t value)
{
    struct rig *rig = context;
    meddle(rig);
    bool is_wipe = offset == IDEA_REG_COMMAND && value == IDEA_COMMAND_WIPE;
    if (!strikes(rig, DROPS_WRITE) && !(is_wipe && rig->drops_wipes)) {
        idea_model_write(rig->model, offset, value ^ (strikes(rig, FLIPS_WRITE) ? rig->bit : 0));
    }
    return IDEA_OK;
}

static idea_status rig_read_burst(void *context, uint32_t offset, uint32_t *values, size_t count)
{
    idea_status status = IDEA_OK;
    for (uint32_t i = 0; i < count && status == IDEA_OK; i++) {
        status = rig_read(context, offset + 4 * i, &values[i]);
    }
    return status;
}

static idea_status rig_write_burst(void *context, uint32_t offset, const uint32_t *values,
                                   size_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        rig_write(context, offset + 4 * i, values[i]);
    }
    return IDEA_OK;
}

static idea_status rig_wait(void *context, uint64_t polls)
{
    struct rig *rig = context;
    idea_model_advance(rig->model, strikes(rig, HANGS) ? 0 : 300 * (polls + 1));
    return IDEA_OK;
}

static void rig_close(void *context)
{
    ((struct rig *)context)->closed++;
}

static idea_bus bus_for(struct rig *rig, uint32_t data_capacity)
{
    *rig = (struct rig){0};
    assert_ok(idea_model_create(&rig->model, 2048, data_capacity));
    assert_ok(idea_model_set_capabilities(rig->model, device->capabilities));
    return (idea_bus){sizeof(idea_bus), rig,      rig_read,  rig_write, rig_read_burst,
                      rig_write_burst,  rig_wait, rig_close, 60000};
}

struct totals {
    unsigned passed;
    uint64_t cycles;
};

/* A case is skipped if the engine under test cannot run its firmware. */
static void count_case(const char *name, idea_status status, uint64_t cycles, void *totals)
{
    if (status != IDEA_ERR_UNSUPPORTED) {
        assert_ok(status);
        ((struct totals *)totals)->passed++;
        ((struct totals *)totals)->cycles += strncmp(name, "fast", 4) == 0 ? cycles : 0;
    }
}

TEST(the_conformance_suite_passes_what_each_engine_really_runs_with_equal_cycles)
{
    struct rig rig;
    idea_bus bus = bus_for(&rig, 128);
    const struct {
        idea_engine engine;
        unsigned passes;
        const char *name;
        const idea_bus *bus;
    } cases[] = {
        {.engine = IDEA_ENGINE_AUTO, .passes = 15},
        {.engine = IDEA_ENGINE_STEP, .passes = 15},
        {.engine = IDEA_ENGINE_LANES, .passes = 5},
        {.engine = IDEA_ENGINE_COMPILED, .passes = 4},
        {.engine = IDEA_ENGINE_DEVICE, .passes = 11, .name = "model"},
        {.engine = IDEA_ENGINE_DEVICE, .passes = 11, .bus = &bus},
    };
    struct totals totals[COUNT(cases)] = {{0}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        idea_core *core;
        assert_ok(cases[i].name != NULL  ? idea_core_create_on_device(&core, cases[i].name)
                  : cases[i].bus != NULL ? idea_core_create_on_bus(&core, cases[i].bus)
                                         : idea_core_create(&core));
        assert_ok(idea_core_set_engine(core, cases[i].engine));
        assert_ok(idea_core_selftest(core, count_case, &totals[i]));
        assert_int_equal(totals[i].passed, cases[i].passes);
        assert_int_equal(totals[i].cycles, totals[0].cycles);
        idea_core_destroy(core);
    }
    idea_model_destroy(rig.model);
}

TEST(the_conformance_suite_fails_on_a_device_with_one_wrong_answer)
{
    struct rig rig;
    idea_bus bus = bus_for(&rig, 128);
    idea_core *core;

    assert_ok(idea_core_create_on_bus(&core, &bus));
    /* A whole job's accesses, so that words of data, cycles and status each come out wrong. */
    for (long countdown = 1000; countdown < 1018; countdown++) {
        rig = (struct rig){rig.model, FLIPS_READ, countdown, .bit = 2};
        assert_int_not_equal(idea_core_selftest(core, NULL, NULL), IDEA_OK);
    }
    idea_core_destroy(core);
    idea_model_destroy(rig.model);
}

/* Returns the status. Whatever the device does, each byte that is written is right. */
static idea_status work_on(enum mischief mischief, long countdown, uint32_t bit)
{
    uint8_t in[9 * IDEA_BLOCK_BYTES] = "plain text, for two batches and a block";
    uint8_t out[sizeof in] = {0};
    uint8_t expected[sizeof in];
    struct rig rig;
    idea_bus bus = bus_for(&rig, 128);
    idea_core *core;

    bus.timeout_ms = mischief == HANGS ? 1 : bus.timeout_ms;
    assert_ok(idea_core_create_on_bus(&core, &bus));
    idea_status status = idea_core_load_firmware(core, idea_firmware_builtin(NULL));
    rig = (struct rig){rig.model, mischief, countdown, .bit = bit};
    status = status == IDEA_OK ? idea_set_key(core, paper_key, sizeof paper_key) : status;
    status = status == IDEA_OK ? idea_encrypt_blocks(core, out, in, 9) : status;

    oracle(IDEA_MODE_ECB, IDEA_DIRECTION_ENCRYPT, paper_key, NULL, expected, in, sizeof in);
    size_t done = idea_core_blocks_done(core) * IDEA_BLOCK_BYTES;
    memset(expected + done, 0, sizeof expected - done);
    assert_memory_equal(out, expected, sizeof out);
    assert_true((status == IDEA_OK) == (done == sizeof out));
    if (status != IDEA_OK) {
        assert_contains(idea_core_error(core), idea_strerror(status));
        assert_status(idea_encrypt_blocks(core, out, in, 1), IDEA_ERR_LOCKED);
    }
    idea_core_destroy(core);
    assert_int_equal(rig.closed, 1);
    idea_model_destroy(rig.model);
    return status;
}

TEST(a_fault_at_any_access_gives_a_clear_error_or_the_right_output)
{
    struct random random = seeded(19);
    for (enum mischief mischief = FLIPS_CODE; mischief < MISCHIEFS; mischief++) {
        unsigned word_bits = mischief == FLIPS_CODE ? 32 : 16;
        unsigned errors = 0;
        for (long countdown = 0; countdown < device->accesses; countdown++) {
            errors += work_on(mischief, countdown, 1U << below(&random, word_bits)) != IDEA_OK;
        }
        assert_in_range(errors, device->accesses / 8, device->accesses);
    }
    /* The accesses above reach the end of the work. */
    assert_ok(work_on(FAILS, device->accesses, 0));
}

TEST(each_kind_of_failure_has_its_status)
{
    assert_status(work_on(FLIPS_CODE, 0, 1 << 10), IDEA_ERR_DEVICE); /* by the checksum alone */
    assert_status(work_on(FLIPS_SUBKEY, device->after_the_key_job, 1), IDEA_ERR_MISMATCH);
    assert_status(work_on(HANGS, device->after_the_key_job, 0), IDEA_ERR_DEVICE_TIMEOUT);
    assert_status(work_on(RESETS, device->after_the_key_job, 0), IDEA_ERR_DEVICE);
    assert_status(work_on(ANSWERS_ONES, device->after_the_key_job, 0), IDEA_ERR_DEVICE);
}

TEST(a_wrong_identity_version_or_size_is_refused)
{
    struct rig rig;
    idea_bus bus = bus_for(&rig, 64);
    idea_core *core;
    idea_core *copy;

    for (long access = 1; access <= 4; access++) {
        rig = (struct rig){rig.model, FLIPS_READ, access, .bit = 1 << 20};
        assert_status(idea_core_create_on_bus(&core, &bus), IDEA_ERR_DEVICE_IDENTITY);
        assert_true(core == NULL && rig.closed == 1);
    }
    assert_status(idea_core_create_on_bus(&core, &(idea_bus){.size = 8}), IDEA_ERR_ARGUMENT);
    assert_ok(idea_core_create_on_bus(&core, &bus));
    assert_status(idea_core_load_firmware(core, idea_firmware_builtin("fast")),
                  IDEA_ERR_DEVICE_MEMORY);
    assert_status(idea_core_load_firmware(core, idea_firmware_builtin("multicycle")),
                  IDEA_ERR_UNSUPPORTED);
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin("compact")));
    assert_status(idea_core_set_engine(core, IDEA_ENGINE_STEP), IDEA_ERR_UNSUPPORTED);
    assert_status(idea_core_copy(&copy, core), IDEA_ERR_UNSUPPORTED);
    idea_core_destroy(core);
    idea_model_destroy(rig.model);
}

/* The driver keeps a marker, which is no secret, just past the default firmware's memory. */
enum {
    MARKER_WORD = 128,
    NO_WORD = 256
};

static uint32_t data_in(idea_model *model, uint32_t spared)
{
    uint32_t any = 0;
    for (uint32_t word = 0; word < 256; word++) {
        any |= word == spared ? 0 : idea_model_read(model, IDEA_WINDOW_DATA + 4 * word);
    }
    return any;
}

TEST(the_conformance_suite_does_not_pass_a_device_that_can_run_no_idea)
{
    struct rig rig;
    idea_bus bus = bus_for(&rig, 32);
    idea_core *core;
    assert_ok(idea_core_create_on_bus(&core, &bus));
    assert_status(idea_core_selftest(core, NULL, NULL), IDEA_ERR_DEVICE_MEMORY);
    idea_core_destroy(core);
    idea_model_destroy(rig.model);
}

TEST(the_device_is_wiped_on_rekeying_and_on_destroy)
{
    uint8_t zeros[IDEA_KEY_BYTES] = {0};
    uint8_t block[IDEA_BLOCK_BYTES];
    struct rig rig;
    idea_bus bus = bus_for(&rig, 256);
    idea_core *core;

    assert_ok(idea_core_create_on_bus(&core, &bus));
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    for (int round = 0; round < 2; round++) {
        assert_ok(idea_set_key(core, zeros, sizeof zeros));
        assert_int_equal(data_in(rig.model, MARKER_WORD), 0);
        assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
        assert_ok(idea_encrypt_blocks(core, block, paper_plain, 1));
        idea_model_write(rig.model, IDEA_WINDOW_DATA + 4 * 255, 1);
        assert_int_not_equal(data_in(rig.model, MARKER_WORD), 0);
    }
    assert_ok(idea_clear_key(core));
    assert_int_equal(data_in(rig.model, NO_WORD), 0);
    assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
    idea_core_destroy(core);
    assert_int_equal(data_in(rig.model, NO_WORD), 0);
    idea_model_destroy(rig.model);
}

static idea_core *keyed_core(struct rig *rig)
{
    idea_bus bus = bus_for(rig, 256);
    idea_core *core;
    assert_ok(idea_core_create_on_bus(&core, &bus));
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
    return core;
}

TEST(clearing_succeeds_only_once_the_key_is_gone_whatever_the_bus_does)
{
    static const enum mischief mischiefs[] = {DROPS_WRITE, FLIPS_WRITE, ANSWERS_ZEROS, FAILS};
    for (size_t i = 0; i < COUNT(mischiefs); i++) {
        for (long countdown = 0; countdown < 10; countdown++) {
            struct rig rig;
            idea_core *core = keyed_core(&rig);

            rig = (struct rig){rig.model, mischiefs[i], countdown, .bit = 1};
            if (idea_clear_key(core) != IDEA_OK) {
                rig.mischief = NO_MISCHIEF;
                assert_ok(idea_clear_key(core));
            }
            assert_int_equal(idea_model_read(rig.model, IDEA_REG_COMMAND), IDEA_COMMAND_NONE);
            assert_int_equal(data_in(rig.model, NO_WORD), 0);
            idea_core_destroy(core);
            idea_model_destroy(rig.model);
        }
    }
}

TEST(a_wipe_that_never_arrives_stays_owed_and_no_new_key_joins_the_old)
{
    struct rig rig;
    idea_core *core = keyed_core(&rig);

    rig.drops_wipes = true;
    assert_status(idea_set_key(core, paper_key, sizeof paper_key), IDEA_ERR_DEVICE);
    for (int attempt = 0; attempt < 2; attempt++) {
        assert_status(idea_clear_key(core), IDEA_ERR_DEVICE);
        assert_contains(idea_core_error(core), "did not wipe");
    }
    /* Firmware that loads without a test makes no access, and takes over the debt. */
    idea_firmware *untested = changed_firmware("fast", "mulm", "addm");
    assert_ok(idea_core_set_check(core, IDEA_CHECK_OFF));
    assert_ok(idea_core_load_firmware(core, untested));
    rig.drops_wipes = false;
    assert_ok(idea_clear_key(core));
    assert_int_equal(data_in(rig.model, NO_WORD), 0);
    idea_core_destroy(core);
    idea_firmware_destroy(untested);
    idea_model_destroy(rig.model);
}

TEST(the_model_refuses_what_the_map_forbids)
{
    static const struct {
        uint32_t offset;
        uint32_t value;
        bool reads;
    } cases[] = {
        {.offset = IDEA_REG_IDENTITY},
        {.offset = IDEA_REG_COMMAND, .value = 9},
        {.offset = IDEA_REG_ENTRY, .value = 65536},
        {.offset = IDEA_REG_CODE_WORDS, .value = 5},
        {.offset = IDEA_WINDOW_DATA + 16},
        {.offset = IDEA_WINDOW_CODE + 1},
        {.offset = IDEA_DEVICE_BYTES, .reads = true},
    };
    idea_model *model;
    assert_status(idea_model_create(&model, 0, 4), IDEA_ERR_RANGE);
    assert_ok(idea_model_create(&model, 4, 4));
    for (size_t i = 0; i < COUNT(cases); i++) {
        idea_model_reset(model);
        if (cases[i].reads) {
            assert_int_equal(idea_model_read(model, cases[i].offset), 0);
        } else {
            idea_model_write(model, cases[i].offset, cases[i].value);
        }
        assert_int_equal(idea_model_read(model, IDEA_REG_ERRORS), IDEA_FAULT_REFUSED);
    }
    idea_model_destroy(model);
}

int main(void)
{
    int failures = 0;
    for (device = kinds; device < kinds + COUNT(kinds); device++) {
        failures += run_suite(device->name);
    }
    return failures != 0;
}
