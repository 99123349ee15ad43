/* Every allocation may fail, and locking may be refused. The linker sends allocations here. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): asks for syscall */
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "modes/modes.h"
#include "platform/memory.h"
#include "suite.h"

static long allocations; /* since the scenario began */
static long failing = -1;
static bool starving; /* every allocation fails */
static long live;

static bool may_allocate(void)
{
    return allocations++ != failing && !starving;
}

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

WRAP(void *, malloc, (size_t size))
{
    return may_allocate() ? counted(__real_malloc(size)) : NULL;
}

WRAP(void *, calloc, (size_t count, size_t size))
{
    return may_allocate() ? counted(__real_calloc(count, size)) : NULL;
}

WRAP(void *, realloc, (void *old, size_t size))
{
    void *block = may_allocate() ? __real_realloc(old, size) : NULL;
    return old == NULL ? counted(block) : block;
}

WRAP(void *, asip_pool_take, (size_t size))
{
    return may_allocate() ? counted(__real_asip_pool_take(size)) : NULL;
}

WRAP(void, asip_pool_release, (void *block))
{
    live -= block != NULL;
    __real_asip_pool_release(block);
}

WRAP(void *, sodium_malloc, (size_t size))
{
    return may_allocate() ? counted(__real_sodium_malloc(size)) : NULL;
}

static const idea_stream *watched_stream;
static bool stream_was_wiped;

WRAP(void, free, (void *block))
{
    if (block != NULL && block == watched_stream) {
        stream_was_wiped =
            memcmp(block, (uint8_t[sizeof(idea_stream)]){0}, sizeof(idea_stream)) == 0;
    }
    live -= block != NULL;
    __real_free(block);
}

WRAP(void, sodium_free, (void *block))
{
    live -= block != NULL;
    __real_sodium_free(block);
}

/* Goes on to the next call only while all is well. */
#define THEN(call) status = status == IDEA_OK ? (call) : status

static idea_firmware *users_idea;
static idea_firmware *other_cipher;

static idea_status use_the_cipher(void)
{
    idea_core *core = NULL;
    idea_core *copy = NULL;
    idea_stream *stream = NULL;
    idea_status status = idea_core_create(&core);

    THEN(idea_set_key(core, paper_key, sizeof paper_key));
    THEN(idea_core_load_firmware(core, idea_firmware_builtin("compact")));
    bool was_working = status == IDEA_OK;
    THEN(idea_core_set_engine(core, IDEA_ENGINE_LANES));
    THEN(idea_core_set_engine(core, IDEA_ENGINE_STEP));
    THEN(idea_core_load_firmware(core, idea_firmware_builtin("multicycle")));
    THEN(idea_core_copy(&copy, core));
    THEN(idea_stream_create(&stream, core, IDEA_MODE_ECB, 0, 0, NULL, 0));

    /* A failure loses nothing: the core goes on as it was. */
    if (was_working) {
        assert_encrypts(core);
    }
    idea_stream_destroy(stream);
    idea_core_destroy(copy);
    idea_core_destroy(core);
    return status;
}

static idea_status load_new_firmware(void)
{
    size_t size;
    idea_firmware *firmware = NULL;
    idea_core *core = NULL;
    const uint8_t *image = idea_firmware_image(users_idea, &size);
    idea_status status = idea_firmware_from_image(&firmware, image, size);

    THEN(idea_core_create(&core));
    THEN(idea_core_set_engine(core, IDEA_ENGINE_STEP));
    THEN(idea_core_load_firmware(core, firmware));
    idea_firmware_destroy(firmware);
    THEN(idea_core_set_check(core, IDEA_CHECK_OFF));
    THEN(idea_core_set_engine(core, IDEA_ENGINE_AUTO));
    idea_core_destroy(core);
    return status;
}

static idea_status check_another_cipher(void)
{
    idea_core *core = NULL;
    idea_core *copy = NULL;
    idea_status status = idea_core_create(&core);

    THEN(idea_core_load_firmware(core, other_cipher));
    THEN(idea_core_set_engine(core, IDEA_ENGINE_STEP));
    THEN(idea_core_copy(&copy, core));
    idea_core_destroy(copy);
    idea_core_destroy(core);
    return status;
}

