/* The single-cycle core's interpreter. Each case is the one datapath with its constants folded in.
 */
#include "engines/step/processor.h"

/* What a run keeps in host registers. */
struct datapath {
    uint16_t *registers;
    uint16_t *memory;
    uint32_t memory_words;
    uint32_t pc;
    uint32_t overflow;
    idea_stop stop;
};

static void predecode(void *code, const struct image *image)
{
    struct isa_decoded *decoded = code;
    for (size_t address = 0; address < image->layout.code_words; address++) {
        decoded[address] = asip_isa_decode(image_instruction(image, address));
    }
}

IDEA_INLINE bool stop(struct datapath *path, idea_stop reason)
{
    path->stop = reason;
    return false;
}

/* Returns whether the run goes on. A fault comes before any change. */
IDEA_INLINE bool execute(struct datapath *path, const struct isa_decoded *instruction,
                         enum isa_form form, enum alsu_operation operation, enum isa_action action)
{
    uint16_t *registers = path->registers;
    uint16_t a = isa_uses_rs(form) ? registers[instruction->rs] : instruction->immediate;
    uint16_t b = isa_computes_on_rt(form) ? registers[instruction->rt] : instruction->immediate;
    uint16_t next = (uint16_t)(path->pc + 1);

    if (alsu_divides(operation) && b == 0) {
        return stop(path, IDEA_STOP_DIVIDE_BY_ZERO);
    }
    uint16_t result = alsu_compute(operation, a, b, &path->overflow);
    if (isa_accesses_memory(action) && result >= path->memory_words) {
        return stop(path, IDEA_STOP_BAD_ADDRESS);
    }

    switch (action) {
    case ACTION_COMPUTE:
        registers[instruction->destination] = result;
        break;
    case ACTION_LOAD:
        registers[instruction->destination] = path->memory[result];
        break;
    case ACTION_STORE:
        path->memory[result] = registers[instruction->rt];
        break;
    case ACTION_STORE_DATA:
        path->memory[result] = instruction->immediate;
        break;
    case ACTION_BRANCH_IF_ZERO:
    case ACTION_BRANCH_IF_NOT_ZERO:
        if ((result == 0) == (action == ACTION_BRANCH_IF_ZERO)) {
            next = (uint16_t)(next + instruction->immediate);
            /* Keeps this a branch: as a conditional move, the next fetch would wait for it. */
            __asm__ volatile("");
        }
        break;
    case ACTION_CALL:
        registers[instruction->destination] = next;
        next = result;
        break;
    case ACTION_JUMP:
        next = result;
        break;
    default:
        return stop(path, IDEA_STOP_HALT);
    }
    path->pc = next;
    return true;
}

IDEA_INLINE bool dispatch(struct datapath *path, const struct isa_decoded *instruction)
{
    switch (instruction->id) {
#define INSTRUCTION(name, mnemonic, opcode, function, form, operation, action)                     \
    case ISA_##name:                                                                               \
        return execute(path, instruction, FORM_##form, ALSU_##operation, ACTION_##action);
#include "isa/instructions.def"
#undef INSTRUCTION
    default:
        return stop(path, IDEA_STOP_ILLEGAL_INSTRUCTION);
    }
}

static idea_stop run(struct processor *processor, uint64_t budget)
{
    const struct isa_decoded *code = processor->code;
    const uint32_t code_words = processor->code_words;
    struct datapath path = {processor->registers, processor->memory,   processor->memory_words,
                            processor->pc,        processor->overflow, IDEA_STOP_CYCLE_LIMIT};
    uint64_t left = budget;

    while (left != 0 && (path.pc < code_words ? dispatch(&path, &code[path.pc])
                                              : stop(&path, IDEA_STOP_BAD_PC))) {
        left--;
    }
    processor->pc = (uint16_t)path.pc;
    processor->overflow = path.overflow != 0;
    processor->cycles += budget - left + (path.stop == IDEA_STOP_HALT);
    return path.stop;
}

static size_t accesses(const struct processor *processor, struct memory_access *found)
{
    const struct isa_decoded *code = processor->code;
    if (processor->pc >= processor->code_words || code[processor->pc].id == ISA_ILLEGAL) {
        return 0;
    }
    struct isa_decoded instruction = code[processor->pc];
    struct isa_semantics semantics = asip_isa_semantics[instruction.id];
    if (!isa_accesses_memory(semantics.action)) {
        return 0;
    }
    uint32_t overflow = 0;
    found->address = alsu_compute(semantics.operation, processor->registers[instruction.rs],
                                  instruction.immediate, &overflow);
    found->writes = semantics.action != ACTION_LOAD;
    return 1;
}

static unsigned one_cycle(const struct processor *processor)
{
    (void)processor;
    return 1;
}

const struct interpreter asip_single_cycle_interpreter = {sizeof(struct isa_decoded), predecode,
                                                          run, accesses, one_cycle};
