/* IDEA in C, scalar and SIMD: the yardstick for the emulator, and its run-time checker. */
#ifndef ASIP_ENGINES_NATIVE_NATIVE_H
#define ASIP_ENGINES_NATIVE_NATIVE_H

#include <stdbool.h>

#include <ideaasip/kernel/translation.h>

/* For each idea_direction. */
extern const idea_kernels asip_native_kernels[2];

/* Whether any of `blocks` blocks differs. The time does not depend on where. */
bool asip_blocks_differ(idea_path path, const uint8_t *a, const uint8_t *b, size_t blocks);

#endif
