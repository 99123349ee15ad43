/* The core's calls: their errors, their counters, and the order in which they may come. */
#include <ideaasip/kernel/translation.h>

#include "core/core.h"
#include "suite.h"

static uint8_t buffer[4096 * IDEA_BLOCK_BYTES];

static uint64_t cycles_of(idea_core *core, size_t blocks)
{
    uint64_t before = idea_core_cycles(core);
    assert_ok(idea_encrypt_blocks(core, buffer, buffer, blocks));
    return idea_core_cycles(core) - before;
}

TEST(the_firmware_keeps_its_cycle_limits_on_every_engine)
{
    for (idea_engine engine = IDEA_ENGINE_AUTO; engine < IDEA_ENGINE_NATIVE; engine++) {
        idea_core *core = core_for(idea_firmware_builtin("compact"), engine, IDEA_CHECK_ALL);
        cycles_of(core, 1);
        assert_in_range(idea_core_cycles(core), 300, 422);
        assert_in_range(cycles_of(core, 1), 124, 221);
        assert_ok(idea_core_load_firmware(core, idea_firmware_builtin("fast")));
        assert_in_range(cycles_of(core, 4096), 124 * 4096, 138 * 4096);
        idea_core_destroy(core);
    }
}

/* Each routine's comment gives its cycles. */
TEST(the_cycle_counts_in_the_firmwares_comments_are_true)
{
    const char *name;
    for (size_t i = 0; (name = idea_firmware_builtin_name(i)) != NULL; i++) {
        char text[64];
        size_t size;
        snprintf(text, sizeof text, "firmware/idea_%s.s", name);
        char *source = read_whole_file(text, &size);
        idea_core *core = core_for(idea_firmware_builtin(name), IDEA_ENGINE_STEP, IDEA_CHECK_ALL);
        uint64_t cycles[3] = {counters(core).key_cycles};

        cycles[1] = cycles_of(core, 1);
        assert_ok(idea_decrypt_blocks(core, buffer, buffer, 1));
        cycles[2] = counters(core).key_cycles - cycles[0];
        for (size_t j = 0; j < COUNT(cycles); j++) {
            snprintf(text, sizeof text, " %u cycles", (unsigned)cycles[j]);
            assert_non_null(strstr(source, text));
        }
        idea_core_destroy(core);
        free(source);
    }
}

