/* Which nodes are switches, where the files do not say. An idle end system with two links looks
 * like a switch, and would then carry traffic. So a node is a switch only on evidence. */
#include <stdlib.h>
#include <string.h>

#include "import/builder.h"
#include "import/phrase.h"
#include "import/planes.h"

typedef struct {
    ttg_node_list neighbours; /* each once */
    const char *plane;        /* of one of its links */
    bool on_several_planes;
    bool separates; /* without it, the network falls apart */
    int order, low; /* in the depth-first search; 0 before its visit */
} vertex;

typedef struct {
    ttg_builder *builder;
    vertex *vertices;
    int visited;
    json_t *stems; /* by the letters that names start with: a bit for each role that has them */
} role_search;

static void connect_vertex(ttg_builder *builder, vertex *at, int other, const char *plane) {
    at->on_several_planes |= plane && at->plane && plane != at->plane;
    at->plane = plane ? plane : at->plane;
    if (other >= 0)
        ttg_builder_got(builder, TTG_PUSH(at->neighbours, other));
}

static bool is_named_switch(const char *name) {
    return ttg_has_phrase(name, "sw|swa|swb|swc|swd|switch|bridge");
}

/* The link's plane, or else that of the switch that it leads to; may be NULL. */
static const char *plane_towards(const ttg_builder *builder, const ttg_builder_link *link,
                                 int end) {
    const ttg_node *node = &builder->nodes.items[end].node;
    if (link->plane || node->plane || builder->network_planes > 0 || builder->planes.count == 0)
        return link->plane ? link->plane : node->plane;
    return is_named_switch(node->name) ? ttg_plane_in_name(builder, node->name) : NULL;
}

static void connect_vertices(role_search *search) {
    ttg_builder *builder = search->builder;
    for (int l = 0; l < builder->links.count; l++) {
        const ttg_builder_link *listed = &builder->links.items[l];
        int from = listed->link.from, to = listed->link.to;
        bool last = ttg_builder_find_link(builder, from, to) == l &&
                    ttg_builder_find_link(builder, to, from) < l;
        connect_vertex(builder, &search->vertices[from], last ? to : -1,
                       plane_towards(builder, listed, to));
        connect_vertex(builder, &search->vertices[to], last ? from : -1,
                       plane_towards(builder, listed, from));
    }
}

/* Hopcroft and Tarjan's articulation points. The depth is at most TTG_MAX_NODES. */
static void find_separators(role_search *search, int node, bool is_root) {
    vertex *at = &search->vertices[node];
    at->order = at->low = ++search->visited;
    for (int i = 0, subtrees = 0; i < at->neighbours.count; i++) {
        const vertex *next = &search->vertices[at->neighbours.items[i]];
        bool is_child = next->order == 0;
        if (is_child)
            find_separators(search, at->neighbours.items[i], false);
        at->low = (int)ttg_min(at->low, is_child ? next->low : next->order);
        if (is_child && next->low >= at->order && ++subtrees > is_root)
            at->separates = true;
    }
}

/* What the links and the messages prove, or make all but certain. */
static ttg_node_role evident_role(const role_search *search, int n) {
    const ttg_builder *builder = search->builder;
    const ttg_builder_node *node = &builder->nodes.items[n];
    const vertex *at = &search->vertices[n];
    if (node->talks || (at->neighbours.count < 2 && node->hint != TTG_ROLE_SWITCH))
        return TTG_ROLE_ENDPOINT;
    if (node->hint == TTG_ROLE_SWITCH || builder->idle_nodes_forward ||
        is_named_switch(node->node.name))
        return TTG_ROLE_SWITCH;
    if (node->hint == TTG_ROLE_ENDPOINT || at->on_several_planes)
        return TTG_ROLE_ENDPOINT;
    int talkers = 0;
    for (int i = 0; i < at->neighbours.count; i++) {
        const ttg_builder_node *other = &builder->nodes.items[at->neighbours.items[i]];
        talkers += other->talks || other->role == TTG_ROLE_ENDPOINT;
    }
    /* An end system has a link for each plane, and so no more links than a message has copies. */
    bool forwards = at->separates || talkers > 1 || at->neighbours.count > TTG_MAX_COPIES ||
                    (at->plane && builder->network_planes > 1);
    return forwards ? TTG_ROLE_SWITCH : TTG_ROLE_UNSTATED;
}

/* "ES" of ES7; "" for a name that is not letters and then a number. */
static const char *stem_of(ttg_builder *builder, const char *name) {
    size_t letters = strcspn(name, "0123456789");
    bool numbered = name[letters] && !name[letters + strspn(name + letters, "0123456789._-")];
    return numbered ? ttg_builder_text(builder, "%.*s", (int)letters, name) : "";
}

/* ES7 is what ES1 to ES6 are, if they agree. */
static ttg_node_role role_of_namesakes(const role_search *search, const char *name) {
    const char *stem = stem_of(search->builder, name);
    int roles = *stem ? ttg_index_get(search->stems, stem) : 0;
    return roles == 1 << TTG_ROLE_SWITCH     ? TTG_ROLE_SWITCH
           : roles == 1 << TTG_ROLE_ENDPOINT ? TTG_ROLE_ENDPOINT
                                             : TTG_ROLE_UNSTATED;
}