static idea_status use_the_toolchain(void)
{
    idea_assembly *assembly = NULL;
    idea_cpu *cpu = NULL;
    idea_cpu *resumed = NULL;
    char *texts[4] = {NULL};
    static uint8_t snapshot[8192];
    idea_status status = idea_assemble_file(&assembly, "examples/firmware/idea_four_rounds.s");
    const idea_firmware *firmware = idea_assembly_firmware(assembly);

    THEN(idea_assembly_listing(assembly, &texts[0]));
    THEN(idea_disassemble(firmware, &texts[1]));
    THEN(idea_firmware_analyse(firmware, IDEA_ENTRY_BLOCK,
                               &(idea_analysis){.size = sizeof(idea_analysis)}));
    THEN(idea_translate(firmware, "name", &texts[2]));
    THEN(idea_translate_verilog(firmware, &texts[3]));
    THEN(idea_cpu_create(&cpu, firmware));
    THEN(idea_cpu_save(cpu, snapshot, sizeof snapshot));
    THEN(idea_cpu_from_snapshot(&resumed, snapshot, idea_cpu_snapshot_size(cpu)));
    for (size_t i = 0; i < COUNT(texts); i++) {
        idea_text_free(texts[i]);
    }
    idea_cpu_destroy(cpu);
    idea_cpu_destroy(resumed);
    idea_assembly_destroy(assembly);
    return status;
}

static idea_status make_mistakes(void)
{
    idea_assembly *assembly;
    idea_status status = idea_assemble(&assembly, "bad.s", "add $1\nx: x: j y", 16);
    idea_assembly_destroy(assembly);
    return status == IDEA_ERR_ASSEMBLY ? IDEA_OK : status;
}

static idea_status use_a_device(void)
{
    idea_core *core;
    idea_status status = idea_core_create_on_device(&core, "model");
    THEN(idea_core_load_firmware(core, idea_firmware_builtin(NULL)));
    idea_core_destroy(core);
    THEN(idea_core_create_on_device(&core, "/dev/null"));
    return status == IDEA_ERR_DEVICE_IDENTITY ? IDEA_OK : status;
}

TEST(every_allocation_may_fail_without_a_leak)
{
    idea_status (*const scenarios[])(void) = {use_the_cipher,    load_new_firmware,
                                              use_the_toolchain, make_mistakes,
                                              use_a_device,      check_another_cipher};
    users_idea = changed_firmware("fast", "\nencrypt_key:", "\nencrypt_key: nop");
    other_cipher = assemble_file("examples/firmware/xtea_sltu.s");
    for (size_t i = 0; i < COUNT(scenarios); i++) {
        /* What the library keeps for the life of the process is no leak. */
        failing = -1;
        assert_ok(scenarios[i]());
        asip_pool_trim();
        for (failing = 0;; failing++) {
            allocations = live = 0;
            idea_status status = scenarios[i]();
            asip_pool_trim();
            assert_int_equal(live, 0);
            assert_status(status, failing < allocations ? IDEA_ERR_NO_MEMORY : IDEA_OK);
            if (status == IDEA_OK) {
                break;
            }
        }
        assert_true(failing >= 5);
    }
    failing = -1;
    idea_firmware_destroy(users_idea);
    idea_firmware_destroy(other_cipher);
}

/* Long and short calls, both ways and in a mode. */
static uint64_t use_on_data(idea_core *core, uint8_t *data, size_t size, bool starved)
{
    idea_stream *stream;
    size_t length;

    memset(data, 1, size);
    assert_ok(idea_stream_create(&stream, core, IDEA_MODE_CBC, 0, IDEA_PADDING_PKCS7, data, 8));
    starving = starved;
    bool good = idea_set_key(core, data, IDEA_KEY_BYTES) == IDEA_OK &&
                idea_stream_update(stream, data, size, &length, data, 9999) == IDEA_OK &&
                idea_stream_final(stream, data, size, &length) == IDEA_OK &&
                idea_decrypt_blocks(core, data, data, size / IDEA_BLOCK_BYTES) == IDEA_OK;
    starving = false;
    assert_true(good);
    uint64_t cycles = idea_core_cycles(core);
    idea_stream_destroy(stream);
    idea_core_destroy(core);
    return cycles;
}

