/* Where secrets end: what may be known of them, and what the host keeps of them. */
#ifndef ASIP_CORE_SECRECY_H
#define ASIP_CORE_SECRECY_H

#include <stddef.h>

/*
 * Marks a verdict on secrets as public. It does nothing; the Valgrind test replaces it at link
 * time, so that any other use of a secret in a branch or an address is an error there.
 */
size_t asip_declassify(size_t verdict);

/* How deep below a public call the engines may spill. */
enum scrub_depth {
    SCRUB_SCALAR = 768,
    SCRUB_VECTOR = 4096,
    SCRUB_ALL = 16384
};

/* Wipes the host's scratch registers, and the stack below the caller. */
void asip_scrub(enum scrub_depth depth);

#endif
