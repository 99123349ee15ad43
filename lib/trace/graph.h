/* Symbolic values. Equal expressions are one node, so comparing two values compares two numbers. */
#ifndef ASIP_TRACE_GRAPH_H
#define ASIP_TRACE_GRAPH_H

#include "isa/alsu.h"
#include "trace/trace.h"

/* Slots and uniforms are numbered in 16 bits, and never outnumber the nodes. */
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

#endif
