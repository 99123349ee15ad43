/* The reconstructed multi-cycle machine: each instruction's result and cycles. */
#include "isa/target.h"
#include "suite.h"

/* The instruction is at 0, its operand `x` at 2, and a pointer `p` to that at 3. IN holds 99. */
static const struct {
    const char *instruction;
    uint16_t ac, e, x;
    uint16_t new_ac, new_e, new_x, pc;
    unsigned cycles;
} examples[] = {
    {"lda x", 1, 1, 7, 7, 1, 7, 1, 7},         {"lda.i p", 1, 0, 7, 7, 0, 7, 1, 7},
    {"sta x", 1, 1, 7, 1, 1, 1, 1, 6},         {"sta.i p", 1, 0, 7, 1, 0, 1, 1, 6},
    {"add x", 65535, 0, 2, 1, 1, 2, 1, 7},     {"add x", 32767, 1, 2, 32769, 0, 2, 1, 7},
    {"sub x", 1, 0, 2, 65535, 1, 2, 1, 7},     {"sub x", 2, 1, 2, 0, 0, 2, 1, 7},
    {"mul x", 256, 0, 257, 256, 1, 257, 1, 7}, {"mul x", 255, 1, 257, 65535, 0, 257, 1, 7},
    {"and x", 12, 1, 10, 8, 1, 10, 1, 7},      {"or x", 12, 1, 10, 14, 1, 10, 1, 7},
    {"xor x", 12, 1, 10, 6, 1, 10, 1, 7},      {"addm x", 65535, 0, 2, 1, 0, 2, 1, 7},
    {"mulm x", 0, 0, 0, 1, 0, 0, 1, 7},        {"bun x", 1, 0, 7, 1, 0, 7, 2, 6},
    {"bsa x", 5, 0, 7, 5, 0, 1, 3, 7},         {"isz x", 1, 0, 7, 1, 0, 8, 1, 8},
    {"isz.i p", 1, 0, 65535, 1, 0, 0, 2, 8},   {"cla", 5, 1, 7, 0, 1, 7, 1, 5},
    {"cma", 5, 1, 7, 65530, 1, 7, 1, 5},       {"inc", 65535, 0, 7, 0, 0, 7, 1, 5},
    {"cle", 5, 1, 7, 5, 0, 7, 1, 5},           {"shl", 0x8001, 0, 7, 2, 1, 7, 1, 5},
    {"shr", 0x8002, 1, 7, 0x4001, 0, 7, 1, 5}, {"cil", 0x4001, 1, 7, 0x8003, 0, 7, 1, 5},
    {"cir", 3, 1, 7, 0x8001, 1, 7, 1, 5},      {"adi", 1, 0, 7, 65535, 0, 7, 1, 5},
    {"mui", 2, 0, 7, 32769, 0, 7, 1, 5},       {"sza", 0, 1, 7, 0, 1, 7, 2, 5},
    {"sza", 1, 0, 7, 1, 0, 7, 1, 5},           {"sze", 1, 0, 7, 1, 0, 7, 2, 5},
    {"sze", 0, 1, 7, 0, 1, 7, 1, 5},           {"inp", 1, 0, 7, 99, 0, 7, 1, 5},
    {"out", 5, 0, 7, 5, 0, 7, 1, 5},           {"halt", 5, 0, 7, 5, 0, 7, 0, 5},
};

TEST(every_instruction_gives_its_result_in_its_cycles)
{
    for (size_t i = 0; i < COUNT(examples); i++) {
        char source[96];
        snprintf(source, sizeof source, ".target multi_cycle\n%s\nhalt\nx: .word %u\np: .word x",
                 examples[i].instruction, examples[i].x);
        idea_cpu *cpu = cpu_for(source);
        idea_stop stop;
        uint16_t x;

        assert_ok(idea_cpu_set_register(cpu, 0, examples[i].ac));
        assert_ok(idea_cpu_set_register(cpu, 1, 99));
        assert_ok(idea_cpu_set_overflow(cpu, examples[i].e));
        assert_ok(idea_cpu_step(cpu, &stop));
        assert_ok(idea_cpu_read_memory(cpu, 2, &x, 1));
        idea_cpu_state after = cpu_state(cpu);
        if (after.registers[0] != examples[i].new_ac || after.overflow != examples[i].new_e ||
            x != examples[i].new_x || after.pc != examples[i].pc ||
            after.cycles != examples[i].cycles ||
            after.registers[2] != (strcmp(examples[i].instruction, "out") == 0 ? 5 : 0)) {
            fail_msg("example %zu, %s", i, examples[i].instruction);
        }
        idea_cpu_destroy(cpu);
    }
}

TEST(the_examples_cover_every_mnemonic)
{
    for (size_t m = 0; m < asip_multi_cycle.mnemonic_count; m++) {
        const char *name = asip_multi_cycle.mnemonics[m].name;
        bool found = false;
        for (size_t i = 0; i < COUNT(examples); i++) {
            size_t length = strcspn(name, ".");
            found |= strncmp(examples[i].instruction, name, length) == 0 &&
                     strcspn(examples[i].instruction, " .") == length;
        }
        assert_string_equal(found ? name : "", name);
    }
}

TEST(a_fault_takes_no_cycle)
{
    static const struct {
        const char *source;
        idea_stop stop;
    } faults[] = {{".word 13 << 11", IDEA_STOP_ILLEGAL_INSTRUCTION},
                  {".word 0xF800", IDEA_STOP_ILLEGAL_INSTRUCTION},
                  {"lda 2", IDEA_STOP_BAD_ADDRESS},
                  {"lda.i 1\n.word 2", IDEA_STOP_BAD_ADDRESS},
                  {"cla", IDEA_STOP_BAD_PC}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        char source[96];
        snprintf(source, sizeof source, ".target multi_cycle\n.memory 2\n%s", faults[i].source);
        idea_cpu *cpu = cpu_for(source);
        assert_ok(idea_cpu_set_pc(cpu, faults[i].stop == IDEA_STOP_BAD_PC ? 2 : 0));
        assert_int_equal(run_for(cpu, 100), faults[i].stop);
        assert_int_equal(cpu_state(cpu).cycles, 0);
        idea_cpu_destroy(cpu);
    }
}

SUITE(CASE(every_instruction_gives_its_result_in_its_cycles),
      CASE(the_examples_cover_every_mnemonic), CASE(a_fault_takes_no_cycle))
