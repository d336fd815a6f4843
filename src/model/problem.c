#include "model/problem.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "model/names.h"

typedef struct {
    int from, to, link;
} link_key;

/* It has its own arena, so that validating again does not grow the problem. */
struct ttg_lookup {
    ttg_arena arena;
    ttg_name *nodes, *messages;
    link_key *links;
    int node_count, message_count, link_count;
};

ttg_problem *ttg_problem_create(int node_count, int link_count, int message_count) {
    ttg_problem *problem = calloc(1, sizeof *problem);
    if (!problem)
        return NULL;
    problem->tick = 1;
    problem->max_wire_bytes = TTG_DEFAULT_MAX_WIRE_BYTES;
    problem->nodes = TTG_NEW(&problem->arena, ttg_node, node_count);
    problem->links = TTG_NEW(&problem->arena, ttg_link, link_count);
    problem->messages = TTG_NEW(&problem->arena, ttg_message, message_count);
    problem->lookup = TTG_NEW(&problem->arena, struct ttg_lookup, 1);
    problem->node_count = node_count;
    problem->link_count = link_count;
    problem->message_count = message_count;
    if (problem->arena.failed) {
        ttg_problem_free(problem);
        return NULL;
    }
    return problem;
}

void ttg_problem_free(ttg_problem *problem) {
    if (!problem)
        return;
    if (problem->lookup)
        ttg_arena_free(&problem->lookup->arena);
    ttg_arena_free(&problem->arena);
    free(problem);
}

static int *copy_indices(ttg_arena *arena, const int *indices, int count) {
    int *copy = count ? TTG_NEW(arena, int, count) : NULL;
    return copy ? memcpy(copy, indices, (size_t)count * sizeof *copy) : NULL;
}

ttg_problem *ttg_problem_copy(const ttg_problem *problem) {
    ttg_problem *copy =
        ttg_problem_create(problem->node_count, problem->link_count, problem->message_count);
    if (!copy)
        return NULL;
    ttg_arena *arena = &copy->arena;
    copy->integration_cycle = problem->integration_cycle;
    copy->sync_window = problem->sync_window;
    copy->precision = problem->precision;
    copy->tick = problem->tick;
    copy->max_wire_bytes = problem->max_wire_bytes;
    for (int n = 0; n < problem->node_count; n++) {
        copy->nodes[n] = problem->nodes[n];
        copy->nodes[n].name = ttg_arena_string(arena, problem->nodes[n].name);
    }
    for (int l = 0; l < problem->link_count; l++)
        copy->links[l] = problem->links[l];
    for (int m = 0; m < problem->message_count; m++) {
        ttg_message message = problem->messages[m];
        message.name = ttg_arena_string(arena, message.name);
        message.destinations = copy_indices(arena, message.destinations, message.destination_count);
        message.route = copy_indices(arena, message.route, message.route_length);
        copy->messages[m] = message;
    }
    if (arena->failed || ttg_problem_index(copy, NULL) != TTG_OK) {
        ttg_problem_free(copy);
        return NULL;
    }
    return copy;
}

static int by_ends(const void *left, const void *right) {
    const link_key *a = left, *b = right;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

/* `room` holds two numbers for each link. */
static void connect_nodes(ttg_problem *problem, int *room) {
    ttg_node *nodes = problem->nodes;
    for (int n = 0; n < problem->node_count; n++)
        nodes[n].in_count = nodes[n].out_count = 0;
    for (int l = 0; l < problem->link_count; l++) {
        nodes[problem->links[l].from].out_count++;
        nodes[problem->links[l].to].in_count++;
    }
    for (int n = 0; n < problem->node_count; n++) {
        nodes[n].in = room;
        nodes[n].out = room + nodes[n].in_count;
        room = nodes[n].out + nodes[n].out_count;
        nodes[n].in_count = nodes[n].out_count = 0;
    }
    for (int l = 0; l < problem->link_count; l++) {
        ttg_node *from = &nodes[problem->links[l].from], *to = &nodes[problem->links[l].to];
        from->out[from->out_count++] = l;
        to->in[to->in_count++] = l;
    }
}

static ttg_status index_links(ttg_problem *problem, ttg_error **error) {
    link_key *keys = problem->lookup->links;
    for (int l = 0; l < problem->link_count; l++)
        keys[l] = (link_key){problem->links[l].from, problem->links[l].to, l};
    qsort(keys, (size_t)problem->link_count, sizeof *keys, by_ends);
    problem->lookup->link_count = problem->link_count;
    for (int l = 1; l < problem->link_count; l++)
        if (by_ends(&keys[l - 1], &keys[l]) == 0)
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "link %s -> %s: it appears twice; a link covers both directions "
                            "unless \"bidirectional\" is false, so remove one",
                            problem->nodes[keys[l].from].name, problem->nodes[keys[l].to].name);
    return TTG_OK;
}

static ttg_status refuse_twins(const char *kind, const char *name, ttg_error **error) {
    return TTG_FAIL(error, TTG_BAD_INPUT, "%s \"%s\": the name appears twice; rename or remove one",
                    kind, name);
}

ttg_status ttg_problem_index(ttg_problem *problem, ttg_error **error) {
    struct ttg_lookup *lookup = problem->lookup;
    ttg_arena_free(&lookup->arena);
    *lookup = (struct ttg_lookup){0};
    lookup->nodes = TTG_NEW(&lookup->arena, ttg_name, problem->node_count);
    lookup->messages = TTG_NEW(&lookup->arena, ttg_name, problem->message_count);
    lookup->links = TTG_NEW(&lookup->arena, link_key, problem->link_count);
    int *room = TTG_NEW(&lookup->arena, int, 2 * (int64_t)problem->link_count);
    if (lookup->arena.failed)
        return ttg_out_of_memory(error);
    connect_nodes(problem, room);

    for (int n = 0; n < problem->node_count; n++)
        lookup->nodes[lookup->node_count++] = (ttg_name){problem->nodes[n].name, n};
    const char *twin = ttg_names_sort(lookup->nodes, lookup->node_count);
    if (twin)
        return refuse_twins("node", twin, error);
    for (int m = 0; m < problem->message_count; m++)
        lookup->messages[lookup->message_count++] = (ttg_name){problem->messages[m].name, m};
    twin = ttg_names_sort(lookup->messages, lookup->message_count);
    if (twin)
        return refuse_twins("message", twin, error);
    return index_links(problem, error);
}

int ttg_find_node(const ttg_problem *problem, const char *name) {
    return ttg_names_find(problem->lookup->nodes, problem->lookup->node_count, name);
}

int ttg_find_message(const ttg_problem *problem, const char *name) {
    return ttg_names_find(problem->lookup->messages, problem->lookup->message_count, name);
}

int ttg_find_link(const ttg_problem *problem, int from, int to) {
    const struct ttg_lookup *lookup = problem->lookup;
    if (from < 0 || to < 0 || lookup->link_count == 0)
        return -1;
    link_key key = {from, to, -1};
    const link_key *found =
        bsearch(&key, lookup->links, (size_t)lookup->link_count, sizeof key, by_ends);
    return found ? found->link : -1;
}

int ttg_find_named_link(const ttg_problem *problem, const char *from, const char *to) {
    return ttg_find_link(problem, ttg_find_node(problem, from), ttg_find_node(problem, to));
}
