/* A processor's whole state, and the interpreter of each target. The authority for every engine. */
#ifndef ASIP_ENGINES_STEP_PROCESSOR_H
#define ASIP_ENGINES_STEP_PROCESSOR_H

#include "image/image.h"
#include "isa/instruction.h"

struct processor;

enum {
    MAX_ACCESSES = 3
};

struct memory_access {
    uint16_t address;
    bool writes;
};

struct interpreter {
    /* The bytes that `predecode` writes for each instruction; 0 if the target has no use for it. */
    size_t predecoded_bytes;
    void (*predecode)(void *code, const struct image *image);
    /* Runs for at most `budget` cycles. */
    idea_stop (*run)(struct processor *processor, uint64_t budget);
    /* The data accesses that the instruction at PC makes, in order, unless it faults. */
    size_t (*accesses)(const struct processor *processor, struct memory_access *accesses);
    /* The cycles that are left of the instruction at PC. */
    unsigned (*cycles_left)(const struct processor *processor);
};

struct processor {
    uint16_t registers[ISA_REGISTERS];
    uint16_t pc;
    bool overflow;
    uint8_t elapsed; /* cycles spent on the instruction at PC, which takes effect in its last */
    uint64_t cycles;

    const struct interpreter *interpreter;
    const void *code; /* predecoded */
    uint32_t code_words;
    uint16_t *memory;
    uint32_t memory_words;
};

extern const struct interpreter asip_single_cycle_interpreter;
extern const struct interpreter asip_multi_cycle_interpreter;

/* The caller frees the result, which is NULL without memory. */
void *asip_processor_predecode(const struct image *image);

/* Puts the processor in its state after reset, with the image's initial data in `memory`. */
void asip_processor_reset(struct processor *processor, const struct image *image, const void *code,
                          uint16_t *memory);

/* The start of a job: only memory is as the last one left it. */
static inline void processor_start(struct processor *processor, uint16_t pc)
{
    memset(processor->registers, 0, sizeof processor->registers);
    processor->pc = pc;
    processor->overflow = false;
    processor->elapsed = 0;
    processor->cycles = 0;
}

#endif
