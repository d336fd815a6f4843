#include "support/tiny.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SWITCHES = 3, MAX_NODES = 8, MAX_LINKS = 48, MAX_MESSAGES = 32, SPARE_COPIES = 2 };

static const char *const plane_names[TTG_MAX_COPIES] = {"A", "B", "C", "D"};

/* The links of all copies, each after its parent. Those of copy c end before `ends[c]`. */
typedef struct routes {
    int links[TTG_MAX_COPIES * MAX_NODES];
    int ends[TTG_MAX_COPIES];
} routes;

typedef struct {
    tiny_choices *choices;
    ttg_problem *problem;
    tiny_kind kind;
    int switch_count, endpoint_count;
    int plane_count;  /* 0 for none. Switch s is on plane s % plane_count. */
    int spare_copies; /* how many more there may be, beyond each message's first */
    routes given[MAX_MESSAGES];
    int unit; /* of times and sizes */
    ttg_time cycle;
} maker;

tiny_choices tiny_from_seed(uint64_t seed) {
    return (tiny_choices){.seeded = true, .random = {seed}};
}

tiny_choices tiny_from_bytes(const uint8_t *bytes, size_t size) {
    return (tiny_choices){.bytes = bytes, .size = size};
}

int tiny_choose(tiny_choices *choices, int count) {
    if (choices->seeded)
        return ttg_random_below(&choices->random, count);
    if (choices->size == 0)
        return 0;
    choices->size--;
    return *choices->bytes++ % count;
}

static void *need(void *allocated) {
    if (!allocated)
        abort();
    return allocated;
}

static int choose(maker *maker, int count) {
    return tiny_choose(maker->choices, count);
}

static bool one_in(maker *maker, int count) {
    return choose(maker, count) == count - 1;
}

/* Less than `units` units. */
static ttg_time some_time(maker *maker, int units) {
    ttg_time whole = choose(maker, units);
    return whole * maker->unit + (one_in(maker, 3) ? choose(maker, maker->unit) : 0);
}

static ttg_time maybe_time(maker *maker, int units) {
    return one_in(maker, 3) ? some_time(maker, units) : 0;
}

static void add_link(maker *maker, int from, int to, bool both_ways) {
    static const int speeds[] = {8000, 8000, 8000, 8000, 16000, 4000, 5000, 12345};
    ttg_problem *problem = maker->problem;
    for (int l = 0; l < problem->link_count; l++) {
        const ttg_link *link = &problem->links[l];
        if ((link->from == from && link->to == to) || (link->from == to && link->to == from))
            return;
    }
    int speed = speeds[choose(maker, TTG_COUNT(speeds))];
    ttg_time delay = maybe_time(maker, 3);
    problem->links[problem->link_count++] = (ttg_link){from, to, speed, delay, NULL, NULL};
    if (both_ways)
        problem->links[problem->link_count++] =
            (ttg_link){to, from, one_in(maker, 8) ? 8000 : speed, delay, NULL, NULL};
}

static void add_node(maker *maker, int n, ttg_time switch_delay) {
    ttg_problem *problem = maker->problem;
    bool is_switch = n < maker->switch_count;
    problem->nodes[n] = (ttg_node){
        .name = need(ttg_arena_format(&problem->arena, "%s%d", is_switch ? "S" : "E", n)),
        .is_switch = is_switch};
    if (is_switch)
        problem->nodes[n].delay = one_in(maker, 4) ? some_time(maker, 5) : switch_delay;
}

/* Between switches, to a second home, or from endpoint to endpoint. */
static void add_extra_links(maker *maker, int count) {
    ttg_problem *problem = maker->problem;
    for (int extra = count; extra > 0; extra--) {
        int from = choose(maker, problem->node_count);
        int to = choose(maker, one_in(maker, 6) ? problem->node_count : maker->switch_count);
        bool both_ways = !one_in(maker, 4);
        if (from != to)
            add_link(maker, from, to, both_ways);
    }
}

/* A tree and extra links. For copies, most endpoints get a second home. */
static void make_mesh(maker *maker) {
    ttg_time switch_delay = maybe_time(maker, 5);
    for (int n = 0; n < maker->problem->node_count; n++) {
        add_node(maker, n, switch_delay);
        if (n == 0)
            continue;
        int home = choose(maker, n < maker->switch_count ? n : maker->switch_count);
        add_link(maker, n, home, !one_in(maker, 100));
        if (maker->kind == TINY_MESH && n >= maker->switch_count && !one_in(maker, 8)) {
            home += 1 + choose(maker, maker->switch_count - 1);
            add_link(maker, n, home % maker->switch_count, true);
        }
    }
    add_extra_links(maker, choose(maker, 4));
}

