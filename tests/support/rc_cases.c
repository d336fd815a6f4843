#include "support/rc_cases.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "analysis/pathfinder.h"
#include "analysis/simulation/adversary.h"

enum { MOST_PLANES = 2, MOST_SWITCHES = 5, MOST_ENDPOINTS = 6, MOST_TT = 14, MOST_RC = 8 };
enum { MOST_NODES = MOST_ENDPOINTS + MOST_PLANES * MOST_SWITCHES, MOST_LINKS = 4 * MOST_NODES };

typedef struct {
    tiny_choices *choices;
    ttg_problem *problem;
    ttg_plan *plan;
    ttg_pathfinder finder;
    int planes, switches, endpoints; /* the endpoints are the first nodes */
    bool one_speed;
    int plane_id; /* of the route at hand */
} rc_builder;

static const char *const plane_names[MOST_PLANES] = {"A", "B"};

static void need(bool condition) {
    if (!condition)
        abort();
}

static int choose(rc_builder *b, int count) {
    return tiny_choose(b->choices, count);
}

#define ONE_OF(b, ...)                                                                             \
    ((const int64_t[]){__VA_ARGS__})[choose(b, TTG_COUNT(((const int64_t[]){__VA_ARGS__})))]

/* At 8,000 Mbit/s a byte takes a nanosecond. */
static void connect(rc_builder *b, int from, int to, bool both_ways) {
    ttg_problem *problem = b->problem;
    ttg_link link = {.from = from, .to = to, .speed_mbps = 8000, .delay = ONE_OF(b, 0, 0, 3, 40)};
    if (!b->one_speed)
        link.speed_mbps = ONE_OF(b, 8000, 4000, 7000, 24000, 80000);
    problem->links[problem->link_count++] = link;
    if (both_ways)
        problem->links[problem->link_count++] = ttg_reversed(link);
}

/* Each plane is a line, a ring, or a ring that runs one way only. */
static void add_plane(rc_builder *b, int plane) {
    int first = b->endpoints + plane * b->switches, shape = b->switches > 2 ? choose(b, 3) : 0;
    for (int s = 0; s < b->switches; s++) {
        ttg_node *node = &b->problem->nodes[first + s];
        node->is_switch = true;
        node->delay = ONE_OF(b, 0, 2, 25);
        node->plane = b->planes > 1 ? plane_names[plane] : NULL;
        if (s + 1 < b->switches || shape > 0)
            connect(b, first + s, first + (s + 1) % b->switches, shape < 2);
    }
    for (int e = 0; e < b->endpoints; e++)
        connect(b, e, first + e % b->switches, true);
}

static void build_network(rc_builder *b) {
    b->planes = (int)ONE_OF(b, 1, 1, 1, 2);
    b->switches = 1 + choose(b, MOST_SWITCHES);
    b->endpoints = 2 + choose(b, MOST_ENDPOINTS - 1);
    b->one_speed = choose(b, 3) < 2;
    ttg_problem *problem = b->problem =
        ttg_problem_create(b->endpoints + b->planes * b->switches, MOST_LINKS, MOST_TT);
    need(problem);
    problem->link_count = problem->message_count = 0;
    problem->integration_cycle = ONE_OF(b, 1000, 400, 2500);
    problem->sync_window = ONE_OF(b, 0, 0, 10, 90);
    problem->best_effort_wire_bytes = ONE_OF(b, 0, 30, 120);
    for (int n = 0; n < problem->node_count; n++)
        problem->nodes[n].name = ttg_arena_format(&problem->arena, "N%d", n);
    for (int plane = 0; plane < b->planes; plane++)
        add_plane(b, plane);
    if (choose(b, 8) == 7)
        connect(b, 0, 1, true);
    need(ttg_problem_validate(problem, NULL) == TTG_OK &&
         ttg_pathfinder_init(&b->finder, problem, &problem->arena));
}

