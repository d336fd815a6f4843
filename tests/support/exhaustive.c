/* Copies of messages are added one at a time. Once routes, cycles and orders are chosen, every rule
 * is a bound on an offset or on the difference of two, so the earliest offsets that obey them all
 * are the best. Choosing more can only delay them, which is why a partial choice may be cut off. */
#include "support/exhaustive.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_MESSAGES = 24, MAX_HOPS = 96, MAX_TIES = 2048 };

static int64_t most_steps = 5000000;

typedef struct {
    int message, link;
    ttg_time duration, latest;
} frame;

/* offset[later] >= offset[earlier] + lag */
typedef struct {
    int earlier, later;
    ttg_time lag;
} tie;

typedef struct {
    ttg_time of[MAX_HOPS];
} offsets;

typedef struct {
    const ttg_instance *instance;
    const ttg_problem *problem;
    ttg_scope scope;
    const ttg_plan *basis;
    frame frames[MAX_HOPS];
    tie ties[MAX_TIES];
    int frame_count, tie_count;
    int turns[MAX_MESSAGES]; /* the order of adding: each message's copies one after another */
    int first_frame[MAX_MESSAGES];
    int64_t cycles[MAX_MESSAGES];
    int64_t steps;
    ttg_time best;
    bool hasty;  /* the first plan will do */
    int variety; /* where the loops over links and cycles start */
    ttg_plan **plan;
} search;

static void resolve_clashes(search *search, int placed, offsets times);

static bool is_over(const search *search) {
    return search->steps > most_steps || (search->hasty && *search->plan);
}

static ttg_time on_tick(const search *search, ttg_time time) {
    ttg_time tick = search->problem->tick, excess = time % tick;
    return excess > 0 ? time - excess + tick : time - excess;
}

static void add_tie(search *search, int earlier, int later, ttg_time lag) {
    if (search->tie_count == MAX_TIES)
        search->steps = most_steps + 1;
    else
        search->ties[search->tie_count++] = (tie){earlier, later, on_tick(search, lag)};
}

/* Bellman-Ford. False where the ties cannot hold, or not so as to beat the best. */
static bool settle(const search *search, offsets *times) {
    bool moved = true;
    for (int pass = 0; moved; pass++) {
        if (pass > search->frame_count)
            return false;
        moved = false;
        for (const tie *tie = search->ties; tie < search->ties + search->tie_count; tie++)
            if (times->of[tie->later] < times->of[tie->earlier] + tie->lag) {
                times->of[tie->later] = times->of[tie->earlier] + tie->lag;
                moved = true;
            }
        for (int f = 0; f < search->frame_count; f++)
            if (times->of[f] > search->frames[f].latest ||
                times->of[f] + search->frames[f].duration >= search->best)
                return false;
    }
    return true;
}

static bool belongs(const search *search, int f, int m) {
    return f < search->frame_count && search->frames[f].message == m;
}

/* The message's frame that enters the node, or -1. */
static int frame_into(const search *search, int m, int node) {
    for (int f = search->first_frame[m]; belongs(search, f, m); f++)
        if (search->problem->links[search->frames[f].link].to == node)
            return f;
    return -1;
}

static int parent_of(const search *search, int m, int f) {
    return frame_into(search, m, search->problem->links[search->frames[f].link].from);
}

static ttg_time transit(const search *search, int f) {
    return search->frames[f].duration + search->problem->links[search->frames[f].link].delay;
}

/* From the frame's offset until it is ready in the switch that it enters. */
static ttg_time time_to_ready(const search *search, int f) {
    const ttg_link *link = &search->problem->links[search->frames[f].link];
    int64_t header = search->problem->nodes[link->to].cut_through_bytes;
    if (header == 0 || header >= search->problem->messages[search->frames[f].message].wire_bytes)
        return transit(search, f);
    return (header * 8000 - 1) / link->speed_mbps + 1 + link->delay;
}

