/* Turns a sketch into a problem: fills in what the files leave to be inferred, and says so. */
#include "import/quantity.h"

#define SEVERAL (-2)

static void meet(int *neighbour, int node) {
    *neighbour = *neighbour == -1 || *neighbour == node ? node : SEVERAL;
}

typedef struct {
    int neighbour; /* its only one; else -1 or SEVERAL */
    bool talks;    /* it sends or receives */
} node_use;

static node_use *find_uses(ttg_sketch *sketch) {
    node_use *uses = TTG_NEW(&sketch->arena, node_use, sketch->nodes.count);
    if (!uses)
        return NULL;
    for (int n = 0; n < sketch->nodes.count; n++)
        uses[n].neighbour = -1;
    for (int l = 0; l < sketch->links.count; l++) {
        const ttg_link *link = &sketch->links.items[l].link;
        meet(&uses[link->from].neighbour, link->to);
        meet(&uses[link->to].neighbour, link->from);
    }
    for (int m = 0; m < sketch->messages.count; m++) {
        const ttg_sketch_message *message = &sketch->messages.items[m];
        uses[message->source].talks = true;
        for (int d = 0; d < message->destinations.count; d++)
            uses[message->destinations.items[d]].talks = true;
    }
    return uses;
}

/* The nodes that no message names are listed either way: a misspelt name shows among them. */
static void infer_roles(ttg_sketch *sketch) {
    const node_use *uses = find_uses(sketch);
    json_t *switches = json_object(), *leaves = json_object();
    ttg_sketch_got(sketch, switches && leaves);
    for (int n = 0; uses && n < sketch->nodes.count; n++) {
        ttg_sketch_node *node = &sketch->nodes.items[n];
        if (node->role != TTG_ROLE_UNSTATED)
            continue;
        bool forwards = !uses[n].talks && uses[n].neighbour == SEVERAL;
        node->role = forwards ? TTG_ROLE_SWITCH : TTG_ROLE_ENDPOINT;
        if (!uses[n].talks)
            ttg_index_set(sketch, forwards ? switches : leaves, node->name, n);
    }
    if (json_object_size(switches) > 0)
        ttg_note(sketch,
                 "taken as switches, as they have several neighbours and no message names "
                 "them: %s",
                 ttg_index_list(sketch, switches));
    if (json_object_size(leaves) > 0)
        ttg_note(sketch, "taken as endpoints, although no message names them: %s",
                 ttg_index_list(sketch, leaves));
    json_decref(switches);
    json_decref(leaves);
}

static void add_nodes(ttg_sketch *sketch, ttg_problem *problem) {
    for (int n = 0; n < sketch->nodes.count; n++) {
        const ttg_sketch_node *node = &sketch->nodes.items[n];
        bool is_switch = node->role == TTG_ROLE_SWITCH;
        problem->nodes[n] = (ttg_node){.name = ttg_arena_string(&problem->arena, node->name),
                                       .is_switch = is_switch,
                                       .delay = is_switch ? ttg_max(0, node->delay) : 0};
        if (is_switch && node->delay == TTG_ABSENT && !sketch->options->switch_delay)
            ttg_note(sketch,
                     "a switch without a stated delay forwards at once, as no real one does; "
                     "--switch-delay sets the delay");
        if (!is_switch && node->delay > 0)
            ttg_note(sketch, "ignored the processing delays of endpoints, which forward nothing");
    }
}

static void add_link(ttg_sketch *sketch, ttg_problem *problem, ttg_link link, ttg_place place) {
    problem->links[problem->link_count] = link;
    sketch->link_places[problem->link_count++] = place;
}

static void fill_in_speeds(ttg_sketch *sketch) {
    int64_t speed = ttg_read_flag(sketch, "--link-speed", sketch->options->link_speed, TTG_SPEED);
    bool used = false;
    for (int l = 0; l < sketch->links.count; l++) {
        ttg_sketch_link *listed = &sketch->links.items[l];
        if (listed->link.speed_mbps != TTG_ABSENT)
            continue;
        sketch->place = listed->place;
        if (speed == TTG_ABSENT)
            ttg_reject(sketch, "the link has no speed; give it one, or pass --link-speed");
        listed->link.speed_mbps = speed;
        used = true;
    }
    sketch->place = (ttg_place){0};
    if (speed != TTG_ABSENT && !used)
        ttg_note(sketch, "ignored --link-speed, as every link states its speed");
}

