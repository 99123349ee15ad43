/* What translated firmware offers the library. Every change here needs a new version number. */
#ifndef IDEAASIP_KERNEL_TRANSLATION_H
#define IDEAASIP_KERNEL_TRANSLATION_H

#include <stddef.h>
#include <stdint.h>

#define IDEA_TRANSLATION_VERSION 1

#if defined(__x86_64__)
#define IDEA_HAS_X86_PATHS 1
#else
#define IDEA_HAS_X86_PATHS 0
#endif

typedef enum idea_path {
    IDEA_PATH_PORTABLE,
    IDEA_PATH_AVX2,
    IDEA_PATH_AVX512,
    IDEA_PATHS
} idea_path;

/* How many independent vectors hide the multiplier's latency. More spill, and slow short inputs. */
#define IDEA_INTERLEAVE 4

/* Transforms `groups` groups of `blocks` blocks each. `out` may equal `in`. */
typedef struct idea_vector_kernel {
    size_t blocks;
    void (*run)(void *state, uint8_t *out, const uint8_t *in, size_t groups);
} idea_vector_kernel;

/* The jobs of one direction. `state` is guarded memory, aligned to 64 bytes, that setup fills. */
typedef struct idea_kernels {
    size_t state_bytes;
    const void *context;
    void (*setup)(void *state, const uint8_t *key, const void *context);
    uint64_t (*block)(void *state, uint64_t block); /* word 0 is the most significant */
    idea_vector_kernel blocks[IDEA_PATHS];
    /* Empty where the batch job is no more than the block job on each of its blocks. */
    idea_vector_kernel batches[IDEA_PATHS];
} idea_kernels;

struct idea_translation {
    uint32_t version;
    const uint8_t *content; /* the part of the image that decides its behaviour */
    size_t content_size;
    idea_kernels directions[2];
};

#endif
