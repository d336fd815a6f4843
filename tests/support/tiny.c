#include "support/tiny.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_SWITCHES = 3, MAX_NODES = 8, MAX_LINKS = 32 };

typedef struct {
    tiny_choices *choices;
    ttg_problem *problem;
    int switch_count, endpoint_count;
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

/* A tree, then extra links: between switches, to a second home, or from endpoint to endpoint. */
static void make_network(maker *maker) {
    ttg_problem *problem = maker->problem;
    ttg_time switch_delay = maybe_time(maker, 5);
    for (int n = 0; n < problem->node_count; n++) {
        bool is_switch = n < maker->switch_count;
        problem->nodes[n] = (ttg_node){
            .name = need(ttg_arena_format(&problem->arena, "%s%d", is_switch ? "S" : "E", n)),
            .is_switch = is_switch};
        if (is_switch)
            problem->nodes[n].delay = one_in(maker, 4) ? some_time(maker, 5) : switch_delay;
        if (n > 0) {
            int home = choose(maker, is_switch ? n : maker->switch_count);
            add_link(maker, n, home, !one_in(maker, 100));
        }
    }
    for (int extra = choose(maker, 4); extra > 0; extra--) {
        int from = choose(maker, problem->node_count);
        int to = choose(maker, one_in(maker, 6) ? problem->node_count : maker->switch_count);
        bool both_ways = !one_in(maker, 4);
        if (from != to)
            add_link(maker, from, to, both_ways);
    }
}

/* A random tree from the source over all that it reaches: the link into each node, or -1. */
static void grow_tree(maker *maker, int source, int entry[MAX_NODES]) {
    const ttg_problem *problem = maker->problem;
    for (int n = 0; n < MAX_NODES; n++)
        entry[n] = -1;
    for (;;) {
        int frontier[MAX_LINKS], count = 0;
        for (int l = 0; l < problem->link_count; l++) {
            int from = problem->links[l].from, to = problem->links[l].to;
            bool forwards = from == source || (entry[from] >= 0 && problem->nodes[from].is_switch);
            if (forwards && to != source && entry[to] < 0)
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

/* Its length, or 0 where a destination is out of reach. */
static int random_route(maker *maker, const ttg_message *message, int route[MAX_NODES]) {
    int entry[MAX_NODES], length = 0;
    grow_tree(maker, message->source, entry);
    for (int d = 0; d < message->destination_count; d++) {
        if (entry[message->destinations[d]] < 0)
            return 0;
        add_path(maker->problem, entry, message->destinations[d], route, &length);
    }
    return length;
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
        if (one_in(maker, 6)) {
            message->route = need(TTG_NEW(&problem->arena, int, MAX_NODES));
            message->route_length = random_route(maker, message, message->route);
        }
    }
}

static void add_hop(ttg_schedule *original, ttg_entry *entry, const char *from, const char *to,
                    ttg_time offset) {
    entry->hops[entry->hop_count++] =
        (ttg_entry_hop){need(ttg_arena_string(&original->arena, from)),
                        need(ttg_arena_string(&original->arena, to)), offset, TTG_UNSTATED, 0};
}

/* Some hops of a route that would do for the message alone; other pins may be in its way. */
static void pin_hops(maker *maker, int m, ttg_schedule *original, ttg_entry *entry) {
    const ttg_problem *problem = maker->problem;
    const ttg_message *message = &problem->messages[m];
    int own[MAX_NODES];
    const int *route = message->route_length ? message->route : own;
    int length = message->route_length ? message->route_length : random_route(maker, message, own);
    bool partial = one_in(maker, 2);
    ttg_time ready[MAX_NODES] = {0};
    ready[message->source] = ttg_max(problem->sync_window, message->release % maker->cycle);
    ready[message->source] += some_time(maker, 20);
    for (int i = 0; i < length; i++) {
        const ttg_link *link = &problem->links[route[i]];
        ttg_time offset = ttg_round_up(ready[link->from] + maybe_time(maker, 6), problem->tick);
        ready[link->to] = offset + ttg_least_lag(problem, m, route[i]);
        if (!partial || one_in(maker, 2))
            add_hop(original, entry, problem->nodes[link->from].name, problem->nodes[link->to].name,
                    offset - one_in(maker, 60));
    }
    if (one_in(maker, 10))
        add_hop(original, entry, "S0", "retired", 0); /* to be dropped */
    if (one_in(maker, 40))
        add_hop(original, entry, "scrapped", "S0", 0); /* a link that is gone */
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
        entry->hops = need(TTG_NEW(&original->arena, ttg_entry_hop, MAX_NODES + 2));
        if (!one_in(maker, 5))
            pin_hops(maker, m, original, entry);
    }
    if (one_in(maker, 5))
        original->entries[original->entry_count++].name = "withdrawn";
    return original;
}

tiny_case tiny_create(tiny_choices *choices, int most_messages, bool pins) {
    static const int units[] = {1, 1, 8, 100};
    maker maker = {.choices = choices};
    maker.unit = units[choose(&maker, TTG_COUNT(units))];
    maker.switch_count = 1 + choose(&maker, MAX_SWITCHES);
    maker.endpoint_count = 2 + choose(&maker, 3);
    maker.cycle = 160 * maker.unit - some_time(&maker, 125);
    int fewer = choose(&maker, most_messages), count = 1 + choose(&maker, most_messages);
    ttg_problem *problem = maker.problem = need(ttg_problem_create(
        maker.switch_count + maker.endpoint_count, MAX_LINKS, count > fewer ? count : fewer + 1));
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

tiny_case tiny_seeded(uint64_t seed, int most_messages, bool pins) {
    tiny_choices choices = tiny_from_seed(seed);
    return tiny_create(&choices, most_messages, pins);
}

void tiny_free(tiny_case *tiny) {
    ttg_instance_free(tiny->instance);
    ttg_schedule_free(tiny->original);
    ttg_problem_free(tiny->problem);
    *tiny = (tiny_case){0};
}
