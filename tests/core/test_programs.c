/* Cores share a program: its trace is built once, and each engine is tested once on each path. */
#include "engines/program.h"
#include "suite.h"
#include "trace/trace.h"

static struct {
    unsigned traces;
    unsigned predecodings;
    unsigned tests;
} made;

WRAP(idea_status, asip_trace_build, (struct trace * trace, const struct image *image))
{
    made.traces++;
    return __real_asip_trace_build(trace, image);
}

WRAP(void *, asip_cpu_predecode, (const struct image *image))
{
    made.predecodings++;
    return __real_asip_cpu_predecode(image);
}

WRAP(void, asip_answers_make, (uint8_t * plain, uint8_t *cipher, size_t blocks))
{
    made.tests++;
    __real_asip_answers_make(plain, cipher, blocks);
}

/* Twice on each path: a new core, each engine that emulates, and a copy. Returns the paths. */
static unsigned use_in_every_way(const idea_firmware *firmware)
{
    unsigned path = 0;
    memset(&made, 0, sizeof made);
    for (; use_path(path); path++) {
        for (int again = 0; again < 2; again++) {
            idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);
            for (idea_engine engine = IDEA_ENGINE_AUTO; engine < IDEA_ENGINE_NATIVE; engine++) {
                idea_core *copy;
                assert_ok(idea_core_set_engine(core, engine));
                assert_ok(idea_core_copy(&copy, core));
                assert_encrypts_and_decrypts(copy);
                idea_core_destroy(copy);
            }
            idea_core_destroy(core);
        }
    }
    return path;
}

TEST(bundled_firmware_has_its_trace_from_the_build)
{
    unsigned paths = use_in_every_way(idea_firmware_builtin(NULL));
    assert_int_equal(made.traces, 0);
    assert_int_equal(made.predecodings, 1);
    assert_int_equal(made.tests, 3 * paths); /* step, lanes and compiled */
}

/* When the library is unloaded, it frees only the code that no engine has borrowed. */
TEST(its_step_engines_have_all_given_back_their_code)
{
    const struct program *program = asip_program_for(idea_firmware_builtin(NULL));
    assert_non_null(program->memory->predecoded);
    assert_int_equal(program->memory->step_engines, 0);
    asip_program_release(program);
}

TEST(a_users_firmware_is_prepared_once_for_all_its_cores)
{
    idea_firmware *firmware = changed_firmware("fast", "\nencrypt_key:", "\nencrypt_key: nop");
    unsigned paths = use_in_every_way(firmware);
    assert_int_equal(made.traces, 1);
    assert_int_equal(made.predecodings, 1);
    assert_int_equal(made.tests, 3 * paths); /* step, lanes, and auto's mix of them */
    idea_firmware_destroy(firmware);
}

TEST(a_program_outlives_its_firmware_and_its_first_core)
{
    idea_firmware *firmware = changed_firmware("compact", "\nencrypt_key:", "\nencrypt_key: nop");
    idea_core *core = core_for(firmware, IDEA_ENGINE_LANES, IDEA_CHECK_ALL);
    idea_core *copy;

    idea_firmware_destroy(firmware);
    assert_ok(idea_core_copy(&copy, core));
    idea_core_destroy(core);
    assert_ok(idea_core_set_engine(copy, IDEA_ENGINE_STEP));
    assert_encrypts_and_decrypts(copy);
    idea_core_destroy(copy);
}

TEST(a_load_without_the_test_or_with_a_failed_one_is_not_remembered_as_passed)
{
    idea_firmware *firmware = changed_firmware("fast", "mulm", "addm");
    idea_core *core = core_for(firmware, IDEA_ENGINE_AUTO, IDEA_CHECK_OFF);

    assert_ok(idea_core_set_check(core, IDEA_CHECK_ALL));
    assert_status(idea_core_load_firmware(core, firmware), IDEA_ERR_KNOWN_ANSWER);
    assert_status(idea_core_load_firmware(core, firmware), IDEA_ERR_KNOWN_ANSWER);
    idea_core_destroy(core);
    idea_firmware_destroy(firmware);
}

TEST(a_device_is_tested_at_every_load)
{
    idea_core *core;
    made.tests = 0;
    assert_ok(idea_core_create_on_device(&core, "model"));
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    assert_int_equal(made.tests, 2);
    idea_core_destroy(core);
}

TEST(kept_subkeys_cost_their_key_job_at_each_change_of_direction_and_go_with_the_key)
{
    static const uint8_t other_key[IDEA_KEY_BYTES] = "another key";
    for (idea_engine engine = IDEA_ENGINE_STEP; engine < IDEA_ENGINE_NATIVE; engine++) {
        idea_core *core = core_for(idea_firmware_builtin(NULL), engine, IDEA_CHECK_OFF);
        uint8_t block[IDEA_BLOCK_BYTES];

        assert_ok(idea_set_key(core, other_key, sizeof other_key));
        assert_ok(idea_decrypt_blocks(core, block, paper_cipher, 1));
        uint64_t before = counters(core).key_cycles;
        assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
        for (int turn = 0; turn < 3; turn++) {
            assert_encrypts_and_decrypts(core);
        }
        assert_int_equal(counters(core).key_cycles - before, 3 * (187 + 327));
        idea_core_destroy(core);
    }
}
