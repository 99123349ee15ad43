/* The decoder, made from instructions.def. */
#include "isa/instruction.h"

static enum isa_id identify(unsigned opcode_field, unsigned function_field)
{
    switch (opcode_field << 6 | function_field) {
#define INSTRUCTION(name, mnemonic, opcode, function, form, operation, action)                     \
    case (opcode) << 6 | (function):                                                               \
        return ISA_##name;
#include "isa/instructions.def"
#undef INSTRUCTION
    default:
        return ISA_ILLEGAL;
    }
}

struct isa_decoded asip_isa_decode(uint32_t word)
{
    unsigned opcode = word >> 26;
    bool r_type = opcode == 0;
    return (struct isa_decoded){
        .id = (uint8_t)identify(opcode, r_type ? word & 63 : 0),
        .rs = word >> 21 & 31,
        .rt = word >> 16 & 31,
        .destination = word >> (r_type ? 11 : 16) & 31,
        .immediate = (uint16_t)(r_type ? word >> 6 & 15 : word),
    };
}
