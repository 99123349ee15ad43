/* The paper's comparison: its published figures, and those measured by running firmware. */
#ifndef CLI_COMPARE_H
#define CLI_COMPARE_H

#include "report.h"

/* The plot goes from one block to this many. */
enum {
    PLOT_BLOCKS = 32
};

struct design {
    const char *firmware; /* NULL for published figures */
    idea_target target;
    double mhz;
    uint64_t first_block; /* cycles, with the key's expansion */
    uint64_t later_block;
    double bulk_block; /* each of many in one call */
    uint32_t code_words;
    uint64_t cycles[PLOT_BLOCKS]; /* for a key and 1, 2, ... blocks */
};

/* The machine, as it is shown beside these figures. */
const char *design_machine(const struct design *design);

/* The paper's Fig. 10: run time against the amount of data. */
void write_plot(FILE *stream, const struct design *designs, size_t count);

#endif