static ttg_message draw_message(rc_builder *b, const char *prefix, int number) {
    ttg_arena *arena = &b->problem->arena;
    ttg_message message = {.name = ttg_arena_format(arena, "%s%d", prefix, number),
                           .source = choose(b, b->endpoints),
                           .destinations = TTG_NEW(arena, int, b->endpoints),
                           .wire_bytes = choose(b, 2) ? 1 + choose(b, 120) : ONE_OF(b, 40, 10, 100),
                           .max_latency = TTG_NEVER};
    need(!arena->failed);
    int others = b->endpoints - 1, first = choose(b, others);
    for (int count = choose(b, 4) == 3 ? 1 + choose(b, others) : 1; count > 0; count--)
        message.destinations[message.destination_count++] =
            (message.source + 1 + (first + count) % others) % b->endpoints;
    return message;
}

static ttg_time random_price(void *context, int link) {
    rc_builder *b = context;
    const ttg_node *nodes = b->problem->nodes;
    const ttg_link *wire = &b->problem->links[link];
    bool direct = !nodes[wire->from].is_switch && !nodes[wire->to].is_switch;
    return ttg_is_on_plane(&nodes[wire->to], b->plane_id) && !(direct && b->plane_id)
               ? 1 + choose(b, 8)
               : TTG_NEVER;
}

/* The first offset from there on that no earlier message has. */
static ttg_time free_offset(const rc_builder *b, int64_t cycle, int link, ttg_time offset) {
    const ttg_problem *problem = b->problem;
    int m = problem->message_count;
    for (int other = 0; other < m; other++) {
        const ttg_hop *hop = ttg_plan_find(b->plan, other, link);
        ttg_time end = hop ? hop->offset + ttg_duration(problem, other, link) : 0;
        if (hop && offset < end && hop->offset < offset + ttg_duration(problem, m, link) &&
            ttg_cycles_meet(problem->messages[m].period / problem->integration_cycle, cycle,
                            problem->messages[other].period / problem->integration_cycle,
                            b->plan->placements.items[other].cycle))
            return free_offset(b, cycle, link, end);
    }
    return offset;
}

/* A message that does not fit into the cycle is left out. */
static void add_tt_message(rc_builder *b) {
    ttg_problem *problem = b->problem;
    int m = problem->message_count;
    ttg_message *message = &problem->messages[m];
    *message = draw_message(b, "t", m);
    int64_t period = ONE_OF(b, 1, 1, 2, 3, 4, 6, 4096, 10007, 999983),
            cycle = choose(b, 7) % period;
    message->period = message->deadline = period * problem->integration_cycle;
    need(ttg_find_tree(&b->finder, message, random_price, b));
    ttg_hop hops[MOST_NODES];
    for (int e = 0; e < b->finder.edge_count; e++) {
        ttg_edge edge = b->finder.edges[e];
        ttg_time ready =
            edge.parent < 0
                ? problem->sync_window + choose(b, 200) * problem->integration_cycle / 300
                : hops[edge.parent].offset + ttg_lag(problem, m, hops[edge.parent].link, edge.link);
        hops[e] =
            (ttg_hop){edge.link, free_offset(b, cycle, edge.link, ready + ONE_OF(b, 0, 0, 17, 60))};
        if (hops[e].offset + ttg_duration(problem, m, edge.link) + problem->links[edge.link].delay >
            problem->integration_cycle)
            return;
    }
    need(ttg_plan_add(b->plan, problem, cycle, hops, b->finder.edge_count));
    problem->message_count++;
}

static void give_route(rc_builder *b, ttg_message *message) {
    message->route = TTG_NEW(&b->problem->arena, int, MOST_LINKS);
    need(message->route);
    for (int c = 0; c == 0 || (c < MOST_PLANES && message->planes[c]); c++) {
        b->plane_id = ttg_find_plane(b->problem, message->planes[c]);
        need(ttg_find_tree(&b->finder, message, random_price, b));
        for (int e = b->finder.edge_count - 1; e >= 0; e--)
            message->route[message->route_length++] = b->finder.edges[e].link;
    }
}