static void tie_to_parent(search *search, int parent, int f) {
    const ttg_problem *problem = search->problem;
    ttg_time pause =
        problem->nodes[problem->links[search->frames[f].link].from].delay + problem->precision;
    add_tie(search, parent, f,
            pause + ttg_max(time_to_ready(search, parent),
                            transit(search, parent) - search->frames[f].duration));
}

static void tie_together(search *search, int m, int f) {
    int node = search->problem->links[search->frames[f].link].from;
    for (int g = search->first_frame[m]; search->problem->nodes[node].send_together && g < f; g++)
        if (search->problem->links[search->frames[g].link].from == node) {
            add_tie(search, f, g, 0);
            add_tie(search, g, f, 0);
        }
}

/* The frame enters a destination, as one of each earlier copy does. */
static void tie_to_earlier_copies(search *search, int m, int f) {
    const ttg_message *message = &search->problem->messages[m];
    for (int c = 0; message->max_skew.given && c < message->copy; c++) {
        int g = frame_into(search, message->siblings[c],
                           search->problem->links[search->frames[f].link].to);
        ttg_time longer = transit(search, f) - transit(search, g);
        add_tie(search, f, g, longer - message->max_skew.value);
        add_tie(search, g, f, -longer - message->max_skew.value);
    }
}

static void tie_route(search *search, int m) {
    const ttg_problem *problem = search->problem;
    const ttg_message *message = &problem->messages[m];
    for (int f = search->first_frame[m]; f < search->frame_count; f++) {
        const ttg_link *link = &problem->links[search->frames[f].link];
        int parent = parent_of(search, m, f), first = f;
        if (parent >= 0)
            tie_to_parent(search, parent, f);
        tie_together(search, m, f);
        if (problem->nodes[link->to].is_switch)
            continue;
        tie_to_earlier_copies(search, m, f);
        while (parent_of(search, m, first) >= 0)
            first = parent_of(search, m, first);
        if (message->max_latency != TTG_NEVER)
            add_tie(search, f, first, transit(search, f) - message->max_latency);
    }
}

static void set_windows(search *search, int m, offsets *times) {
    const ttg_problem *problem = search->problem;
    const ttg_message *message = &problem->messages[m];
    const ttg_stream *stream = &search->instance->streams[m];
    ttg_time length = search->instance->integration_cycle, start = search->cycles[m] * length;
    for (int f = search->first_frame[m]; f < search->frame_count; f++) {
        const ttg_link *link = &problem->links[search->frames[f].link];
        ttg_time earliest = problem->sync_window, latest = length - transit(search, f);
        if (link->from == message->source)
            earliest = ttg_max(earliest, message->release - start);
        if (!problem->nodes[link->to].is_switch)
            latest = ttg_min(latest, message->deadline - start - transit(search, f));
        for (int p = 0; p < stream->pin_count; p++)
            if (stream->pins[p].link == search->frames[f].link) {
                earliest = ttg_max(earliest, stream->pins[p].offset);
                latest = ttg_min(latest, stream->pins[p].offset);
            }
        times->of[f] = on_tick(search, earliest);
        search->frames[f].latest = latest;
    }
}

static bool takes(const search *search, int m, int link) {
    int f = frame_into(search, m, search->problem->links[link].to);
    return f >= 0 && search->frames[f].link == link;
}

/* The message as the problem states it, with the given route of all its copies. */
static const ttg_message *stated(const search *search, int m) {
    const ttg_message *message = &search->problem->messages[m];
    return &search->instance->stated->messages[message->copy ? message->siblings[0] : m];
}

/* Whether the copy may come over the link, given its plane, the route and the earlier copies. */
static bool is_open(const search *search, int m, int link) {
    const ttg_message *message = &search->problem->messages[m], *whole = stated(search, m);
    int from = search->problem->links[link].from;
    const ttg_node *node = &search->problem->nodes[from];
    const char *plane = message->planes[message->copy];
    if (node->is_switch ? plane && (!node->plane || strcmp(plane, node->plane) != 0)
                        : from != message->source)
        return false;
    for (int c = 0; c < message->copy; c++)
        if (takes(search, message->siblings[c], link) ||
            (node->is_switch && frame_into(search, message->siblings[c], from) >= 0))
            return false;
    bool listed = whole->route_length == 0;
    for (int i = 0; i < whole->route_length; i++)
        listed |= whole->route[i] == link;
    return listed;
}