/* Each feature is in half of the cases, and then on most nodes that can have it. */
static void build_switches(maker *maker) {
    int features = choose(maker, 8);
    for (int n = 0; n < maker->problem->node_count; n++) {
        ttg_node *node = &maker->problem->nodes[n];
        if (features & 1 && node->is_switch && !one_in(maker, 4))
            node->cut_through_bytes = 1 + some_time(maker, 5);
        node->send_together = features & 2 && !one_in(maker, 3);
        node->in_order = features & 4 && node->is_switch && !one_in(maker, 4);
    }
}

/* A plane has one switch, or two that are joined. */
static void wire_plane(maker *maker, int plane) {
    int size = maker->switch_count / maker->plane_count;
    if (size == 2)
        add_link(maker, plane, plane + maker->plane_count, true);
    for (int n = maker->switch_count; n < maker->problem->node_count; n++)
        for (int homes = 1 + one_in(maker, 5); homes > 0; homes--)
            add_link(maker, n, plane + maker->plane_count * choose(maker, size), true);
}

/* Plane 0 has all the links so far. */
static void mirror_planes(maker *maker) {
    ttg_problem *problem = maker->problem;
    int link_count = problem->link_count;
    for (int plane = 1; plane < maker->plane_count; plane++) {
        for (int s = 0; s < maker->switch_count; s += maker->plane_count) {
            const char *name = problem->nodes[s + plane].name;
            problem->nodes[s + plane] = problem->nodes[s];
            problem->nodes[s + plane].name = name;
        }
        for (int l = 0; l < link_count; l++) {
            ttg_link link = problem->links[l];
            link.from += link.from < maker->switch_count ? plane : 0;
            link.to += link.to < maker->switch_count ? plane : 0;
            problem->links[problem->link_count++] = link;
        }
    }
}

/* The least difference that makes mirrored planes unlike. */
static void spoil_mirror(maker *maker) {
    ttg_problem *problem = maker->problem;
    ttg_link *link = &problem->links[choose(maker, problem->link_count)];
    ttg_node *node = &problem->nodes[choose(maker, maker->switch_count)];
    switch (choose(maker, 7)) {
    case 0:
        link->delay++;
        break;
    case 1:
        link->speed_mbps /= 2;
        break;
    case 2:
        node->delay++;
        break;
    case 3:
        node->cut_through_bytes++;
        break;
    case 4:
        node->send_together ^= true;
        break;
    case 5:
        node->in_order ^= true;
        break;
    default:
        add_extra_links(maker, 1);
    }
}

static void make_planes(maker *maker) {
    ttg_time switch_delay = maybe_time(maker, 5);
    for (int n = 0; n < maker->problem->node_count; n++)
        add_node(maker, n, switch_delay);
    build_switches(maker);
    wire_plane(maker, 0);
    if (maker->kind == TINY_MIRRORED) {
        mirror_planes(maker);
        if (one_in(maker, 4))
            spoil_mirror(maker);
    } else {
        for (int plane = 1; plane < maker->plane_count; plane++)
            wire_plane(maker, plane);
        add_extra_links(maker, choose(maker, 3));
    }
    for (int s = 0; s < maker->switch_count; s++)
        maker->problem->nodes[s].plane = plane_names[s % maker->plane_count];
    /* A plane's second switch may belong to none. */
    if (maker->switch_count > maker->plane_count && one_in(maker, 20))
        maker->problem->nodes[maker->switch_count - 1].plane = NULL;
}

static void make_network(maker *maker) {
    if (maker->plane_count) {
        make_planes(maker);
        return;
    }
    make_mesh(maker);
    if (maker->kind != TINY_VERSION_1)
        build_switches(maker);
}

/* A random tree from the source over all that it reaches without a closed link: the link into each
 * node, or -1. */
