/* Expressions over a processor's state, assignments to it, and its display. */
#include "machine.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_PREFIXES = 16,
    WORDS_IN_ROW = 8
};

#define LARGEST (INT64_C(1) << 56)

struct word {
    char text[66];
};

idea_cpu_state machine_state(const struct machine *machine)
{
    idea_cpu_state state = {.size = sizeof state};
    idea_cpu_get_state(machine->cpu, &state);
    return state;
}

uint32_t machine_instruction(const struct machine *machine, size_t address, char *text)
{
    idea_target target = machine->program->info.target;
    uint32_t word = 0;
    uint16_t stored = 0;
    /* The multi-cycle machine keeps its program in data memory, where it may change. */
    idea_status status =
        target == IDEA_TARGET_MULTI_CYCLE
            ? idea_cpu_read_memory(machine->cpu, address, &stored, 1)
            : idea_firmware_get_instruction(machine->program->firmware, address, &word);
    if (text != NULL &&
        (status != IDEA_OK || idea_disassemble_word(target, word | stored, text) != IDEA_OK)) {
        snprintf(text, IDEA_INSTRUCTION_TEXT_BYTES, "(past the program)");
    }
    return word | stored;
}

bool machine_complain(struct machine *machine, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(machine->problem, sizeof machine->problem, format, arguments);
    va_end(arguments);
    return false;
}

static bool accept(const char **text, char c)
{
    *text += strspn(*text, " \t");
    bool found = **text == c;
    *text += found && c != '\0';
    return found;
}

static struct word read_word(const char **text)
{
    struct word word = {""};
    *text += strspn(*text, " \t");
    for (size_t length = 0;
         isalnum((unsigned char)**text) || (**text != '\0' && strchr("_.$", **text)); ++*text) {
        if (length + 1 < sizeof word.text) {
            word.text[length++] = **text;
        }
    }
    return word;
}

static bool find_register(struct machine *machine, const char *name, unsigned *number)
{
    int64_t named;
    if (idea_assembly_get_value(machine->program->assembly, name, &named) == IDEA_OK) {
        *number = (unsigned)named;
        return true;
    }
    return idea_register_number(machine->program->info.target, name, number) == IDEA_OK ||
           machine_complain(machine, "no register '%s'", name);
}

static bool word_value(struct machine *machine, const char *word, int64_t *value)
{
    idea_cpu_state state = machine_state(machine);
    unsigned number = 0;
    idea_section section;
    uint16_t address;
    char *end;

    if (isdigit((unsigned char)word[0])) {
        int prefix = word[0] == '0' && word[1] != '\0' && word[2] != '\0'
                         ? tolower((unsigned char)word[1])
                         : 0;
        *value = strtoll(word + (prefix == 'b' ? 2 : 0), &end,
                         prefix == 'x'   ? 16
                         : prefix == 'b' ? 2
                                         : 10);
        return (*end == '\0' && *value <= LARGEST) ||
               machine_complain(machine, "bad number '%s'", word);
    }
    if (strcasecmp(word, "$pc") == 0 || strcasecmp(word, "$cycles") == 0) {
        *value = strcasecmp(word, "$pc") == 0 ? state.pc : (int64_t)(state.cycles % LARGEST);
        return true;
    }
    if (strcasecmp(word, "$overflow") == 0) {
        *value = state.overflow;
        return true;
    }
    if (word[0] == '$') {
        bool found = find_register(machine, word, &number);
        *value = state.registers[number];
        return found;
    }
    if (program_label(machine->program, word, &section, &address)) {
        *value = address;
        return true;
    }
    return idea_assembly_get_value(machine->program->assembly, word, value) == IDEA_OK ||
           (word[0] == '\0' ? machine_complain(machine, "expected a number, a label or a register")
                            : machine_complain(machine, "no label or constant '%s'", word));
}

static bool in_memory(struct machine *machine, int64_t address)
{
    return (address >= 0 && address < machine->program->info.memory_words) ||
           machine_complain(machine, "address %lld is outside the %u words of data memory",
                            (long long)address, machine->program->info.memory_words);
}

static bool sum(struct machine *machine, const char **text, unsigned depth, int64_t *value);

static bool term(struct machine *machine, const char **text, unsigned depth, int64_t *value)
{
    bool negated = accept(text, '-');
    bool loaded = !negated && accept(text, '*');
    bool bracketed = !negated && !loaded && accept(text, '(');

    if (depth > MAX_PREFIXES) {
        return machine_complain(machine, "the expression nests too deeply");
    }
    if (!negated && !loaded && !bracketed) {
        accept(text, '&');
        return word_value(machine, read_word(text).text, value);
    }
    if (bracketed) {
        return sum(machine, text, depth + 1, value) &&
               (accept(text, ')') || machine_complain(machine, "expected ')'"));
    }
    if (!term(machine, text, depth + 1, value) || (loaded && !in_memory(machine, *value))) {
        return false;
    }
    uint16_t word = 0;
    if (loaded) {
        idea_cpu_read_memory(machine->cpu, (size_t)*value, &word, 1);
    }
    *value = loaded ? word : -*value;
    return true;
}

static bool sum(struct machine *machine, const char **text, unsigned depth, int64_t *value)
{
    *value = 0;
    do {
        int64_t part = 0;
        if (!term(machine, text, depth, &part)) {
            return false;
        }
        *value += part;
        if (*value > LARGEST || *value < -LARGEST) {
            return machine_complain(machine, "the value is too large");
        }
    } while (accept(text, '+') || **text == '-');
    return true;
}