static bool route_is_allowed(const search *search, int m) {
    const ttg_message *message = &search->problem->messages[m];
    const ttg_stream *stream = &search->instance->streams[m];
    int given = stated(search, m)->route_length;
    int taken = search->frame_count - search->first_frame[message->copy ? message->siblings[0] : m];
    bool allowed = !given || message->copy + 1 < message->copies || taken == given;
    for (int p = 0; p < stream->pin_count; p++)
        allowed &= takes(search, m, stream->pins[p].link);
    if (search->scope != TTG_SCOPE_GLOBAL)
        for (int h = 0; h < search->basis->placements.items[m].hop_count; h++)
            allowed &= takes(search, m, ttg_plan_hops(search->basis, m)[h].link);
    return allowed;
}

static void choose_cycle(search *search, int turn, offsets times) {
    int m = search->turns[turn];
    const ttg_message *message = &search->problem->messages[m];
    const ttg_stream *stream = &search->instance->streams[m];
    int tie_count = search->tie_count;
    tie_route(search, m);
    for (int64_t i = 0; i < stream->period && !is_over(search); i++) {
        int64_t cycle = (i + search->variety / (m + 1)) % stream->period;
        if ((stream->pinned && cycle != stream->first_cycle) ||
            (message->copy > 0 && cycle != search->cycles[message->siblings[0]]) ||
            (search->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES &&
             cycle != search->basis->placements.items[m].cycle))
            continue;
        search->cycles[m] = cycle;
        set_windows(search, m, &times);
        resolve_clashes(search, turn + 1, times);
    }
    search->tie_count = tie_count;
}

/* Extends the path to destination `d` backwards from `node`, until it meets the source or the
 * earlier paths, which are the frames before `path`. Each tree arises exactly once. */
static void choose_route(search *search, int turn, int d, int node, int path,
                         const offsets *times) {
    int m = search->turns[turn];
    const ttg_problem *problem = search->problem;
    const ttg_message *message = &problem->messages[m];
    int entry = frame_into(search, m, node);
    if (node == message->source || (entry >= 0 && entry < path)) {
        if (d + 1 < message->destination_count)
            choose_route(search, turn, d + 1, message->destinations[d + 1], search->frame_count,
                         times);
        else if (route_is_allowed(search, m))
            choose_cycle(search, turn, *times);
        return;
    }
    if (search->frame_count == MAX_HOPS)
        search->steps = most_steps + 1;
    for (int i = 0; entry < 0 && i < problem->nodes[node].in_count && !is_over(search); i++) {
        int l = problem->nodes[node]
                    .in[(i + search->variety / (m + 1)) % problem->nodes[node].in_count];
        const ttg_link *link = &problem->links[l];
        if (!is_open(search, m, l))
            continue;
        ttg_time duration = (message->wire_bytes * 8000 - 1) / link->speed_mbps + 1;
        search->frames[search->frame_count++] = (frame){m, l, duration, 0};
        search->steps++;
        choose_route(search, turn, d, link->from, path, times);
        search->frame_count--;
    }
}

static bool share_a_cycle(const search *search, int m, int n) {
    int64_t p = search->instance->streams[m].period, q = search->instance->streams[n].period;
    for (int64_t cycle = search->cycles[m]; cycle < p * q; cycle += p)
        if (cycle % q == search->cycles[n])
            return true;
    return false;
}

static void record(search *search, const offsets *times) {
    search->best = 0;
    for (int f = 0; f < search->frame_count; f++)
        search->best = ttg_max(search->best, times->of[f] + search->frames[f].duration);
    if (!search->plan)
        return;
    ttg_plan_free(*search->plan);
    ttg_plan *plan = *search->plan = ttg_plan_create();
    for (int m = 0; m < search->problem->message_count; m++) {
        ttg_hop hops[MAX_HOPS];
        int count = 0;
        for (int f = search->first_frame[m]; belongs(search, f, m); f++)
            hops[count++] = (ttg_hop){search->frames[f].link, times->of[f]};
        if (!plan || !ttg_plan_add(plan, search->problem, search->cycles[m], hops, count))
            abort();
    }
}