static void find_roles(role_search *search, ttg_node_role *roles) {
    ttg_builder *builder = search->builder;
    for (int n = 0; n < builder->nodes.count; n++)
        if (search->vertices[n].order == 0)
            find_separators(search, n, true);
    for (int n = 0; n < builder->nodes.count; n++) {
        ttg_node_role stated = builder->nodes.items[n].role;
        roles[n] = stated != TTG_ROLE_UNSTATED ? stated : evident_role(search, n);
        const char *stem = stem_of(builder, ttg_builder_name(builder, n));
        if (roles[n] != TTG_ROLE_UNSTATED)
            ttg_index_set(builder, search->stems, stem,
                          (int)ttg_max(0, ttg_index_get(search->stems, stem)) | 1 << roles[n]);
    }
    for (int n = 0; n < builder->nodes.count; n++)
        if (roles[n] == TTG_ROLE_UNSTATED)
            roles[n] = role_of_namesakes(search, ttg_builder_name(builder, n));
}

/* The nodes that no message names are listed either way: a misspelt name shows among them. */
static void assign_roles(ttg_builder *builder, const ttg_node_role *roles) {
    json_t *idle[] = {json_object(), json_object(), json_object()}; /* by role */
    for (int n = 0; n < builder->nodes.count; n++) {
        ttg_builder_node *node = &builder->nodes.items[n];
        if (node->role == TTG_ROLE_UNSTATED && !node->talks)
            ttg_index_set(builder, idle[roles[n]], node->node.name, n);
        node->role = roles[n] == TTG_ROLE_UNSTATED ? TTG_ROLE_SWITCH : roles[n];
    }
    if (json_object_size(idle[TTG_ROLE_SWITCH]) > 0)
        ttg_note(builder, "taken as switches, by their links and names: %s",
                 ttg_index_list(builder, idle[TTG_ROLE_SWITCH]));
    if (json_object_size(idle[TTG_ROLE_ENDPOINT]) > 0)
        ttg_note(builder, "taken as endpoints, although no message names them: %s",
                 ttg_index_list(builder, idle[TTG_ROLE_ENDPOINT]));
    /* A bad row may be the very one that names such a node. */
    if (json_object_size(idle[TTG_ROLE_UNSTATED]) > 0 && builder->faults.count == 0)
        ttg_reject(builder,
                   "a node with several links that no message names may be a switch or an idle "
                   "end system, and only a switch forwards; pass --switches or --endpoints with "
                   "the names, or give their type in a nodes table: %s",
                   ttg_index_list(builder, idle[TTG_ROLE_UNSTATED]));
    for (int role = 0; role < TTG_COUNT(idle); role++)
        json_decref(idle[role]);
}

/* A misspelt switch, or one whose name includes its port, becomes an idle node at a dead end. */
static void refuse_dead_ends(const role_search *search, const ttg_node_role *roles) {
    ttg_builder *builder = search->builder;
    for (int n = 0; n < builder->nodes.count && ttg_builder_recover(builder); n++) {
        const ttg_node_list *neighbours = &search->vertices[n].neighbours;
        if (!builder->nodes.items[n].talks || neighbours->count != 1)
            continue;
        int only = neighbours->items[0];
        const ttg_builder_node *end = &builder->nodes.items[only];
        builder->place = end->place;
        if (end->role == TTG_ROLE_UNSTATED && !end->talks && roles[only] == TTG_ROLE_ENDPOINT &&
            search->vertices[only].neighbours.count == 1 && builder->faults.count == 0)
            ttg_reject(builder,
                       "the only link of \"%s\" leads to \"%s\", which has no other; correct that "
                       "name, and give a port a column of its own",
                       ttg_builder_name(builder, n), end->node.name);
    }
    builder->place = (ttg_place){0};
}

static void state_roles(ttg_builder *builder, ttg_import_option option, ttg_node_role role) {
    if (!builder->options[option])
        return;
    builder->place = (ttg_place){.file = ttg_import_flag(option)};
    char *rest = ttg_arena_string(&builder->arena, builder->options[option]);
    bool whole = ttg_builder_find_node(builder, builder->options[option]) >= 0;
    for (const char *name; (name = ttg_next_piece(&rest, whole ? "" : ","));) {
        int node = ttg_builder_known_node(builder, name);
        if (node >= 0)
            builder->nodes.items[node].role = role;
    }
    builder->place = (ttg_place){0};
}

void ttg_builder_infer_roles(ttg_builder *builder) {
    state_roles(builder, TTG_IMPORT_SWITCHES, TTG_ROLE_SWITCH);
    state_roles(builder, TTG_IMPORT_ENDPOINTS, TTG_ROLE_ENDPOINT);
    for (int m = 0; m < builder->messages.count; m++) {
        const ttg_builder_message *message = &builder->messages.items[m];
        builder->nodes.items[message->source].talks = true;
        for (int d = 0; d < message->destinations.count; d++)
            builder->nodes.items[message->destinations.items[d]].talks = true;
    }
    role_search search = {.builder = builder,
                          .vertices = TTG_NEW(&builder->arena, vertex, builder->nodes.count),
                          .stems = json_object()};
    ttg_node_role *roles = TTG_NEW(&builder->arena, ttg_node_role, builder->nodes.count);
    if (ttg_builder_got(builder, search.vertices && search.stems && roles)) {
        connect_vertices(&search);
        find_roles(&search, roles);
        refuse_dead_ends(&search, roles);
        assign_roles(builder, roles);
    }
    for (int n = 0; search.vertices && n < builder->nodes.count; n++)
        free(search.vertices[n].neighbours.items);
    json_decref(search.stems);
}
