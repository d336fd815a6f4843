/* Turns a builder into a problem: fills in what the files leave to be inferred, and says so. */
#include "import/quantity.h"

#define SEVERAL (-2)

static void meet(int *neighbour, int node) {
    *neighbour = *neighbour == -1 || *neighbour == node ? node : SEVERAL;
}

typedef struct {
    int neighbour; /* its only one; else -1 or SEVERAL */
    bool talks;    /* it sends or receives */
} node_use;

static node_use *find_uses(ttg_builder *builder) {
    node_use *uses = TTG_NEW(&builder->arena, node_use, builder->nodes.count);
    if (!uses)
        return NULL;
    for (int n = 0; n < builder->nodes.count; n++)
        uses[n].neighbour = -1;
    for (int l = 0; l < builder->links.count; l++) {
        const ttg_link *link = &builder->links.items[l].link;
        meet(&uses[link->from].neighbour, link->to);
        meet(&uses[link->to].neighbour, link->from);
    }
    for (int m = 0; m < builder->messages.count; m++) {
        const ttg_builder_message *message = &builder->messages.items[m];
        uses[message->source].talks = true;
        for (int d = 0; d < message->destinations.count; d++)
            uses[message->destinations.items[d]].talks = true;
    }
    return uses;
}

/* The nodes that no message names are listed either way: a misspelt name shows among them. */
static void infer_roles(ttg_builder *builder) {
    const node_use *uses = find_uses(builder);
    json_t *switches = json_object(), *leaves = json_object();
    ttg_builder_got(builder, switches && leaves);
    for (int n = 0; uses && n < builder->nodes.count; n++) {
        ttg_builder_node *node = &builder->nodes.items[n];
        if (node->role != TTG_ROLE_UNSTATED)
            continue;
        bool forwards = !uses[n].talks && uses[n].neighbour == SEVERAL;
        node->role = forwards ? TTG_ROLE_SWITCH : TTG_ROLE_ENDPOINT;
        if (!uses[n].talks)
            ttg_index_set(builder, forwards ? switches : leaves, node->name, n);
    }
    if (json_object_size(switches) > 0)
        ttg_note(builder,
                 "taken as switches, as they have several neighbours and no message names "
                 "them: %s",
                 ttg_index_list(builder, switches));
    if (json_object_size(leaves) > 0)
        ttg_note(builder, "taken as endpoints, although no message names them: %s",
                 ttg_index_list(builder, leaves));
    json_decref(switches);
    json_decref(leaves);
}

static void add_nodes(ttg_builder *builder, ttg_problem *problem) {
    for (int n = 0; n < builder->nodes.count; n++) {
        const ttg_builder_node *node = &builder->nodes.items[n];
        bool is_switch = node->role == TTG_ROLE_SWITCH;
        problem->nodes[n] = (ttg_node){.name = ttg_arena_string(&problem->arena, node->name),
                                       .is_switch = is_switch,
                                       .delay = is_switch ? ttg_max(0, node->delay) : 0};
        if (is_switch && node->delay == TTG_ABSENT && !builder->options->switch_delay)
            ttg_note(builder,
                     "a switch without a stated delay forwards at once, as no real one does; "
                     "--switch-delay sets the delay");
        if (!is_switch && node->delay > 0)
            ttg_note(builder, "ignored the processing delays of endpoints, which forward nothing");
    }
}

static void add_link(ttg_builder *builder, ttg_problem *problem, ttg_link link, ttg_place place) {
    problem->links[problem->link_count] = link;
    builder->link_places[problem->link_count++] = place;
}

static void fill_in_speeds(ttg_builder *builder) {
    int64_t speed = ttg_read_flag(builder, "--link-speed", builder->options->link_speed, TTG_SPEED);
    bool used = false;
    for (int l = 0; l < builder->links.count; l++) {
        ttg_builder_link *listed = &builder->links.items[l];
        if (listed->link.speed_mbps != TTG_ABSENT)
            continue;
        builder->place = listed->place;
        if (speed == TTG_ABSENT)
            ttg_reject(builder, "the link has no speed; give it one, or pass --link-speed");
        listed->link.speed_mbps = speed;
        used = true;
    }
    builder->place = (ttg_place){0};
    if (speed != TTG_ABSENT && !used)
        ttg_note(builder, "ignored --link-speed, as every link states its speed");
}

