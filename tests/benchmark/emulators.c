/* One loop of six instructions, in our ISA and in MIPS32. Each run leaves its sum in `out`. */
#include "contenders.h"

#include <string.h>

#ifdef HAVE_UNICORN
#include <unicorn/unicorn.h>
#endif

enum {
    INSTRUCTIONS = 600000
};

static uint8_t sum[sizeof(uint16_t)];

static struct contender enter(const char *name, void (*run)(struct contender *), void *state)
{
    return (struct contender){name, run, state, sum, NULL, sizeof sum, INSTRUCTIONS, 0};
}

static void run_step(struct contender *self)
{
    idea_stop stop;
    uint16_t result = 0;
    require(idea_cpu_reset(self->state) == IDEA_OK &&
                idea_cpu_run(self->state, INSTRUCTIONS, &stop) == IDEA_OK &&
                stop == IDEA_STOP_CYCLE_LIMIT &&
                idea_cpu_get_register(self->state, 3, &result) == IDEA_OK,
            self->name);
    memcpy(self->out, &result, sizeof result);
}

struct contender step_loop(void)
{
    static const char source[] = ".memory 1\n"
                                 "loop: addi $1, $1, 1\n"
                                 "      xor  $2, $2, $1\n"
                                 "      shl  $4, $2, 3\n"
                                 "      addm $3, $3, $4\n"
                                 "      addi $3, $3, 7\n"
                                 "      beq  $5, $6, loop\n";
    idea_assembly *assembly;
    idea_cpu *cpu = NULL;
    require(idea_assemble(&assembly, "loop", source, strlen(source)) == IDEA_OK &&
                idea_cpu_create(&cpu, idea_assembly_firmware(assembly)) == IDEA_OK,
            "step");
    idea_assembly_destroy(assembly);
    return enter("step", run_step, cpu);
}

#ifdef HAVE_UNICORN

enum {
    CODE_AT = 0x1000,
    PAGE = 0x1000
};

static void run_unicorn(struct contender *self)
{
    uint32_t word = 0;
    for (int number = UC_MIPS_REG_1; number <= UC_MIPS_REG_4; number++) {
        require(uc_reg_write(self->state, number, &word) == UC_ERR_OK, self->name);
    }
    require(uc_emu_start(self->state, CODE_AT, 0, 0, INSTRUCTIONS) == UC_ERR_OK &&
                uc_reg_read(self->state, UC_MIPS_REG_3, &word) == UC_ERR_OK,
            self->name);
    uint16_t result = (uint16_t)word;
    memcpy(self->out, &result, sizeof result);
}

struct contender unicorn_loop(void)
{
    static const uint8_t code[] = {
        0x24, 0x21, 0x00, 0x01, /* addiu $1, $1, 1 */
        0x00, 0x41, 0x10, 0x26, /* xor   $2, $2, $1 */
        0x00, 0x02, 0x20, 0xC0, /* sll   $4, $2, 3 */
        0x00, 0x64, 0x18, 0x21, /* addu  $3, $3, $4 */
        0x10, 0xA6, 0xFF, 0xFB, /* beq   $5, $6, loop */
        0x24, 0x63, 0x00, 0x07, /* addiu $3, $3, 7, in the delay slot */
    };
    uc_engine *unicorn = NULL;
    require(uc_open(UC_ARCH_MIPS, UC_MODE_MIPS32 | UC_MODE_BIG_ENDIAN, &unicorn) == UC_ERR_OK &&
                uc_mem_map(unicorn, CODE_AT, PAGE, UC_PROT_ALL) == UC_ERR_OK &&
                uc_mem_write(unicorn, CODE_AT, code, sizeof code) == UC_ERR_OK,
            "Unicorn");
    return enter("Unicorn", run_unicorn, unicorn);
}

#else

struct contender unicorn_loop(void)
{
    return enter("Unicorn", NULL, NULL);
}

#endif
