/* Breakpoints and watchpoints. */
#include "debugger.h"

#include <string.h>

/* Several points may share an address, so the processor gets their union. */
static void apply(struct debugger *debugger, uint16_t address)
{
    unsigned watches = IDEA_ACCESS_NONE;
    for (size_t i = 0; i < debugger->point_count; i++) {
        watches |= debugger->points[i].address == address ? debugger->points[i].watches : 0;
    }
    idea_cpu_set_watchpoint(debugger->machine.cpu, address, watches);
    idea_cpu_set_breakpoint(debugger->machine.cpu, address,
                            debug_breakpoint_at(debugger, address) != NULL);
}

const struct point *debug_breakpoint_at(const struct debugger *debugger, uint16_t address)
{
    for (size_t i = 0; i < debugger->point_count; i++) {
        if (debugger->points[i].address == address &&
            debugger->points[i].watches == IDEA_ACCESS_NONE) {
            return &debugger->points[i];
        }
    }
    return NULL;
}

/* Removes the points with a number, or all for 0. */
static bool remove_points(struct debugger *debugger, unsigned number)
{
    size_t before = debugger->point_count;
    size_t kept = 0;
    for (size_t i = 0; i < before; i++) {
        struct point point = debugger->points[i];
        if (number != 0 && point.number != number) {
            debugger->points[i] = debugger->points[kept];
            debugger->points[kept++] = point;
        }
    }
    debugger->point_count = kept;
    for (size_t i = kept; i < before; i++) {
        apply(debugger, debugger->points[i].address);
    }
    return kept != before;
}

static bool add_point(struct debugger *debugger, uint16_t address, idea_access watches)
{
    unsigned number = debugger->last_number + 1;
    if (debugger->point_count == MAX_POINTS) {
        remove_points(debugger, number);
        return machine_complain(&debugger->machine, "more than the limit of %d places to stop at",
                                MAX_POINTS);
    }
    debugger->points[debugger->point_count++] = (struct point){number, address, watches, 0};
    apply(debugger, address);
    return true;
}

/* How many lines after `line` the instruction at `address` comes from; a macro call counts once. */
static uint32_t distance(const struct program *program, size_t address, const char *file,
                         uint32_t line)
{
    idea_source_line from;
    idea_source_line before;
    uint32_t nearest = UINT32_MAX;

    if (!program_line(program, address, &from)) {
        return nearest;
    }
    if (strcmp(from.file, file == NULL ? program->name : file) == 0 && from.line >= line) {
        nearest = from.line - line;
    }
    bool first = address == 0 || !program_line(program, address - 1, &before) ||
                 before.main_line != from.main_line;
    if (file == NULL && first && from.main_line >= line && from.main_line - line < nearest) {
        nearest = from.main_line - line;
    }
    return nearest;
}

/* A line without code stands for the next one that has some. */
static bool break_at_line(struct debugger *debugger, const char *file, uint32_t line)
{
    const struct program *program = debugger->machine.program;
    uint32_t nearest = UINT32_MAX;

    for (size_t address = 0; address < program->info.code_words; address++) {
        uint32_t lines = distance(program, address, file, line);
        nearest = lines < nearest ? lines : nearest;
    }
    if (nearest == UINT32_MAX) {
        return machine_complain(&debugger->machine,
                                "no code at or after that line; an address is written *ADDRESS");
    }
    bool good = true;
    for (size_t address = 0; address < program->info.code_words && good; address++) {
        good = distance(program, address, file, line) != nearest ||
               add_point(debugger, (uint16_t)address, IDEA_ACCESS_NONE);
    }
    return good;
}

bool debug_break(struct debugger *debugger, struct request request)
{
    struct machine *machine = &debugger->machine;
    size_t first = debugger->point_count;
    uint16_t address = machine_state(machine).pc;
    const char *file;
    uint32_t line;

    bool good =
        debug_parse_line(debugger, request.rest, &file, &line)
            ? break_at_line(debugger, file, line)
            : (request.rest[0] == '\0' ||
               machine_code_address(machine, request.rest + (request.rest[0] == '*'), &address)) &&
                  add_point(debugger, address, IDEA_ACCESS_NONE);
    if (good) {
        fprintf(debugger->out, "Breakpoint %u at ", ++debugger->last_number);
        debug_show_address(debugger, debugger->points[first].address);
        if (debugger->point_count - first > 1) {
            fprintf(debugger->out, " (%zu places)", debugger->point_count - first);
        }
        fputc('\n', debugger->out);
    }
    return good;
}

static bool watch(struct debugger *debugger, const char *text, idea_access watches)
{
    struct machine *machine = &debugger->machine;
    uint16_t address;

    if (text[0] == '$') {
        return machine_complain(
            machine,
            "only data memory can be watched; for the word that a register points at, write *%.20s",
            text);
    }
    if (!machine_address(machine, text + (text[0] == '*'), IDEA_SECTION_DATA, &address) ||
        !add_point(debugger, address, watches)) {
        return false;
    }
    fprintf(debugger->out, "Watchpoint %u on word %u\n", ++debugger->last_number, address);
    return true;
}

bool debug_watch(struct debugger *debugger, struct request request)
{
    return watch(debugger, request.rest, IDEA_ACCESS_WRITE);
}

bool debug_watch_reads(struct debugger *debugger, struct request request)
{
    return watch(debugger, request.rest, IDEA_ACCESS_READ);
}

bool debug_watch_any(struct debugger *debugger, struct request request)
{
    return watch(debugger, request.rest, IDEA_ACCESS_ANY);
}

bool debug_delete(struct debugger *debugger, struct request request)
{
    int64_t number = 0;
    if (request.rest[0] == '\0') {
        remove_points(debugger, 0);
        return true;
    }
    while (request.rest[0] != '\0') {
        if (!machine_evaluate(&debugger->machine, &request.rest, &number)) {
            return false;
        }
        if (number <= 0 || number > debugger->last_number ||
            !remove_points(debugger, (unsigned)number)) {
            return machine_complain(&debugger->machine,
                                    "no breakpoint or watchpoint has that number");
        }
    }
    return true;
}

void debug_list_points(const struct debugger *debugger)
{
    static const char *const kinds[] = {"break", "rwatch", "watch", "awatch"};
    for (size_t i = 0; i < debugger->point_count; i++) {
        const struct point *point = &debugger->points[i];
        fprintf(debugger->out, "%-4u%-7s", point->number, kinds[point->watches]);
        if (point->watches == IDEA_ACCESS_NONE) {
            debug_show_address(debugger, point->address);
        } else {
            fprintf(debugger->out, "word %u", point->address);
        }
        fputc('\n', debugger->out);
    }
    if (debugger->point_count == 0) {
        fputs("No breakpoints or watchpoints.\n", debugger->out);
    }
}

void debug_note_watched_values(struct debugger *debugger)
{
    for (size_t i = 0; i < debugger->point_count; i++) {
        idea_cpu_read_memory(debugger->machine.cpu, debugger->points[i].address,
                             &debugger->points[i].value, 1);
    }
}
