#include "model/pins.h"

#include <stdlib.h>

#include "base/error.h"
#include "model/names.h"

/* The entry's hops as a graph of their own, since its nodes and links may be gone. A hop's two
 * ends have the numbers 2h and 2h + 1, and a node has the number of the first end that names it. */
typedef struct {
    int out_count, open_count; /* hops out of it, and those of them not yet decided */
    int first_in;              /* 1 + a hop into it, or 0 */
    int seen_from;             /* 1 + the last node into which a hop from this one was seen */
    bool wanted;               /* a hop into it is kept */
} vertex;

typedef struct {
    int from, to;
    int next_in; /* as first_in */
} edge;

typedef struct {
    ttg_name *ends;
    vertex *vertices;
    edge *edges;
    int *ready;
    int end_count;
} graph;

static void build(graph *graph, const ttg_entry *entry) {
    for (int end = 0; end < graph->end_count; end++) {
        const ttg_entry_hop *hop = &entry->hops[end / 2];
        graph->ends[end] = (ttg_name){end % 2 ? hop->to : hop->from, end};
    }
    ttg_names_sort(graph->ends, graph->end_count);
    for (int h = 0; h < entry->hop_count; h++) {
        int from = ttg_names_find(graph->ends, graph->end_count, entry->hops[h].from);
        int to = ttg_names_find(graph->ends, graph->end_count, entry->hops[h].to);
        graph->edges[h] = (edge){from, to, graph->vertices[to].first_in};
        graph->vertices[to].first_in = h + 1;
        graph->vertices[from].out_count++;
        graph->vertices[from].open_count++;
    }
}

/* Where no hop continues, a pin serves a destination, or a switch from which to go on. */
static void want_leaves(graph *graph, const ttg_problem *problem, const ttg_message *message) {
    for (int end = 0; end < graph->end_count; end++) {
        int node = ttg_find_node(problem, graph->ends[end].name);
        vertex *leaf = &graph->vertices[graph->ends[end].index];
        leaf->wanted = leaf->out_count == 0 && node >= 0 && problem->nodes[node].is_switch;
    }
    for (int d = 0; d < message->destination_count; d++) {
        const char *name = problem->nodes[message->destinations[d]].name;
        int v = ttg_names_find(graph->ends, graph->end_count, name);
        if (v >= 0 && graph->vertices[v].out_count == 0)
            graph->vertices[v].wanted = true;
    }
}

/* Decides the hops from the leaves up. Those of a loop never get their turn. */
static ttg_status decide(graph *graph, const ttg_entry *entry, bool *kept, ttg_error **error) {
    int ready_count = 0, decided = 0;
    for (int v = 0; v < graph->end_count; v++)
        if (graph->vertices[v].out_count == 0)
            graph->ready[ready_count++] = v;
    while (ready_count > 0) {
        int v = graph->ready[--ready_count];
        for (int h = graph->vertices[v].first_in - 1; h >= 0; h = graph->edges[h].next_in - 1) {
            vertex *from = &graph->vertices[graph->edges[h].from];
            if (from->seen_from == v + 1)
                return TTG_FAIL(error, TTG_BAD_INPUT, "the hop %s -> %s appears twice; remove one",
                                entry->hops[h].from, entry->hops[h].to);
            from->seen_from = v + 1;
            kept[h] = graph->vertices[v].wanted;
            from->wanted |= kept[h];
            decided++;
            if (--from->open_count == 0)
                graph->ready[ready_count++] = graph->edges[h].from;
        }
    }
    if (decided < entry->hop_count)
        return TTG_FAIL(error, TTG_BAD_INPUT, "its hops form a loop; remove a hop of the loop");
    return TTG_OK;
}

/* The entry holds the hops of one copy. With the message -1, none is kept. */
static ttg_status keep_of_copy(const ttg_problem *problem, int message, const ttg_entry *entry,
                               bool *kept, ttg_error **error) {
    ttg_arena arena = {0};
    int end_count = 2 * entry->hop_count;
    graph graph = {TTG_NEW(&arena, ttg_name, end_count), TTG_NEW(&arena, vertex, end_count),
                   TTG_NEW(&arena, edge, entry->hop_count), TTG_NEW(&arena, int, end_count),
                   end_count};
    ttg_status status = arena.failed ? ttg_out_of_memory(error) : TTG_OK;
    if (status == TTG_OK) {
        build(&graph, entry);
        if (message >= 0)
            want_leaves(&graph, problem, &problem->messages[message]);
        status = decide(&graph, entry, kept, error);
    }
    ttg_arena_free(&arena);
    return status;
}

static int by_copy(const void *left, const void *right) {
    const ttg_entry_hop *a = *(const ttg_entry_hop *const *)left;
    const ttg_entry_hop *b = *(const ttg_entry_hop *const *)right;
    return a->copy != b->copy ? (a->copy < b->copy ? -1 : 1) : (a > b) - (a < b);
}

ttg_status ttg_keep_pins(const ttg_problem *problem, int message, const ttg_entry *entry,
                         bool *kept, ttg_error **error) {
    ttg_arena arena = {0};
    const ttg_entry_hop **sorted = TTG_NEW(&arena, const ttg_entry_hop *, entry->hop_count);
    ttg_entry part = {.hops = TTG_NEW(&arena, ttg_entry_hop, entry->hop_count)};
    bool *part_kept = TTG_NEW(&arena, bool, entry->hop_count);
    ttg_status status = arena.failed ? ttg_out_of_memory(error) : TTG_OK;
    for (int h = 0; status == TTG_OK && h < entry->hop_count; h++)
        sorted[h] = &entry->hops[h];
    if (status == TTG_OK)
        qsort(sorted, (size_t)entry->hop_count, sizeof *sorted, by_copy);
    for (int first = 0; status == TTG_OK && first < entry->hop_count; first += part.hop_count) {
        int64_t copy = sorted[first]->copy;
        part.hop_count = 0;
        for (int h = first; h < entry->hop_count && sorted[h]->copy == copy; h++)
            part.hops[part.hop_count++] = *sorted[h];
        bool exists = message >= 0 && copy >= 0 && copy < problem->messages[message].copies;
        status = keep_of_copy(problem, exists ? message : -1, &part, part_kept, error);
        for (int h = 0; h < part.hop_count; h++)
            kept[sorted[first + h] - entry->hops] = part_kept[h];
    }
    ttg_arena_free(&arena);
    return status;
}
