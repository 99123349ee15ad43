/* Public structs whose first member is their size, so that later releases can add to them. */
#ifndef ASIP_BASE_SIZED_H
#define ASIP_BASE_SIZED_H

#include <string.h>

#include <ideaasip/status.h>

/*
 * Fills the caller's struct, and leaves in its size how much was filled. When a struct grows, the
 * size of each earlier release must stay acceptable here.
 */
static inline idea_status sized_fill(void *callers, const void *known, size_t known_size)
{
    if (callers == NULL) {
        return IDEA_ERR_NULL;
    }
    if (*(const size_t *)callers < known_size) {
        return IDEA_ERR_ARGUMENT;
    }
    memcpy(callers, known, known_size);
    return IDEA_OK;
}

#endif