static void grow_tree(maker *maker, int source, const bool *closed, int entry[MAX_NODES]) {
    const ttg_problem *problem = maker->problem;
    for (int n = 0; n < MAX_NODES; n++)
        entry[n] = -1;
    for (;;) {
        int frontier[MAX_LINKS], count = 0;
        for (int l = 0; l < problem->link_count; l++) {
            int from = problem->links[l].from, to = problem->links[l].to;
            bool forwards = from == source || (entry[from] >= 0 && problem->nodes[from].is_switch);
            if (forwards && !closed[l] && to != source && entry[to] < 0)
                frontier[count++] = l;
        }
        if (count == 0)
            return;
        int link = frontier[choose(maker, count)];
        entry[problem->links[link].to] = link;
    }
}

/* Appends the tree's links on the way to the node, each after its parent, and uses them up. */
static void add_path(const ttg_problem *problem, int *entry, int node, int *route, int *length) {
    int link = entry[node];
    if (link < 0)
        return;
    entry[node] = -1;
    add_path(problem, entry, problem->links[link].from, route, length);
    route[(*length)++] = link;
}

/* Whether the link is off the plane (may be NULL), or meets one of the `count` links taken. */
static bool is_closed(const ttg_problem *problem, int link, const char *plane, const int *taken,
                      int count) {
    int to = problem->links[link].to;
    bool into_switch = problem->nodes[to].is_switch;
    bool closed = into_switch && plane && problem->nodes[to].plane != plane;
    for (int i = 0; i < count; i++)
        closed |= taken[i] == link || (into_switch && problem->links[taken[i]].to == to);
    return closed;
}

/* Separate routes for the copies. Gives their total length, or 0 where a destination is out of
 * reach. */
static int random_routes(maker *maker, const ttg_message *message, routes *routes) {
    int entry[MAX_NODES], length = 0;
    for (int c = 0; c < message->copies; c++) {
        bool closed[MAX_LINKS];
        for (int l = 0; l < maker->problem->link_count; l++)
            closed[l] = is_closed(maker->problem, l, message->planes[c], routes->links, length);
        grow_tree(maker, message->source, closed, entry);
        for (int d = 0; d < message->destination_count; d++) {
            if (entry[message->destinations[d]] < 0)
                return 0;
            add_path(maker->problem, entry, message->destinations[d], routes->links, &length);
        }
        routes->ends[c] = length;
    }
    return length;
}

static bool finds_routes(maker *maker, const ttg_message *message) {
    routes routes;
    for (int tries = 0; tries < 3; tries++)
        if (random_routes(maker, message, &routes))
            return true;
    return false;
}

static void choose_copies(maker *maker, ttg_message *message) {
    bool alike = maker->kind == TINY_MIRRORED && !one_in(maker, 12);
    int most = maker->plane_count ? maker->plane_count : 2 + one_in(maker, 6);
    int wanted = alike || !one_in(maker, 3) ? most : 1 + choose(maker, most);
    message->copies = (int)ttg_min(wanted, 1 + maker->spare_copies);
    if (maker->plane_count && (alike || !one_in(maker, 4))) {
        int first = choose(maker, maker->plane_count);
        for (int c = 0; c < message->copies; c++)
            message->planes[c] = plane_names[(first + c) % maker->plane_count];
    }
    if (!message->planes[0] && !one_in(maker, 16))
        while (message->copies > 1 && !finds_routes(maker, message))
            message->copies--;
    maker->spare_copies -= message->copies - 1;
    if (one_in(maker, 2))
        message->max_skew = (ttg_optional){true, one_in(maker, 4) ? 0 : some_time(maker, 6)};
}

static void choose_ends(maker *maker, ttg_message *message) {
    int others = maker->endpoint_count - 1, source = choose(maker, maker->endpoint_count);
    int first = choose(maker, others);
    message->source = maker->switch_count + source;
    message->destination_count = one_in(maker, 3) ? 1 + choose(maker, others) : 1;
    message->destinations = need(TTG_NEW(&maker->problem->arena, int, others));
    for (int d = 0; d < message->destination_count; d++)
        message->destinations[d] =
            maker->switch_count + (source + 1 + (first + d) % others) % maker->endpoint_count;
}

static void choose_window(maker *maker, ttg_message *message) {
    int cycles = (int)(message->period / maker->cycle);
    message->deadline = message->period;
    if (one_in(maker, 5)) {
        message->release = choose(maker, cycles) * maker->cycle;
        message->release = ttg_min(message->release + maybe_time(maker, 40), message->period);
    }
    if (one_in(maker, 5)) {
        ttg_time deadline = message->release;
        deadline += choose(maker, cycles) * maker->cycle + 15 * maker->unit;
        message->deadline = ttg_min(deadline + some_time(maker, 60), message->period);
    }
    message->max_latency = one_in(maker, 5) ? 12 * maker->unit + some_time(maker, 40) : TTG_NEVER;
}

