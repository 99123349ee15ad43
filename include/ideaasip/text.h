/* Text that the library writes for the caller: listings, disassembly and translated C. */
#ifndef IDEAASIP_TEXT_H
#define IDEAASIP_TEXT_H

#include <ideaasip/export.h>

/* Frees such a NUL-terminated string. NULL is fine. Thread-safe. */
IDEA_API void idea_text_free(char *text);

#endif
