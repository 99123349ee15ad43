/* The commands that show values, memory and source. */
#include "debugger.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    LIST_LINES = 10
};

void debug_show_address(const struct debugger *debugger, uint16_t address)
{
    const struct program *program = debugger->machine.program;
    struct place place = program_place(program, address);
    idea_source_line line;

    fprintf(debugger->out, "pc %u", address);
    if (place.text[0] != '\0') {
        fprintf(debugger->out, " <%s>", place.text);
    }
    if (program_line(program, address, &line)) {
        fprintf(debugger->out, ", %s:%u", line.file, line.line);
    }
}

/* The instruction is shown too, since a macro's line does not tell its operands. */
void debug_show_position(struct debugger *debugger)
{
    uint16_t pc = machine_state(&debugger->machine).pc;
    char text[IDEA_INSTRUCTION_TEXT_BYTES];
    idea_source_line line;

    machine_instruction(&debugger->machine, pc, text);
    debug_show_address(debugger, pc);
    fprintf(debugger->out, ": %s\n", text);
    if (program_line(debugger->machine.program, pc, &line)) {
        program_print_line(debugger->machine.program, debugger->out, line.file, line.line);
    }
    debugger->list_line = 0;
}

/* Whether `path` is `name`, or ends in it after a slash. */
static bool is_named(const char *path, const char *name, size_t length)
{
    size_t start = strlen(path) - length;
    return strlen(path) >= length && strncmp(path + start, name, length) == 0 &&
           (start == 0 || path[start - 1] == '/');
}

bool debug_parse_line(const struct debugger *debugger, const char *text, const char **file,
                      uint32_t *line)
{
    const struct program *program = debugger->machine.program;
    const char *colon = strrchr(text, ':');
    const char *digits = colon == NULL ? text : colon + 1;
    size_t length = strspn(digits, "0123456789");
    idea_source_line from;

    if (length == 0 || length > 9 || digits[length] != '\0') {
        return false;
    }
    *line = (uint32_t)strtoul(digits, NULL, 10);
    *file = NULL;
    if (colon == NULL || is_named(program->name, text, (size_t)(colon - text))) {
        return true;
    }
    for (size_t address = 0; *file == NULL && program_line(program, address, &from); address++) {
        *file = is_named(from.file, text, (size_t)(colon - text)) ? from.file : NULL;
    }
    return *file != NULL;
}

bool debug_print(struct debugger *debugger, struct request request)
{
    int64_t value;
    if (strlen(request.format) > 1 || strchr("xdu", request.format[0]) == NULL) {
        return machine_complain(&debugger->machine, "the format is /x, /d or /u");
    }
    if (!machine_evaluate(&debugger->machine, &request.rest, &value) ||
        !machine_at_end(&debugger->machine, request.rest)) {
        return false;
    }
    bool is_word = value >= INT16_MIN && value <= UINT16_MAX;
    uint64_t bits = is_word ? (uint16_t)value : (uint64_t)value;

    if (request.format[0] == 'x') {
        fprintf(debugger->out, "0x%04" PRIx64 "\n", bits);
    } else if (request.format[0] == 'u') {
        fprintf(debugger->out, "%" PRIu64 "\n", bits);
    } else if (request.format[0] == 'd') {
        fprintf(debugger->out, "%" PRId64 "\n", is_word ? (int16_t)value : value);
    } else {
        fprintf(debugger->out, "%" PRId64 " (0x%04" PRIx64 ")\n", value, bits);
    }
    return true;
}

static void show_instructions(struct debugger *debugger, size_t address, size_t count)
{
    for (size_t at = address;
         at < address + count && at < debugger->machine.program->info.code_words; at++) {
        char text[IDEA_INSTRUCTION_TEXT_BYTES];
        machine_instruction(&debugger->machine, at, text);
        fprintf(debugger->out, "%s %5zu %-20s %s\n",
                at == machine_state(&debugger->machine).pc ? "=>" : "  ", at,
                program_place(debugger->machine.program, at).text, text);
    }
}

bool debug_examine(struct debugger *debugger, struct request request)
{
    const idea_firmware_info *info = &debugger->machine.program->info;
    size_t digits = strspn(request.format, "0123456789");
    size_t count = digits == 0 ? 1 : strtoul(request.format, NULL, 10);
    /* gdb's size letters mean nothing here, where every unit is a word. */
    const char *letters = request.format + digits + strspn(request.format + digits, "hw");
    char format = (char)(letters[0] == '\0' ? 'x' : letters[0]);
    size_t limit = format == 'i' ? info->code_words : info->memory_words;
    uint16_t address;

    if (strchr("xdui", format) == NULL) {
        return machine_complain(&debugger->machine,
                                "the format is a count and one of x, d, u and i, as in x/8x");
    }
    if (!machine_address(&debugger->machine, request.rest,
                         format == 'i' ? IDEA_SECTION_CODE : IDEA_SECTION_DATA, &address)) {
        return false;
    }
    count = count < limit - address ? count : limit - address;
    if (format == 'i') {
        show_instructions(debugger, address, count);
    } else {
        machine_print_memory(&debugger->machine, debugger->out, address, count, format);
    }
    return true;
}

bool debug_list(struct debugger *debugger, struct request request)
{
    struct machine *machine = &debugger->machine;
    idea_source_line centre;
    uint16_t address = machine_state(machine).pc;

    if (request.rest[0] != '\0' || debugger->list_line == 0) {
        if (!debug_parse_line(debugger, request.rest, &centre.file, &centre.line)) {
            if (request.rest[0] != '\0' &&
                !machine_code_address(machine, request.rest + (request.rest[0] == '*'), &address)) {
                return false;
            }
            if (!program_line(machine->program, address, &centre)) {
                show_instructions(debugger, address, LIST_LINES);
                return true;
            }
        }
        debugger->list_file = centre.file;
        debugger->list_line = centre.line > LIST_LINES / 2 ? centre.line - LIST_LINES / 2 : 1;
    }
    int shown = 0;
    for (; shown < LIST_LINES && program_print_line(machine->program, debugger->out,
                                                    debugger->list_file, debugger->list_line);
         shown++) {
        debugger->list_line++;
    }
    return shown != 0 || machine_complain(machine, "there is no source there");
}

bool debug_info(struct debugger *debugger, struct request request)
{
    size_t length = strcspn(request.rest, " \t");
    idea_cpu_state state = machine_state(&debugger->machine);

    if (length != 0 && strncmp(request.rest, "registers", length) == 0) {
        if (request.rest[length] != '\0') {
            return debug_print(debugger, (struct request){"", request.rest + length});
        }
        machine_print_registers(&debugger->machine, debugger->out);
        fprintf(debugger->out, "pc %u, overflow %d, cycles %" PRIu64 "\n", state.pc, state.overflow,
                state.cycles);
    } else if (length != 0 && (strncmp(request.rest, "breakpoints", length) == 0 ||
                               strncmp(request.rest, "watchpoints", length) == 0)) {
        debug_list_points(debugger);
    } else {
        return machine_complain(&debugger->machine,
                                "expected 'info registers' or 'info breakpoints'");
    }
    return true;
}