bool machine_evaluate(struct machine *machine, const char **text, int64_t *value)
{
    return sum(machine, text, 0, value);
}

bool machine_at_end(struct machine *machine, const char *text)
{
    return accept(&text, '\0') || machine_complain(machine, "unexpected '%.20s'", text);
}

bool machine_starts_in(struct machine *machine, const char *text, idea_section wanted)
{
    struct word first = read_word(&text);
    idea_section section;
    uint16_t address;
    return machine->program->info.target == IDEA_TARGET_MULTI_CYCLE ||
           !program_label(machine->program, first.text, &section, &address) || section == wanted ||
           machine_complain(machine, "'%s' is a label of %s", first.text,
                            wanted == IDEA_SECTION_CODE ? "data, not of code"
                                                        : "code, not of data");
}

bool machine_address(struct machine *machine, const char *text, idea_section section,
                     uint16_t *address)
{
    const idea_firmware_info *info = &machine->program->info;
    int64_t limit = section == IDEA_SECTION_CODE ? info->code_words : info->memory_words;
    int64_t value;
    if (!machine_starts_in(machine, text, section) || !machine_evaluate(machine, &text, &value) ||
        !machine_at_end(machine, text)) {
        return false;
    }
    *address = (uint16_t)value;
    return (value >= 0 && value < limit) ||
           machine_complain(machine, "address %lld is out of range; expected 0 to %lld",
                            (long long)value, (long long)limit - 1);
}

static bool read_value(struct machine *machine, const char **text, uint16_t *word)
{
    int64_t value;
    if (!machine_evaluate(machine, text, &value)) {
        return false;
    }
    *word = (uint16_t)value;
    return (value >= INT16_MIN && value <= UINT16_MAX) ||
           machine_complain(machine, "%lld is out of range; expected -32768 to 65535",
                            (long long)value);
}

static bool assign_register(struct machine *machine, const char *name, const char *text)
{
    bool is_pc = strcasecmp(name, "$pc") == 0;
    unsigned number = 0;
    uint16_t word;
    if ((!is_pc && !find_register(machine, name, &number)) || !read_value(machine, &text, &word) ||
        !machine_at_end(machine, text)) {
        return false;
    }
    return (is_pc ? idea_cpu_set_pc(machine->cpu, word)
                  : idea_cpu_set_register(machine->cpu, number, word)) == IDEA_OK;
}

/* The values are gathered first, so that a bad one changes nothing. */
static bool assign_memory(struct machine *machine, int64_t address, const char *text)
{
    uint16_t *words = allocate(strlen(text) + 1, sizeof *words);
    size_t count = 0;
    bool good;
    do {
        good = in_memory(machine, address + (int64_t)count) &&
               read_value(machine, &text, &words[count++]);
    } while (good && accept(&text, ','));
    good = good && machine_at_end(machine, text) &&
           idea_cpu_write_memory(machine->cpu, (size_t)address, words, count) == IDEA_OK;
    free(words);
    return good;
}

bool machine_assign(struct machine *machine, const char *text)
{
    const char *rest = text;
    struct word first = read_word(&rest);
    int64_t address;

    if (first.text[0] == '$' && accept(&rest, '=')) {
        return assign_register(machine, first.text, rest);
    }
    accept(&text, '*');
    return machine_starts_in(machine, text, IDEA_SECTION_DATA) &&
           machine_evaluate(machine, &text, &address) &&
           (accept(&text, '=') ||
            machine_complain(machine, "expected $REGISTER=VALUE or ADDRESS=VALUE,...")) &&
           assign_memory(machine, address, text);
}

bool machine_code_address(struct machine *machine, const char *text, uint16_t *address)
{
    for (idea_entry entry = 0; idea_entry_name(entry) != NULL; entry++) {
        if (strcasecmp(text, idea_entry_name(entry)) == 0 &&
            idea_firmware_get_entry(machine->program->firmware, entry, address) == IDEA_OK) {
            return true;
        }
    }
    return machine_address(machine, text, IDEA_SECTION_CODE, address);
}

void machine_print_registers(const struct machine *machine, FILE *stream)
{
    idea_cpu_state state = machine_state(machine);
    idea_target target = machine->program->info.target;

    for (unsigned i = 0; idea_register_name(target, i) != NULL; i++) {
        fprintf(stream, "$%-2u %-4s %04x%s", i, idea_register_name(target, i), state.registers[i],
                i % 4 == 3 || idea_register_name(target, i + 1) == NULL ? "\n" : "    ");
    }
}

void machine_print_memory(const struct machine *machine, FILE *stream, size_t address, size_t count,
                          char format)
{
    for (size_t i = 0; i < count; i++) {
        uint16_t word = 0;
        idea_cpu_read_memory(machine->cpu, address + i, &word, 1);
        if (i % WORDS_IN_ROW == 0) {
            fprintf(stream, "%5zu:", address + i);
        }
        fprintf(stream, format == 'x' ? " %04x" : " %6d", format == 'd' ? (int16_t)word : word);
        if (i % WORDS_IN_ROW == WORDS_IN_ROW - 1 || i + 1 == count) {
            fputc('\n', stream);
        }
    }
}