/* The two directions of a link go next to each other, so that they can be written as one. */
static void add_links(ttg_builder *builder, ttg_problem *problem) {
    bool *added = TTG_NEW(&builder->arena, bool, builder->links.count);
    problem->link_count = 0;
    for (int l = 0; added && l < builder->links.count; l++) {
        const ttg_builder_link *listed = &builder->links.items[l];
        ttg_link link = listed->link, reverse = ttg_reversed(link);
        int back = ttg_builder_find_link(builder, link.to, link.from);
        if (added[l])
            continue;
        add_link(builder, problem, link, listed->place);
        if (back > l && !added[back]) {
            add_link(builder, problem, builder->links.items[back].link,
                     builder->links.items[back].place);
            added[back] = true;
        } else if (back < 0 && listed->way != TTG_WAY_ONE) {
            add_link(builder, problem, reverse, listed->place);
        }
        if (listed->way == TTG_WAY_UNSTATED)
            ttg_note(builder, "each link runs both ways, unless the way back is listed on its own");
    }
}

static void add_destinations(ttg_problem *problem, const ttg_builder_message *listed,
                             ttg_message *message) {
    int most = listed->broadcast ? problem->node_count : listed->destinations.count;
    message->destinations = TTG_NEW(&problem->arena, int, most);
    for (int i = 0; message->destinations && i < most; i++) {
        if (!listed->broadcast)
            message->destinations[message->destination_count++] = listed->destinations.items[i];
        else if (!problem->nodes[i].is_switch && i != message->source)
            message->destinations[message->destination_count++] = i;
    }
}

/* `last_user` holds, for each link, 1 + the last message whose route has it. */
static void add_route(ttg_builder *builder, const json_t *link_index, int m, int *last_user) {
    ttg_problem *problem = builder->result->problem;
    const ttg_builder_message *listed = &builder->messages.items[m];
    ttg_message *message = &problem->messages[m];
    message->route = TTG_NEW(&problem->arena, int, listed->route.count);
    for (int i = 0; message->route && i < listed->route.count; i++) {
        ttg_builder_hop hop = listed->route.items[i];
        int link = ttg_index_get(link_index, ttg_link_key(hop.from, hop.to).text);
        if (link < 0) {
            builder->place = listed->place;
            ttg_reject(builder,
                       "the route of \"%s\" goes from \"%s\" to \"%s\", which no link does; "
                       "correct it, or leave out --keep-routes",
                       listed->name, builder->nodes.items[hop.from].name,
                       builder->nodes.items[hop.to].name);
        } else if (last_user[link] != m + 1) {
            last_user[link] = m + 1;
            message->route[message->route_length++] = link;
        }
    }
}

static void add_routes(ttg_builder *builder, const ttg_problem *problem) {
    int *last_user = TTG_NEW(&builder->arena, int, problem->link_count);
    json_t *link_index = json_object();
    for (int l = 0; l < problem->link_count; l++)
        ttg_index_set(builder, link_index,
                      ttg_link_key(problem->links[l].from, problem->links[l].to).text, l);
    for (int m = 0; last_user && m < problem->message_count && ttg_builder_ok(builder); m++)
        add_route(builder, link_index, m, last_user);
    json_decref(link_index);
}

static void add_messages(const ttg_builder *builder, ttg_problem *problem) {
    for (int m = 0; m < builder->messages.count; m++) {
        const ttg_builder_message *listed = &builder->messages.items[m];
        problem->messages[m] = (ttg_message){
            .name = ttg_arena_string(&problem->arena, listed->name),
            .source = listed->source,
            .wire_bytes = listed->wire_bytes,
            .period = listed->period,
            .release = ttg_max(0, listed->release),
            .deadline = listed->deadline == TTG_ABSENT ? listed->period : listed->deadline,
            .max_latency = listed->max_latency == TTG_ABSENT ? TTG_NEVER : listed->max_latency};
        add_destinations(problem, listed, &problem->messages[m]);
    }
}

void ttg_builder_assemble(ttg_builder *builder) {
    builder->place = (ttg_place){0};
    fill_in_speeds(builder);
    infer_roles(builder);
    /* Each listed link gives two directions at most. */
    int most_links = 2 * builder->links.count;
    ttg_problem *problem =
        ttg_problem_create(builder->nodes.count, most_links, builder->messages.count);
    builder->result->problem = problem;
    builder->link_places = TTG_NEW(&builder->arena, ttg_place, most_links);
    if (!ttg_builder_got(builder, problem && builder->link_places) || !ttg_builder_ok(builder))
        return;
    add_nodes(builder, problem);
    add_links(builder, problem);
    add_messages(builder, problem);
    if (builder->options->keep_routes)
        add_routes(builder, problem);
    ttg_builder_got(builder, !problem->arena.failed);
}
