/* Defines and looks up names, with the scopes of @names, and reads register operands. */
#include "asm/assembler.h"

#include "isa/target.h"

struct symbol *asip_asm_define(struct assembler *as, enum symbol_kind kind,
                               const struct token *name)
{
    struct name lower = asip_token_name(name);
    uint32_t scope = lower.text[0] == '@' ? name->frame->scope : 0;
    struct symbol *symbol = asip_symbols_find(&as->symbols, kind, scope, &lower);
    /* Hiding an outer @name would give the lines above two meanings, one in each pass. */
    const struct symbol *visible = asip_asm_lookup(as, kind, name);

    if (lower.text[0] == '.') {
        asip_asm_error(as, name, "only a directive starts with a dot");
        return NULL;
    }
    if (visible != NULL && visible->pass == as->pass) {
        asip_asm_error(as, name, "'%s' is already defined", lower.text);
        asip_asm_report(as, SEVERITY_NOTE, visible->defined, "the first definition is here");
        return NULL;
    }
    if (symbol == NULL && as->symbols.count == IMAGE_MAX_SYMBOLS) {
        asip_asm_fatal(as, name, "more than the limit of %d names", IMAGE_MAX_SYMBOLS);
        return NULL;
    }
    if (symbol == NULL) {
        symbol = asip_symbols_add(&as->symbols, kind, scope, &lower);
    }
    if (symbol == NULL) {
        asip_asm_no_memory(as);
        return NULL;
    }
    symbol->pass = as->pass;
    symbol->defined = asip_asm_locate(as, name);
    return symbol;
}

const struct symbol *asip_asm_lookup(const struct assembler *as, enum symbol_kind kind,
                                     const struct token *name)
{
    struct name lower = asip_token_name(name);
    const struct symbol *symbol = NULL;

    if (lower.text[0] != '@') {
        symbol = asip_symbols_find(&as->symbols, kind, 0, &lower);
    }
    for (const struct frame *frame = name->frame;
         lower.text[0] == '@' && frame != NULL && symbol == NULL;
         frame = frame->kind == FRAME_MACRO ? NULL : frame->parent) {
        symbol = asip_symbols_find(&as->symbols, kind, frame->scope, &lower);
    }
    /* Only a value may be used above its definition. */
    return symbol != NULL && (kind == SYMBOL_VALUE || symbol->pass == as->pass) ? symbol : NULL;
}

static bool unknown_register(struct assembler *as, const struct token *token)
{
    const struct target *target = as->layout.target;
    struct suggestion nearest = asip_suggestion_start(token);

    if (as->pass == 2 && strspn(nearest.typo.text + 1, "0123456789") == 0) {
        asip_suggestion_offer_symbols(&nearest, as, SYMBOL_REGISTER);
        for (unsigned i = 0; i < target->registers; i++) {
            asip_suggestion_offer(&nearest, "$", target->register_names[i]);
        }
    }
    return asip_asm_error(as, token, "no register '%s'; expected $0 to $%u or a name%s",
                          nearest.typo.text, target->registers - 1, nearest.text);
}

bool asip_asm_register(struct assembler *as, uint32_t *number)
{
    const struct token *token = as->token;
    if (token->kind != TOKEN_REGISTER) {
        return asip_asm_error(as, token, "expected a register, such as $1 or $t0");
    }
    as->token++;

    if (token->length == 1) {
        struct value value;
        bool good = asip_asm_expect(as, "(") &&
                    asip_asm_ranged(as, "register", 0, as->layout.target->registers - 1, &value);
        *number = good ? (uint32_t)value.number : 0;
        return good && asip_asm_expect(as, ")");
    }
    const struct symbol *named = asip_asm_lookup(as, SYMBOL_REGISTER, token);
    int64_t found = named != NULL
                        ? named->value
                        : asip_target_register(as->layout.target, asip_token_name(token).text + 1);
    *number = (uint32_t)found;
    return found >= 0 || unknown_register(as, token);
}
