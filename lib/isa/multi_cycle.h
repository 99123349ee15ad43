/*
 * The reconstructed multi-cycle machine's two formats.
 *
 *   memory:    indirect[15]   opcode[14:11]        address[10:0]
 *   register:  0[15]          opcode[14:11] = 15   function[10:0]
 */
#ifndef ASIP_ISA_MULTI_CYCLE_H
#define ASIP_ISA_MULTI_CYCLE_H

enum {
    MULTI_INDIRECT = 1 << 15,
    MULTI_OPCODE_AT = 11,
    MULTI_ADDRESSES = 1 << MULTI_OPCODE_AT,
    MULTI_REGISTER_FORMAT = 15 << MULTI_OPCODE_AT
};

/* The carry E is the processor's flag. */
enum {
    MULTI_AC,
    MULTI_IN,
    MULTI_OUT,
    MULTI_REGISTERS
};

enum {
    /* AR <- PC;  DR <- M[AR], PC <- PC + 1;  IR <- DR;  decode, AR <- address */
    MULTI_FETCH_CYCLES = 4,
    /* The memory format has one more: AR <- M[AR] if indirect, else nothing. */
    MULTI_ADDRESS_CYCLES = 1,
    MULTI_MOST_CYCLES = MULTI_FETCH_CYCLES + MULTI_ADDRESS_CYCLES + 3
};

/* Each instruction's word, without an address. */
enum multi_word {
#define MEMORY(name, mnemonic, opcode, ...) MULTI_WORD_##name = (opcode) << MULTI_OPCODE_AT,
#define REGISTER(name, mnemonic, function, ...)                                                    \
    MULTI_WORD_##name = MULTI_REGISTER_FORMAT | (function),
#include "isa/multi_cycle.def"
#undef MEMORY
#undef REGISTER
};

#endif
