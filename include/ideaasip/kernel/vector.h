/*
 * The processor's arithmetic on vectors of 16-bit lanes, one emulated core to a lane.
 *
 * Each path defines a vector type and six primitives; vector_operations.h builds the rest on them.
 * A template is a file that is included once for each path with IDEA_PATH set to its name.
 */
#ifndef IDEAASIP_KERNEL_VECTOR_H
#define IDEAASIP_KERNEL_VECTOR_H

#include <string.h>

#include <ideaasip/kernel/translation.h>
#include <ideaasip/kernel/word.h>

#define IDEA_JOIN_NOW(a, b, c) a##b##_##c
#define IDEA_JOIN(a, b, c) IDEA_JOIN_NOW(a, b, c)

/* Inside a template: one of the path's names, and the attribute that its functions need. */
#define IDEA_V(name) IDEA_JOIN(idea_, IDEA_PATH, name)
#define IDEA_ON_PATH IDEA_JOIN(IDEA_, ON, IDEA_PATH)

/* The initialiser of an array indexed by idea_path, from a macro that takes a path's name. */
#if IDEA_HAS_X86_PATHS
#define IDEA_EACH_PATH(entry) entry(portable), entry(avx2), entry(avx512)
#else
#define IDEA_EACH_PATH(entry) entry(portable)
#endif

#include <ideaasip/kernel/portable.h>
#define IDEA_PATH portable
#include <ideaasip/kernel/vector_operations.h>
#undef IDEA_PATH

#if IDEA_HAS_X86_PATHS
#include <ideaasip/kernel/x86.h>
#define IDEA_PATH avx2
#include <ideaasip/kernel/vector_operations.h>
#undef IDEA_PATH
#define IDEA_PATH avx512
#include <ideaasip/kernel/vector_operations.h>
#undef IDEA_PATH
#endif

#endif
