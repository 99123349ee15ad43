/* The random firmware that the build has translated to C. */
#ifndef TESTS_ENGINES_TRANSLATIONS_H
#define TESTS_ENGINES_TRANSLATIONS_H

#include <ideaasip/translate.h>

enum {
    TRANSLATED_SEEDS = 8
};

/* That of seed n is at n - 1. */
extern const idea_translation *const random_translations[TRANSLATED_SEEDS];

#endif
