/*
 * The assembler's state, shared by its files.
 *
 * It runs over the source twice. The first pass is silent and learns where the labels are; the
 * second reports errors and keeps the words. Whatever decides an address (.rept, .if, .space, .org)
 * must not look forward, so both passes lay the program out alike.
 */
#ifndef ASIP_ASM_ASSEMBLER_H
#define ASIP_ASM_ASSEMBLER_H

#include "asm/assembly.h"
#include "asm/symbols.h"

/* docs/assembler.md states these. */
enum {
    ASM_MAX_SOURCE_BYTES = 16 << 20, /* all files together */
    ASM_MAX_WORK = 128 << 20,        /* characters read in one pass, expansions included */
    ASM_MAX_FILES = 256,
    ASM_MAX_INCLUDE_DEPTH = 16,
    ASM_MAX_DEPTH = 64, /* of macros, .rept, .if and .include together; also of an expression */
    ASM_MAX_REPEAT = 65536,
    ASM_MAX_PARAMETERS = 16,
    ASM_MAX_TOKENS = 4096, /* on a line, after substitution */
    ASM_MAX_MESSAGES = 20  /* errors, and warnings */
};

enum frame_kind {
    FRAME_FILE,
    FRAME_MACRO,
    FRAME_REPEAT,
    FRAME_CONDITION
};

/* A name that stands for tokens: a macro's parameter, or the counter of a .rept. */
struct binding {
    struct token name;
    const struct token *tokens;
    size_t count;
};

/* Lines that are being assembled, and what led to them. */
struct frame {
    struct frame *parent;
    enum frame_kind kind;
    unsigned depth;
    uint32_t scope;
    struct location at; /* the current line, and the column of its statement */
    uint32_t next_line;
    uint32_t end_line; /* exclusive */
    const struct binding *bindings;
    size_t binding_count;
    struct token *tokens; /* of the current line; the last is TOKEN_END */
    size_t token_room;
};

struct section {
    uint32_t *words;
    uint32_t count;
};

struct assembler {
    idea_assembly *result;
    bool may_open_files;
    size_t source_bytes;
    struct symbols symbols;

    int pass; /* 1 or 2 */
    bool stopped;
    bool cut_short; /* the first pass stopped, so the labels below that point are unknown */
    bool out_of_memory;
    size_t work;
    uint32_t scopes;

    unsigned errors;
    unsigned warnings;
    unsigned repeats;
    bool hiding; /* the last error or warning, and so its notes */
    struct location reported[2 * ASM_MAX_MESSAGES];

    struct frame *frame;
    const struct token *token; /* the next one of the current line */

    struct section sections[2];
    idea_section section;
    bool row_open; /* the current line has made words already */
    struct image_layout layout;
    struct location declared[LAYOUT_PARTS]; /* no source where there was no directive */
};

struct value {
    int64_t number;
    int labels;   /* labels added less labels subtracted: 1 for an address, 0 for a number */
    bool forward; /* it rests on something defined later, and is not known in the first pass */
};

/* A function that returns false has reported why, and the rest of the line is dropped. */

/* passes.c */
idea_status asip_asm_run(idea_assembly *result, size_t source_bytes, bool may_open_files);
bool asip_asm_emit(struct assembler *as, uint32_t word, uint32_t count);

/* lines.c */
void asip_asm_lines(struct assembler *as, struct frame *frame);
bool asip_asm_spend(struct assembler *as, size_t characters);
bool asip_asm_accept(struct assembler *as, const char *text);
bool asip_asm_expect(struct assembler *as, const char *text);
bool asip_asm_expect_end(struct assembler *as);

/* names.c */
struct symbol *asip_asm_define(struct assembler *as, enum symbol_kind kind,
                               const struct token *name);
const struct symbol *asip_asm_lookup(const struct assembler *as, enum symbol_kind kind,
                                     const struct token *name);
bool asip_asm_register(struct assembler *as, uint32_t *number);

/* expression.c */
bool asip_asm_expression(struct assembler *as, struct value *value);
bool asip_asm_ranged(struct assembler *as, const char *what, int64_t least, int64_t most,
                     struct value *value);
bool asip_asm_known(struct assembler *as, const char *what, int64_t least, int64_t most,
                    int64_t *number);

/* encode.c, directives.c, blocks.c and include.c: each starts after the statement's first token */
void asip_asm_instruction(struct assembler *as, const struct token *mnemonic);
void asip_asm_directive(struct assembler *as, const struct token *directive);
bool asip_asm_macro(struct assembler *as);
void asip_asm_call(struct assembler *as, const struct symbol *macro);
bool asip_asm_repeat(struct assembler *as);
bool asip_asm_condition(struct assembler *as);
bool asip_asm_include(struct assembler *as);

/* messages.c */
enum severity {
    SEVERITY_ERROR,
    SEVERITY_WARNING,
    SEVERITY_NOTE
};

#define ASM_PRINTF(index) __attribute__((format(printf, index, (index) + 1)))

/* Both return false. A fatal error ends the pass. A NULL token means the whole statement. */
bool asip_asm_error(struct assembler *as, const struct token *token, const char *format, ...)
    ASM_PRINTF(3);
bool asip_asm_fatal(struct assembler *as, const struct token *token, const char *format, ...)
    ASM_PRINTF(3);
void asip_asm_report(struct assembler *as, enum severity severity, struct location at,
                     const char *format, ...) ASM_PRINTF(4);
bool asip_asm_no_memory(struct assembler *as);
struct location asip_asm_locate(const struct assembler *as, const struct token *token);

/* suggest.c: the nearest of some names to a typo, as the end of a message */
struct suggestion {
    struct name typo;
    size_t distance;
    char text[sizeof(struct name) + 24];
};

struct suggestion asip_suggestion_start(const struct token *typo);
void asip_suggestion_offer(struct suggestion *suggestion, const char *prefix, const char *name);
void asip_suggestion_offer_symbols(struct suggestion *suggestion, const struct assembler *as,
                                   enum symbol_kind kind);

#endif
