#include "model/problem.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/invariant.h"
#include "model/names.h"

typedef struct {
    int from, to, link;
} link_key;

/* It has its own arena, so that validating again does not grow the problem. */
struct ttg_lookup {
    ttg_arena arena;
    ttg_name *nodes, *messages, *planes; /* RC message m has the index -2 - m */
    link_key *links;
    int node_count, message_count, link_count, plane_count;
};

ttg_problem *ttg_problem_create(int node_count, int link_count, int message_count) {
    ttg_problem *problem = calloc(1, sizeof *problem);
    if (!problem)
        return NULL;
    problem->tick = 1;
    problem->max_wire_bytes = TTG_DEFAULT_MAX_WIRE_BYTES;
    problem->best_effort_wire_bytes = TTG_DEFAULT_BEST_EFFORT_BYTES;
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

static const char *copy_text(ttg_arena *arena, const char *text) {
    return text ? ttg_arena_string(arena, text) : NULL;
}

static ttg_message copy_message(ttg_arena *arena, ttg_message message) {
    message.name = copy_text(arena, message.name);
    message.destinations = copy_indices(arena, message.destinations, message.destination_count);
    message.route = copy_indices(arena, message.route, message.route_length);
    for (int c = 0; c < TTG_MAX_COPIES; c++)
        message.planes[c] = copy_text(arena, message.planes[c]);
    return message;
}

static void copy_network(ttg_problem *copy, const ttg_problem *problem) {
    for (int n = 0; n < problem->node_count; n++) {
        ttg_node *node = memcpy(&copy->nodes[n], &problem->nodes[n], sizeof *node);
        node->name = copy_text(&copy->arena, node->name);
        node->plane = copy_text(&copy->arena, node->plane);
    }
    for (int l = 0; l < problem->link_count; l++) {
        ttg_link *link = memcpy(&copy->links[l], &problem->links[l], sizeof *link);
        link->from_port = copy_text(&copy->arena, link->from_port);
        link->to_port = copy_text(&copy->arena, link->to_port);
    }
}

ttg_problem *ttg_problem_copy(const ttg_problem *problem) {
    TTG_ASSERT(!problem->expanded);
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
    copy->best_effort_wire_bytes = problem->best_effort_wire_bytes;
    copy_network(copy, problem);
    for (int m = 0; m < problem->message_count; m++)
        copy->messages[m] = copy_message(arena, problem->messages[m]);
    copy->rc_messages = TTG_NEW(arena, ttg_message, problem->rc_message_count);
    for (int m = 0; copy->rc_messages && m < problem->rc_message_count; m++)
        copy->rc_messages[copy->rc_message_count++] = copy_message(arena, problem->rc_messages[m]);
    if (arena->failed || ttg_problem_index(copy, NULL) != TTG_OK) {
        ttg_problem_free(copy);
        return NULL;
    }
    return copy;
}

bool ttg_problem_has_new_rules(const ttg_problem *problem) {
    for (const ttg_node *n = problem->nodes; n < problem->nodes + problem->node_count; n++)
        if (n->cut_through_bytes || n->send_together || n->in_order)
            return true;
    for (int m = 0; m < problem->message_count; m++)
        if (problem->messages[m].copies > 1 || problem->messages[m].planes[0])
            return true;
    return false;
}

int ttg_problem_version(const ttg_problem *problem) {
    bool newer = ttg_problem_has_new_rules(problem) || problem->rc_message_count > 0 ||
                 problem->best_effort_wire_bytes != TTG_DEFAULT_BEST_EFFORT_BYTES;
    for (const ttg_node *n = problem->nodes; n < problem->nodes + problem->node_count; n++)
        newer |= n->plane || n->table_entries.given || n->buffer_bytes.given;
    for (int l = 0; l < problem->link_count; l++)
        newer |= problem->links[l].from_port || problem->links[l].to_port;
    for (int m = 0; m < problem->message_count; m++)
        newer |= problem->messages[m].max_skew.given || problem->messages[m].vl_id.given;
    return newer ? 2 : 1;
}

static int by_ends(const void *left, const void *right) {
    const link_key *a = left, *b = right;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

bool ttg_problem_connect(ttg_problem *problem, ttg_arena *arena) {
    int *room = TTG_NEW(arena, int, 2 * (int64_t)problem->link_count);
    if (!room)
        return false;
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
    return true;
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

static void index_planes(ttg_problem *problem) {
    struct ttg_lookup *lookup = problem->lookup;
    for (int n = 0; n < problem->node_count; n++)
        if (problem->nodes[n].plane)
            lookup->planes[lookup->plane_count++] = (ttg_name){problem->nodes[n].plane, n};
    ttg_names_sort(lookup->planes, lookup->plane_count);
    for (int n = 0; n < problem->node_count; n++)
        problem->nodes[n].plane_id = ttg_find_plane(problem, problem->nodes[n].plane);
}

ttg_status ttg_problem_index(ttg_problem *problem, ttg_error **error) {
    struct ttg_lookup *lookup = problem->lookup;
    ttg_arena_free(&lookup->arena);
    *lookup = (struct ttg_lookup){0};
    lookup->nodes = TTG_NEW(&lookup->arena, ttg_name, problem->node_count);
    lookup->messages =
        TTG_NEW(&lookup->arena, ttg_name, problem->message_count + problem->rc_message_count);
    lookup->planes = TTG_NEW(&lookup->arena, ttg_name, problem->node_count);
    lookup->links = TTG_NEW(&lookup->arena, link_key, problem->link_count);
    if (lookup->arena.failed || !ttg_problem_connect(problem, &lookup->arena))
        return ttg_out_of_memory(error);
    index_planes(problem);

    for (int n = 0; n < problem->node_count; n++)
        lookup->nodes[lookup->node_count++] = (ttg_name){problem->nodes[n].name, n};
    const char *twin = ttg_names_sort(lookup->nodes, lookup->node_count);
    if (twin)
        return refuse_twins("node", twin, error);
    for (int m = 0; m < problem->message_count; m++) {
        problem->messages[m].siblings[0] = m;
        lookup->messages[lookup->message_count++] = (ttg_name){problem->messages[m].name, m};
    }
    for (int m = 0; m < problem->rc_message_count; m++)
        lookup->messages[lookup->message_count++] =
            (ttg_name){problem->rc_messages[m].name, -2 - m};
    twin = ttg_names_sort(lookup->messages, lookup->message_count);
    if (twin)
        return refuse_twins("message", twin, error);
    return index_links(problem, error);
}

int ttg_find_node(const ttg_problem *problem, const char *name) {
    return ttg_names_find(problem->lookup->nodes, problem->lookup->node_count, name);
}

int ttg_find_message(const ttg_problem *problem, const char *name) {
    int m = ttg_names_find(problem->lookup->messages, problem->lookup->message_count, name);
    return m < 0 ? -1 : m;
}

int ttg_find_plane(const ttg_problem *problem, const char *name) {
    const struct ttg_lookup *lookup = problem->lookup;
    return name ? 1 + ttg_names_find(lookup->planes, lookup->plane_count, name) : 0;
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