static void make_messages(maker *maker) {
    static const int periods[][4] = {{1, 1, 1, 1}, {1, 2, 2, 4}, {1, 2, 3, 3},
                                     {2, 3, 4, 6}, {2, 2, 2, 2}, {1, 3, 3, 2}};
    ttg_problem *problem = maker->problem;
    const int *family = periods[choose(maker, TTG_COUNT(periods))];
    for (int m = 0; m < problem->message_count; m++) {
        ttg_message *message = &problem->messages[m];
        message->name = need(ttg_arena_format(&problem->arena, "m%d", m));
        choose_ends(maker, message);
        message->wire_bytes = maker->unit + some_time(maker, 9);
        message->period = family[choose(maker, 4)] * maker->cycle;
        choose_window(maker, message);
        message->copies = 1;
        if (maker->kind >= TINY_MESH)
            choose_copies(maker, message);
        if (one_in(maker, maker->kind == TINY_MIRRORED ? 12 : 6)) {
            routes *given = &maker->given[m];
            message->route_length = random_routes(maker, message, given);
            message->route = need(TTG_NEW(&problem->arena, int, TTG_COUNT(given->links)));
            memcpy(message->route, given->links, sizeof given->links);
        }
    }
}

static void add_hop(ttg_schedule *original, ttg_entry *entry, const char *from, const char *to,
                    ttg_time offset, int copy) {
    entry->hops[entry->hop_count++] =
        (ttg_entry_hop){need(ttg_arena_string(&original->arena, from)),
                        need(ttg_arena_string(&original->arena, to)), offset, TTG_UNSTATED, copy};
}

/* Offsets for a route, each link after its parent, that would nearly always do for it alone. */
static void pin_copy(maker *maker, int m, int copy, const int *route, int length,
                     ttg_schedule *original, ttg_entry *entry) {
    const ttg_problem *problem = maker->problem;
    const ttg_message *message = &problem->messages[m];
    bool partial = one_in(maker, 2) || (copy > 0 && message->max_skew.given), sent[MAX_NODES] = {0};
    ttg_hop into[MAX_NODES] = {0};
    ttg_time out[MAX_NODES] = {0};
    ttg_time start = ttg_max(problem->sync_window, message->release % maker->cycle);
    start += some_time(maker, 20);
    for (int i = 0; i < length; i++) {
        int from = problem->links[route[i]].from, to = problem->links[route[i]].to;
        ttg_time ready = from == message->source
                             ? start
                             : into[from].offset + ttg_lag(problem, m, into[from].link, route[i]);
        if (!sent[from] || !problem->nodes[from].send_together)
            out[from] = ttg_round_up(ready + maybe_time(maker, 6), problem->tick);
        sent[from] = true;
        into[to] = (ttg_hop){route[i], out[from]};
        if (!partial || one_in(maker, 2))
            add_hop(original, entry, problem->nodes[from].name, problem->nodes[to].name,
                    out[from] - one_in(maker, 60), copy);
    }
}

/* Some hops of routes that would do for the message alone; other pins may be in their way. */
static void pin_hops(maker *maker, int m, ttg_schedule *original, ttg_entry *entry) {
    const ttg_message *message = &maker->problem->messages[m];
    routes routes = maker->given[m];
    if (!message->route_length && !random_routes(maker, message, &routes))
        routes = (struct routes){0};
    for (int c = 0, first = 0; c < message->copies; first = routes.ends[c++])
        if (message->copies == 1 || !one_in(maker, 3))
            pin_copy(maker, m, c, routes.links + first, routes.ends[c] - first, original, entry);
    if (maker->kind != TINY_VERSION_1 && one_in(maker, 10)) /* a copy that is gone */
        add_hop(original, entry, maker->problem->nodes[message->source].name, "S0", 0,
                message->copies);
    if (one_in(maker, 10))
        add_hop(original, entry, "S0", "retired", 0, 0); /* to be dropped */
    if (one_in(maker, 40))
        add_hop(original, entry, "scrapped", "S0", 0, 0); /* a link that is gone */
}