TEST(what_is_missing_is_named_and_may_come_in_any_order)
{
    idea_core *core;
    assert_ok(idea_core_create(&core));
    assert_string_equal(idea_core_error(core), "");
    assert_status(idea_encrypt_blocks(core, buffer, buffer, 1), IDEA_ERR_NO_FIRMWARE);
    assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
    assert_status(idea_decrypt_blocks(core, buffer, buffer, 1), IDEA_ERR_NO_FIRMWARE);
    assert_ok(idea_core_set_engine(core, IDEA_ENGINE_NATIVE));
    assert_encrypts(core);
    assert_int_equal(idea_core_cycles(core), 0);
    assert_ok(idea_core_set_engine(core, IDEA_ENGINE_AUTO));
    assert_status(idea_encrypt_blocks(core, buffer, buffer, 1), IDEA_ERR_NO_FIRMWARE);
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    assert_encrypts(core);
    assert_int_equal(counters(core).engine, IDEA_ENGINE_COMPILED);
    idea_core_destroy(core);

    assert_ok(idea_core_create(&core));
    assert_ok(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    assert_status(idea_encrypt_blocks(core, buffer, buffer, 1), IDEA_ERR_NO_KEY);
    assert_string_equal(idea_core_error(core), "no key has been set");
    idea_core_destroy(core);
}

TEST(a_wrong_argument_has_its_own_status_and_changes_nothing)
{
    idea_core *core = core_for(idea_firmware_builtin(NULL), IDEA_ENGINE_LANES, IDEA_CHECK_ALL);
    idea_firmware *plain = assemble("halt");

    assert_status(idea_set_key(core, buffer, 15), IDEA_ERR_KEY_LENGTH);
    assert_status(idea_set_key(core, buffer, 17), IDEA_ERR_KEY_LENGTH);
    assert_status(idea_set_key(core, NULL, 16), IDEA_ERR_NULL);
    assert_status(idea_encrypt_blocks(core, NULL, buffer, 1), IDEA_ERR_NULL);
    assert_status(idea_encrypt_blocks(core, buffer, NULL, 1), IDEA_ERR_NULL);
    assert_status(idea_encrypt_blocks(core, buffer, buffer, SIZE_MAX / 8 + 2),
                  IDEA_ERR_SIZE_OVERFLOW);
    assert_status(idea_encrypt_blocks(core, buffer, buffer, SIZE_MAX / 8), IDEA_ERR_SIZE_OVERFLOW);
    assert_status(idea_encrypt_blocks(core, buffer + 15, buffer, 2), IDEA_ERR_OVERLAP);
    assert_status(idea_decrypt_blocks(core, buffer, buffer + 15, 2), IDEA_ERR_OVERLAP);
    assert_ok(idea_encrypt_blocks(core, buffer + 16, buffer, 2));
    assert_ok(idea_encrypt_blocks(core, buffer, buffer + 16, 2));
    assert_ok(idea_encrypt_blocks(core, NULL, NULL, 0));
    assert_status(idea_core_set_engine(core, 99), IDEA_ERR_ARGUMENT);
    assert_status(idea_core_set_engine(core, IDEA_ENGINE_DEVICE), IDEA_ERR_UNSUPPORTED);
    assert_status(idea_core_set_check(core, 3), IDEA_ERR_ARGUMENT);
    assert_status(idea_core_load_firmware(core, idea_firmware_builtin("unknown")), IDEA_ERR_NULL);
    assert_status(idea_core_load_firmware(core, plain), IDEA_ERR_NOT_CIPHER);
    assert_status(idea_core_load_firmware(core, idea_firmware_builtin("multicycle")),
                  IDEA_ERR_UNSUPPORTED);
    assert_status(idea_core_add_translation(core, &(idea_translation){.version = 99}),
                  IDEA_ERR_VERSION);
    assert_status(idea_core_get_counters(core, &(idea_counters){.size = 8}), IDEA_ERR_ARGUMENT);
    assert_encrypts(core);
    idea_firmware_destroy(plain);
    idea_core_destroy(core);
}

TEST(null_is_never_a_crash)
{
    /* Every pointer is NULL in the first list; in the second, all but the one for the result. */
    void *result = &result;
    const idea_status statuses[] = {
        idea_core_create(NULL),
        idea_core_copy(NULL, NULL),
        idea_core_load_firmware(NULL, NULL),
        idea_core_set_engine(NULL, 0),
        idea_core_set_check(NULL, 0),
        idea_set_key(NULL, NULL, 16),
        idea_encrypt_blocks(NULL, NULL, NULL, 1),
        idea_core_get_counters(NULL, NULL),
        idea_keygen(NULL),
        idea_clear_key(NULL),
        idea_ivgen(NULL),
        idea_core_add_translation(NULL, NULL),
        idea_translate(NULL, NULL, NULL),
        idea_translate_verilog(NULL, NULL),
        idea_core_selftest(NULL, NULL, NULL),
        idea_firmware_from_image(NULL, NULL, 0),
        idea_firmware_from_file(NULL, NULL),
        idea_firmware_get_info(NULL, NULL),
        idea_firmware_get_info(idea_firmware_builtin(NULL), NULL),
        idea_firmware_get_entry(NULL, 0, NULL),
        idea_firmware_get_instruction(NULL, 0, NULL),
        idea_firmware_get_symbol(NULL, 0, NULL, NULL, NULL),
        idea_firmware_analyse(NULL, 0, NULL),
        idea_assemble(NULL, NULL, NULL, 0),
        idea_assemble_file(NULL, NULL),
        idea_assembly_get_line(NULL, 0, NULL),
        idea_assembly_get_text(NULL, NULL, 0, NULL, NULL),
        idea_assembly_get_value(NULL, NULL, NULL),
        idea_assembly_listing(NULL, NULL),
        idea_disassemble(NULL, NULL),
        idea_disassemble_word(0, 0, NULL),
        idea_register_number(0, NULL, NULL),
        idea_stream_create(NULL, NULL, 0, 0, 0, NULL, 0),
        idea_stream_copy(NULL, NULL, NULL),
        idea_stream_reset(NULL, NULL, 0),
        idea_stream_set_padding(NULL, 0),
        idea_stream_update(NULL, NULL, 0, NULL, NULL, 0),
        idea_stream_final(NULL, NULL, 0, NULL),
        idea_stream_resync(NULL),
        idea_stream_get_iv(NULL, NULL, NULL),
        idea_cpu_create(NULL, NULL),
        idea_cpu_load(NULL, NULL),
        idea_cpu_reset(NULL),
        idea_cpu_run(NULL, 0, NULL),
        idea_cpu_step(NULL, NULL),
        idea_cpu_get_state(NULL, NULL),
        idea_cpu_get_register(NULL, 0, NULL),
        idea_cpu_set_register(NULL, 0, 0),
        idea_cpu_read_memory(NULL, 0, NULL, 0),
        idea_cpu_write_memory(NULL, 0, NULL, 0),
        idea_cpu_set_pc(NULL, 0),
        idea_cpu_set_overflow(NULL, 0),
        idea_cpu_set_breakpoint(NULL, 0, 0),
        idea_cpu_set_watchpoint(NULL, 0, 0),
        idea_cpu_set_instruction_hook(NULL, NULL, NULL),
        idea_cpu_set_memory_hook(NULL, NULL, NULL),
        idea_cpu_save(NULL, NULL, 0),
        idea_cpu_restore(NULL, NULL, 0),
        idea_cpu_from_snapshot(NULL, NULL, 0),
        idea_core_create_on_bus(NULL, NULL),
        idea_core_create_on_device(NULL, NULL),
        idea_bus_open_path(NULL, NULL),
        idea_bus_open_model(NULL, NULL),
        idea_model_create(NULL, 1, 1),
        idea_model_set_instructions(NULL, NULL),

        idea_core_copy(result, NULL),
        idea_firmware_from_image(result, NULL, 0),
        idea_firmware_from_file(result, NULL),
        idea_assemble(result, NULL, NULL, 0),
        idea_stream_create(result, NULL, 0, 0, 0, NULL, 0),
        idea_cpu_create(result, NULL),
        idea_cpu_from_snapshot(result, NULL, 0),
        idea_core_create_on_bus(result, NULL),
        idea_core_create_on_device(result, NULL),
    };
    for (size_t i = 0; i < COUNT(statuses); i++) {
        assert_int_equal(statuses[i] == IDEA_ERR_NULL ? 0 : i + 1, 0);
    }
    assert_null(result);
    assert_true(idea_core_cycles(NULL) + idea_core_blocks_done(NULL) +
                    idea_cpu_snapshot_size(NULL) + idea_model_read(NULL, 0) ==
                0);
    assert_true(idea_firmware_image(NULL, NULL) == NULL && idea_cpu_firmware(NULL) == NULL &&
                idea_model_serve(NULL, NULL) == 0);
    idea_cpu_request_stop(NULL);
    idea_model_write(NULL, 0, 0);
    idea_model_advance(NULL, 1);
    idea_model_reset(NULL);
    idea_wipe(NULL, 1);
}

TEST(every_status_has_a_message_of_its_own)
{
    size_t known = 0;
    for (unsigned a = 0; a < 100; a++) {
        bool is_known = strcmp(idea_strerror(a), idea_strerror(1000)) != 0;
        for (unsigned b = 0; b < a && is_known; b++) {
            assert_string_not_equal(idea_strerror(a), idea_strerror(b));
        }
        known += is_known;
    }
    assert_int_equal(known, 37);
}

TEST(a_change_of_engine_costs_no_cycle_and_keeps_the_direction)
{
    idea_core *changing = core_for(idea_firmware_builtin(NULL), IDEA_ENGINE_STEP, IDEA_CHECK_ALL);
    idea_core *steady = core_for(idea_firmware_builtin(NULL), IDEA_ENGINE_STEP, IDEA_CHECK_OFF);
    for (unsigned i = 0; i < 8; i++) {
        assert_ok(idea_core_set_engine(changing, i % IDEA_ENGINE_NATIVE));
        assert_ok(idea_decrypt_blocks(changing, buffer, buffer, 1027));
        assert_ok(idea_decrypt_blocks(steady, buffer, buffer, 1027));
        assert_int_equal(idea_core_cycles(changing), idea_core_cycles(steady));
    }
    idea_core_destroy(changing);
    idea_core_destroy(steady);
}

TEST(a_copy_has_the_key_and_settings_and_outlives_its_original)
{
    idea_core *core = core_for(idea_firmware_builtin("compact"), IDEA_ENGINE_LANES, IDEA_CHECK_OFF);
    idea_core *copy;
    assert_ok(idea_core_copy(&copy, core));
    idea_core_destroy(core);
    assert_int_equal(idea_core_cycles(copy), 0);
    assert_encrypts(copy);
    assert_true(counters(copy).engine == IDEA_ENGINE_LANES && counters(copy).blocks_checked == 0);
    idea_core_destroy(copy);
}

TEST(a_cleared_key_is_gone_and_so_is_the_selftests)
{
    for (idea_engine engine = IDEA_ENGINE_STEP; engine <= IDEA_ENGINE_NATIVE; engine++) {
        idea_core *core = core_for(idea_firmware_builtin(NULL), engine, IDEA_CHECK_ALL);
        assert_ok(idea_clear_key(core));
        assert_status(idea_encrypt_blocks(core, buffer, buffer, 1), IDEA_ERR_NO_KEY);
        assert_ok(idea_set_key(core, paper_key, sizeof paper_key));
        assert_encrypts(core);
        assert_ok(idea_core_selftest(core, NULL, NULL));
        assert_status(idea_encrypt_blocks(core, buffer, buffer, 1), IDEA_ERR_NO_KEY);
        idea_core_destroy(core);
    }
}

TEST(random_keys_and_ivs_fill_exactly_their_size)
{
    uint8_t seen[IDEA_KEY_BYTES + 1 + IDEA_BLOCK_BYTES + 1] = {0};
    for (int i = 0; i < 16; i++) {
        uint8_t bytes[sizeof seen] = {0};
        assert_ok(idea_keygen(bytes));
        assert_ok(idea_ivgen(bytes + idea_key_bytes() + 1));
        for (size_t j = 0; j < sizeof seen; j++) {
            seen[j] |= bytes[j];
        }
    }
    assert_int_equal(strlen((char *)seen), IDEA_KEY_BYTES);
    assert_int_equal(strlen((char *)seen + IDEA_KEY_BYTES + 1), idea_block_bytes());
}

TEST(a_lone_unchecked_block_on_a_device_counts_as_it_does_on_the_emulator)
{
    idea_counters found[2];
    for (size_t i = 0; i < COUNT(found); i++) {
        idea_core *own = core_for(idea_firmware_builtin(NULL),
                                  i == 0 ? IDEA_ENGINE_STEP : IDEA_ENGINE_DEVICE, IDEA_CHECK_OFF);
        uint8_t block[IDEA_BLOCK_BYTES];
        assert_ok(idea_encrypt_blocks(own, block, paper_plain, 1));
        assert_memory_equal(block, paper_cipher, sizeof block);
        assert_int_equal(idea_core_blocks_done(own), 1);
        found[i] = counters(own);
        idea_core_destroy(own);
    }
    assert_int_equal(found[1].blocks, 1);
    assert_int_equal(found[1].cycles, found[0].cycles);
}

/* Else a call would wipe down to where the one before it was, perhaps on another thread's stack. */
TEST(a_stream_does_not_go_by_the_stack_of_an_earlier_call)
{
    idea_core *own = core_for(idea_firmware_builtin(NULL), IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);
    uint8_t out[IDEA_FINAL_BYTES];
    idea_stream *stream;
    size_t length;

    assert_ok(idea_stream_create(&stream, own, IDEA_MODE_ECB, 0, 0, NULL, 0));
    own->stack_floor = 0;
    assert_ok(idea_stream_update(stream, out, sizeof out, &length, paper_plain, IDEA_BLOCK_BYTES));
    own->stack_floor = 0;
    assert_ok(idea_stream_final(stream, out, sizeof out, &length));
    assert_int_not_equal(own->stack_floor, 0);
    idea_stream_destroy(stream);
    idea_core_destroy(own);
}