/* The two directions of a link go next to each other, so that they can be written as one. */
static void add_links(ttg_sketch *sketch, ttg_problem *problem) {
    bool *added = TTG_NEW(&sketch->arena, bool, sketch->links.count);
    problem->link_count = 0;
    for (int l = 0; added && l < sketch->links.count; l++) {
        const ttg_sketch_link *listed = &sketch->links.items[l];
        ttg_link link = listed->link, reverse = ttg_reversed(link);
        int back = ttg_sketch_find_link(sketch, link.to, link.from);
        if (added[l])
            continue;
        add_link(sketch, problem, link, listed->place);
        if (back > l && !added[back]) {
            add_link(sketch, problem, sketch->links.items[back].link,
                     sketch->links.items[back].place);
            added[back] = true;
        } else if (back < 0 && listed->way != TTG_WAY_ONE) {
            add_link(sketch, problem, reverse, listed->place);
        }
        if (listed->way == TTG_WAY_UNSTATED)
            ttg_note(sketch, "each link runs both ways, unless the way back is listed on its own");
    }
}

static void add_destinations(ttg_problem *problem, const ttg_sketch_message *sketched,
                             ttg_message *message) {
    int most = sketched->broadcast ? problem->node_count : sketched->destinations.count;
    message->destinations = TTG_NEW(&problem->arena, int, most);
    for (int i = 0; message->destinations && i < most; i++) {
        if (!sketched->broadcast)
            message->destinations[message->destination_count++] = sketched->destinations.items[i];
        else if (!problem->nodes[i].is_switch && i != message->source)
            message->destinations[message->destination_count++] = i;
    }
}

/* `last_user` holds, for each link, 1 + the last message whose route has it. */
static void add_route(ttg_sketch *sketch, const json_t *link_index, int m, int *last_user) {
    ttg_problem *problem = sketch->result->problem;
    const ttg_sketch_message *sketched = &sketch->messages.items[m];
    ttg_message *message = &problem->messages[m];
    message->route = TTG_NEW(&problem->arena, int, sketched->route.count);
    for (int i = 0; message->route && i < sketched->route.count; i++) {
        ttg_sketch_hop hop = sketched->route.items[i];
        int link = ttg_index_get(link_index, ttg_link_key(hop.from, hop.to).text);
        if (link < 0) {
            sketch->place = sketched->place;
            ttg_reject(sketch,
                       "the route of \"%s\" goes from \"%s\" to \"%s\", which no link does; "
                       "correct it, or leave out --keep-routes",
                       sketched->name, sketch->nodes.items[hop.from].name,
                       sketch->nodes.items[hop.to].name);
        } else if (last_user[link] != m + 1) {
            last_user[link] = m + 1;
            message->route[message->route_length++] = link;
        }
    }
}

static void add_routes(ttg_sketch *sketch, const ttg_problem *problem) {
    int *last_user = TTG_NEW(&sketch->arena, int, problem->link_count);
    json_t *link_index = json_object();
    for (int l = 0; l < problem->link_count; l++)
        ttg_index_set(sketch, link_index,
                      ttg_link_key(problem->links[l].from, problem->links[l].to).text, l);
    for (int m = 0; last_user && m < problem->message_count && ttg_sketch_ok(sketch); m++)
        add_route(sketch, link_index, m, last_user);
    json_decref(link_index);
}

static void add_messages(const ttg_sketch *sketch, ttg_problem *problem) {
    for (int m = 0; m < sketch->messages.count; m++) {
        const ttg_sketch_message *sketched = &sketch->messages.items[m];
        problem->messages[m] = (ttg_message){
            .name = ttg_arena_string(&problem->arena, sketched->name),
            .source = sketched->source,
            .wire_bytes = sketched->wire_bytes,
            .period = sketched->period,
            .release = ttg_max(0, sketched->release),
            .deadline = sketched->deadline == TTG_ABSENT ? sketched->period : sketched->deadline,
            .max_latency = sketched->max_latency == TTG_ABSENT ? TTG_NEVER : sketched->max_latency};
        add_destinations(problem, sketched, &problem->messages[m]);
    }
}

void ttg_sketch_assemble(ttg_sketch *sketch) {
    sketch->place = (ttg_place){0};
    fill_in_speeds(sketch);
    infer_roles(sketch);
    /* Each listed link gives two directions at most. */
    int most_links = 2 * sketch->links.count;
    ttg_problem *problem =
        ttg_problem_create(sketch->nodes.count, most_links, sketch->messages.count);
    sketch->result->problem = problem;
    sketch->link_places = TTG_NEW(&sketch->arena, ttg_place, most_links);
    if (!ttg_sketch_got(sketch, problem && sketch->link_places) || !ttg_sketch_ok(sketch))
        return;
    add_nodes(sketch, problem);
    add_links(sketch, problem);
    add_messages(sketch, problem);
    if (sketch->options->keep_routes)
        add_routes(sketch, problem);
    ttg_sketch_got(sketch, !problem->arena.failed);
}