static ttg_schedule *make_original(maker *maker) {
    const ttg_problem *problem = maker->problem;
    ttg_schedule *original = need(ttg_schedule_create(maker->cycle, problem->message_count + 1));
    original->entry_count = 0;
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_message *message = &problem->messages[m];
        if (m > 0 && !one_in(maker, 3))
            continue;
        ttg_entry *entry = &original->entries[original->entry_count++];
        int cycles = (int)(message->period / maker->cycle);
        entry->name = need(ttg_arena_string(&original->arena, message->name));
        entry->cycle = message->release / maker->cycle;
        if (message->release == 0 && message->deadline == message->period)
            entry->cycle = one_in(maker, 60) ? cycles : choose(maker, cycles);
        entry->hops =
            need(TTG_NEW(&original->arena, ttg_entry_hop, TTG_MAX_COPIES * MAX_NODES + 3));
        if (!one_in(maker, 5))
            pin_hops(maker, m, original, entry);
    }
    if (one_in(maker, 5))
        original->entries[original->entry_count++].name = "withdrawn";
    return original;
}

static void choose_switches(maker *maker) {
    static const int planes[][2] = {{2, 2}, {2, 4}, {2, 2}, {2, 4}, {2, 4}, {3, 3}, {3, 3}, {4, 4}};
    if (maker->kind >= TINY_PLANES) {
        const int *counts = planes[choose(maker, TTG_COUNT(planes))];
        maker->plane_count = counts[0];
        maker->switch_count = counts[1];
    } else {
        maker->switch_count = 1 + (maker->kind == TINY_MESH) + choose(maker, MAX_SWITCHES);
    }
}

/* The larger of two draws, less what the copies need. */
static int choose_message_count(maker *maker, int most) {
    int fewer = 1 + choose(maker, most), count = 1 + choose(maker, most);
    count = (int)ttg_max(count, fewer);
    if (maker->kind >= TINY_MESH) {
        int each = maker->kind == TINY_MIRRORED ? maker->plane_count : 1 + one_in(maker, 2);
        count = (int)ttg_max(1, ttg_min(count, (most + SPARE_COPIES) / each));
        maker->spare_copies = most + SPARE_COPIES - count;
    }
    return count;
}

tiny_case tiny_create(tiny_choices *choices, tiny_kind kind, int most_messages, bool pins) {
    static const int units[] = {1, 1, 8, 100};
    maker maker = {.choices = choices, .kind = kind};
    if (kind == TINY_VERSION_2)
        maker.kind = (tiny_kind)(TINY_SINGLE + choose(&maker, TINY_VERSION_2 - TINY_SINGLE));
    maker.unit = units[choose(&maker, TTG_COUNT(units))];
    choose_switches(&maker);
    maker.endpoint_count = 2 + choose(&maker, 3);
    maker.cycle = 160 * maker.unit - some_time(&maker, 125);
    int count = choose_message_count(&maker, most_messages);
    ttg_problem *problem = maker.problem =
        need(ttg_problem_create(maker.switch_count + maker.endpoint_count, MAX_LINKS, count));
    problem->link_count = 0;
    problem->sync_window = maybe_time(&maker, 6);
    problem->precision = maybe_time(&maker, 3);
    problem->tick = 1 + maybe_time(&maker, 5);
    make_network(&maker);
    make_messages(&maker);
    /* Otherwise it is the original's, or the gcd of the periods. */
    problem->integration_cycle = one_in(&maker, 3) ? 0 : maker.cycle;

    tiny_case tiny = {.problem = problem};
    ttg_error *error = NULL;
    if (ttg_problem_validate(problem, &error) == TTG_OK) {
        tiny.original = pins && one_in(&maker, 2) ? make_original(&maker) : NULL;
        ttg_instance_create(problem, tiny.original, 0, &tiny.instance, &error);
    }
    if (error)
        fprintf(stderr, "tiny problem: %s\n", ttg_error_message(error));
    need(tiny.instance);
    return tiny;
}

tiny_case tiny_of_kind(uint64_t seed, tiny_kind kind, int most_messages, bool pins) {
    tiny_choices choices = tiny_from_seed(seed);
    return tiny_create(&choices, kind, most_messages, pins);
}

tiny_case tiny_seeded(uint64_t seed, int most_messages, bool pins) {
    return tiny_of_kind(seed, TINY_VERSION_1, most_messages, pins);
}

void tiny_free(tiny_case *tiny) {
    ttg_instance_free(tiny->instance);
    ttg_schedule_free(tiny->original);
    ttg_problem_free(tiny->problem);
    *tiny = (tiny_case){0};
}
