/* The inside of the bare processor's handle. */
#ifndef ASIP_CPU_HANDLE_H
#define ASIP_CPU_HANDLE_H

#include <stdatomic.h>

#include <ideaasip/cpu.h>

#include "engines/step/processor.h"

/* An address's marks: the idea_access that it is watched for, and this. */
enum {
    MARK_BREAKPOINT = 4
};

struct idea_cpu {
    struct processor processor;
    idea_firmware *firmware;
    struct image image;
    void *code;

    bool running;
    atomic_bool stop_requested;
    bool at_breakpoint; /* it has stopped for the one at PC */
    uint16_t watched_address;

    idea_instruction_hook *instruction_hook;
    void *instruction_user;
    idea_memory_hook *memory_hook;
    void *memory_user;
    size_t marked; /* addresses with any mark */
    uint8_t marks[ISA_ADDRESSES];
};

#endif