/* The least time between the offsets of the two frames' parents, if `first` is to leave an in-order
 * switch before `second`. */
static tie queue_tie(const search *search, int first, int second) {
    int a = parent_of(search, search->frames[first].message, first);
    int b = parent_of(search, search->frames[second].message, second);
    return (tie){a, b,
                 time_to_ready(search, a) + ttg_max(1, search->problem->precision) -
                     time_to_ready(search, b)};
}

static bool is_queued(const search *search, int f) {
    return search->problem->nodes[search->problem->links[search->frames[f].link].from].in_order;
}

/* Of two frames on one link. */
static bool goes_before(const search *search, int first, int second, const offsets *times) {
    if (times->of[second] < times->of[first] + search->frames[first].duration)
        return false;
    if (!is_queued(search, first))
        return true;
    tie queue = queue_tie(search, first, second);
    return times->of[queue.later] >= times->of[queue.earlier] + queue.lag;
}

static void try_order(search *search, int placed, int first, int second, const offsets *times) {
    int tie_count = search->tie_count;
    add_tie(search, first, second, search->frames[first].duration);
    if (is_queued(search, first)) {
        tie queue = queue_tie(search, first, second);
        add_tie(search, queue.earlier, queue.later, queue.lag);
    }
    resolve_clashes(search, placed, *times);
    search->tie_count = tie_count;
}

static void resolve_clashes(search *search, int placed, offsets times) {
    search->steps++;
    if (is_over(search) || !settle(search, &times))
        return;
    for (int f = 0; f < search->frame_count; f++)
        for (int g = 0; g < f; g++) {
            const frame *a = &search->frames[f], *b = &search->frames[g];
            if (a->link == b->link && !goes_before(search, g, f, &times) &&
                !goes_before(search, f, g, &times) &&
                share_a_cycle(search, a->message, b->message)) {
                try_order(search, placed, g, f, &times);
                try_order(search, placed, f, g, &times);
                return;
            }
        }
    if (placed == search->problem->message_count) {
        record(search, &times);
        return;
    }
    int m = search->turns[placed];
    search->first_frame[m] = search->frame_count;
    choose_route(search, placed, 0, search->problem->messages[m].destinations[0],
                 search->frame_count, &times);
}

static ttg_time run(search *search) {
    const ttg_instance *instance = search->instance;
    search->problem = instance->problem;
    search->best = EXHAUSTIVE_INFEASIBLE;
    if (instance->broken_pin)
        return EXHAUSTIVE_INFEASIBLE;
    if (instance->problem->message_count > MAX_MESSAGES)
        return EXHAUSTIVE_GAVE_UP;
    for (int m = 0, turn = 0; m < instance->stated->message_count; m++)
        for (int c = 0; c < instance->stated->messages[m].copies; c++)
            search->turns[turn++] = c ? instance->problem->messages[m].siblings[c] : m;
    resolve_clashes(search, 0, (offsets){{0}});
    return search->steps > most_steps ? EXHAUSTIVE_GAVE_UP : search->best;
}

ttg_time exhaustive_optimum(const ttg_instance *instance, ttg_scope scope, const ttg_plan *basis,
                            ttg_plan **plan) {
    if (plan)
        *plan = NULL;
    ttg_time optimum =
        run(&(search){.instance = instance, .scope = scope, .basis = basis, .plan = plan});
    if (optimum == EXHAUSTIVE_GAVE_UP && plan) {
        ttg_plan_free(*plan);
        *plan = NULL;
    }
    return optimum;
}

ttg_plan *exhaustive_any(const ttg_instance *instance, int variety) {
    ttg_plan *plan = NULL;
    run(&(search){.instance = instance, .hasty = true, .variety = variety, .plan = &plan});
    return plan;
}

void exhaustive_limit_steps(int64_t steps) {
    most_steps = steps;
}
