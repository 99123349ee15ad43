/* From firmware to a trace: a run on symbols makes a graph, which is then put in order. */
#ifndef ASIP_TRACE_GRAPH_H
#define ASIP_TRACE_GRAPH_H

#include "isa/alsu.h"
#include "trace/trace.h"

/*
 * graph.c. Symbolic values. Equal expressions are one node, so comparing two values compares two
 * numbers.
 */

/* Slots and uniforms are numbered in 16 bits too, and schedule.c refuses jobs that need more. */
enum {
    GRAPH_MAX_NODES = 65535
};

/* The leaves, whose `a` is their value or their word's index. */
enum {
    NODE_CONSTANT = TRACE_OPERATIONS,
    NODE_KEY,
    NODE_INPUT
};

/* An index into the nodes, or a constant with VALUE_CONSTANT set. */
typedef uint32_t graph_value;
enum {
    VALUE_CONSTANT = 1 << 16
};

struct node {
    graph_value a;
    graph_value b;
    uint8_t operation;
    uint8_t key_words; /* the secrets that it depends on, as in idea_analysis */
    uint8_t block_words;
};

/* Starts as {0}. Operands come before the nodes that use them. */
struct graph {
    struct node *nodes;
    size_t count;
    uint32_t *buckets; /* an index plus 1, or 0 */
    size_t bucket_count;
    bool full;
    bool out_of_memory;
};

static inline graph_value graph_constant(uint16_t word)
{
    return VALUE_CONSTANT | word;
}

static inline bool graph_is_constant(graph_value value)
{
    return value >= VALUE_CONSTANT;
}

/* Once the graph is full or out of memory, these return a constant. */
graph_value asip_graph_leaf(struct graph *graph, uint8_t kind, size_t index);

/* Shifts need a constant a, and divisions two constants with b not 0. */
graph_value asip_graph_compute(struct graph *graph, enum alsu_operation operation, graph_value a,
                               graph_value b);

/* A value's node; for a constant, a stand-in without secrets. */
struct node asip_graph_node(const struct graph *graph, graph_value value);

void asip_graph_free(struct graph *graph);

/* symbolic.c. Runs one job on symbolic values. */

/* A word of data memory, and what the current job has done with it. */
struct traced_word {
    graph_value value;
    bool written;
    bool read_first; /* before the job wrote it */
    uint16_t reader; /* the PC of that read */
};

/* Runs from an entry point, with all registers zero, until it halts or loses its trace. */
idea_analysis asip_symbolic_run(struct graph *graph, const struct image *image, idea_entry entry,
                                struct traced_word *memory);

/*
 * schedule.c. Turns a graph into jobs: drops dead values, lifts out the uniforms, and assigns
 * slots.
 */

/* The words that a job leaves in its window; it found as many inputs there. */
struct job_results {
    graph_value words[IMAGE_MAX_BATCH_BLOCKS * IMAGE_BLOCK_WORDS];
    size_t count;
};

/* `batch` may have no words. Errors: IDEA_ERR_NO_MEMORY, IDEA_ERR_LIMIT. */
idea_status asip_trace_schedule(struct trace_direction *direction, const struct graph *graph,
                                const struct job_results *block, const struct job_results *batch);

#endif