TEST(a_call_on_data_works_without_any_more_memory)
{
    static uint8_t data[2][2001 * IDEA_BLOCK_BYTES];
    idea_firmware *speck = assemble_file("tests/firmware/speck.s");

    for (idea_engine engine = IDEA_ENGINE_AUTO; engine <= IDEA_ENGINE_NATIVE; engine++) {
        const idea_firmware *firmware =
            engine == IDEA_ENGINE_AUTO ? speck : idea_firmware_builtin(NULL);
        idea_check check = firmware == speck ? IDEA_CHECK_OFF : IDEA_CHECK_ALL;
        assert_int_equal(
            use_on_data(core_for(firmware, engine, check), data[0], sizeof data[0], true),
            use_on_data(core_for(firmware, engine, check), data[1], sizeof data[1], false));
        assert_memory_equal(data[0], data[1], sizeof data[0]);
    }
    idea_firmware_destroy(speck);
}

TEST(a_stream_is_wiped_before_it_is_freed)
{
    idea_core *core = empty_core(IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);
    idea_stream *stream;

    assert_ok(idea_stream_create(&stream, core, IDEA_MODE_OFB, 0, 0, paper_cipher, 8));
    watched_stream = stream;
    idea_stream_destroy(stream);
    watched_stream = NULL;
    assert_true(stream_was_wiped);
    idea_core_destroy(core);
}

/* More than there could be with a few memory mappings for each. */
enum {
    MANY_CORES = 25000
};

/* Returns how many of the cores worked; the others must have failed for want of memory. */
static size_t hold_cores(size_t count)
{
    static idea_core *cores[MANY_CORES];
    size_t working = 0;

    for (size_t i = 0; i < count; i++) {
        idea_status status = idea_core_create(&cores[i]);
        THEN(idea_core_load_firmware(cores[i], idea_firmware_builtin("compact")));
        THEN(idea_set_key(cores[i], paper_key, sizeof paper_key));
        assert_true(status == IDEA_OK || status == IDEA_ERR_NO_MEMORY);
    }
    for (size_t i = 0; i < count; i++) {
        uint8_t block[IDEA_BLOCK_BYTES];
        working += idea_encrypt_blocks(cores[i], block, paper_plain, 1) == IDEA_OK &&
                   memcmp(block, paper_cipher, sizeof block) == 0;
        idea_core_destroy(cores[i]);
    }
    return working;
}

TEST(very_many_cores_can_be_alive_at_once)
{
    assert_int_equal(hold_cores(MANY_CORES), MANY_CORES);
}

TEST(cores_work_where_memory_may_not_be_locked)
{
    enum {
        NOBODY = 65534
    };
    static char page[1];
    int status;
    pid_t child = fork();

    /* The limit does not bind root, so the child stops being root. */
    if (child == 0) {
        bool limited = setrlimit(RLIMIT_MEMLOCK, &(struct rlimit){0, 0}) == 0 &&
                       (getuid() != 0 || setuid(NOBODY) == 0);
        _exit(!limited || syscall(SYS_mlock, page, sizeof page) == 0 ? 2 : hold_cores(3) != 3);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    if (WIFEXITED(status) && WEXITSTATUS(status) == 2) {
        skip();
    }
    assert_int_equal(status, 0);
}

TEST(messages_run_in_turn_without_the_memory_for_lanes)
{
    uint8_t out[9][IDEA_BLOCK_BYTES];
    idea_message messages[COUNT(out)];

    for (size_t i = 0; i < COUNT(out); i++) {
        messages[i] = (idea_message){paper_key, NULL, paper_plain, out[i], sizeof out[i]};
    }
    for (int attempt = 0; attempt < 8; attempt++) {
        idea_core *core = core_for(idea_firmware_builtin(NULL), IDEA_ENGINE_AUTO, IDEA_CHECK_ALL);
        memset(out, 0, sizeof out);
        allocations = 0;
        failing = attempt;
        idea_status status = idea_encrypt_messages(core, IDEA_MODE_ECB, messages, COUNT(out));
        failing = -1;

        /* The first allocation is for checking the arguments. */
        assert_status(status, attempt == 0 ? IDEA_ERR_NO_MEMORY : IDEA_OK);
        assert_int_equal(memcmp(out[8], paper_cipher, sizeof out[8]) == 0, attempt != 0);
        idea_core_destroy(core);
    }
}