static void add_rc_message(rc_builder *b, int priorities, int64_t slack) {
    ttg_problem *problem = b->problem;
    ttg_message message = draw_message(b, "r", problem->rc_message_count);
    message.period = message.wire_bytes * slack + choose(b, 200) * ONE_OF(b, 1, 0, 10);
    message.jitter = ONE_OF(b, 0, 0, 1, 5, 30) * message.period / 10;
    message.priority = choose(b, priorities);
    if (choose(b, 3) == 2)
        message.max_latency = 20 * (int64_t)choose(b, 100);
    for (int c = 0, first = choose(b, 2), count = b->planes > 1 ? choose(b, 3) : 0; c < count; c++)
        message.planes[c] = plane_names[(first + c) % MOST_PLANES];
    if (choose(b, 2))
        give_route(b, &message);
    problem->rc_messages[problem->rc_message_count++] = message;
}

rc_case rc_case_create(tiny_choices *choices) {
    rc_builder b = {.choices = choices, .plan = ttg_plan_create()};
    build_network(&b);
    ttg_problem *problem = b.problem;
    problem->rc_messages = TTG_NEW(&problem->arena, ttg_message, MOST_RC);
    need(b.plan && problem->rc_messages);
    for (int left = choose(&b, MOST_TT + 1); left > 0; left--)
        add_tt_message(&b);
    int priorities = (int)ONE_OF(&b, 1, 2, 3, 8);
    int64_t slack = ONE_OF(&b, 30, 12, 6, 3);
    for (int left = 1 + choose(&b, MOST_RC); left > 0; left--)
        add_rc_message(&b, priorities, slack);
    ttg_instance *instance = NULL;
    need(ttg_problem_validate(problem, NULL) == TTG_OK &&
         ttg_instance_create(problem, NULL, 0, &instance, NULL) == TTG_OK);
    rc_case made = {problem, ttg_plan_to_schedule(instance, b.plan)};
    need(made.schedule);
    ttg_instance_free(instance);
    ttg_plan_free(b.plan);
    return made;
}

void rc_case_free(rc_case *made) {
    ttg_schedule_free(made->schedule);
    ttg_problem_free(made->problem);
}

static void compare_latencies(const ttg_traffic *traffic, int m, rc_hunt *hunt) {
    for (int d = 0; d < traffic->problem->rc_messages[m].destination_count; d++) {
        const ttg_rc_delivery *delivery = &traffic->flows[m].deliveries[d];
        ++*(delivery->latency < TTG_NEVER ? &hunt->bounded : &hunt->unbounded);
        hunt->close += delivery->seen >= delivery->latency - delivery->latency / 10;
        if (!delivery->reached)
            snprintf(hunt->fault, sizeof hunt->fault, "r%d: found no route", m);
    }
    if (ttg_flow_is_refuted(traffic, m))
        snprintf(hunt->fault, sizeof hunt->fault, "r%d: a simulation exceeds its bound", m);
}

rc_hunt rc_case_hunt(const rc_case *made, uint64_t seed, int64_t work) {
    rc_hunt hunt = {0};
    ttg_analysis *analysis;
    int64_t backlogs[MOST_LINKS];
    ttg_analyze(made->problem, made->schedule, &analysis, NULL);
    need(analysis && ttg_search_phasings(&analysis->traffic, analysis->plan, seed,
                                         &(ttg_budget){.work = work}, backlogs));
    for (int m = 0; m < made->problem->rc_message_count; m++)
        compare_latencies(&analysis->traffic, m, &hunt);
    for (int l = 0; l < made->problem->link_count; l++)
        if (backlogs[l] > analysis->traffic.backlogs[l])
            snprintf(hunt.fault, sizeof hunt.fault,
                     "link %d: %" PRId64 " bytes seen, a bound of %" PRId64, l, backlogs[l],
                     analysis->traffic.backlogs[l]);
    ttg_analysis_free(analysis);
    return hunt;
}
