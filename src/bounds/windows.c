#include "bounds/windows.h"

#include <stdlib.h>

#include "bounds/tuning.h"

/* A link that the message in hand may still use. */
typedef struct {
    ttg_window window;
    int from, to;
    ttg_time duration, delay;
    ttg_time lag;     /* the least, rounded up, as offsets differ by whole ticks */
    ttg_time end_lag; /* a hop that continues it ends at least this much later */
    ttg_time pin;     /* TTG_NEVER for none */
    bool required;
} arc;

typedef struct {
    int seen, wanted; /* equal to the round where it is reached, or a destination */
    int rank, dominator, entries;
    bool entered;      /* by a required arc */
    ttg_time distance; /* least time from the first offset to an offset here */
    ttg_time ready;    /* earliest offset here */
    ttg_time complete; /* no frame that leaves here ends sooner; it binds after a cut-through */
    ttg_time rest;     /* least time from an offset here to the end of a last hop */
    ttg_time
        farthest; /* the latest such end, on the scale of `distance`, among those it dominates */
} vertex;

typedef struct {
    const ttg_instance *instance;
    const ttg_message *message;
    ttg_budget *budget;
    ttg_time horizon;
    bool sure_only;
    arc *arcs;
    vertex *vertices;
    int *order;           /* the nodes reached, breadth first */
    int *routed, *pinned; /* by link: equal to the round where it is */
    ttg_time *pins;
    int arc_count, node_count, required_count, round;
} survey;

static bool is_destination(const survey *s, int node) {
    return s->vertices[node].wanted == s->round;
}

/* Starts a round for the message. Returns whether its route is fixed. */
static bool mark_demands(survey *s, int m, const ttg_plan *basis) {
    const ttg_stream *stream = &s->instance->streams[m];
    int length = basis ? basis->placements.items[m].hop_count : s->message->route_length;
    s->round++;
    s->required_count = length;
    for (int i = 0; i < length; i++)
        s->routed[basis ? ttg_plan_hops(basis, m)[i].link : s->message->route[i]] = s->round;
    for (int i = 0; i < stream->pin_count; i++) {
        int link = stream->pins[i].link;
        s->required_count += s->routed[link] != s->round;
        s->pinned[link] = s->round;
        s->pins[link] = ttg_max(-1, ttg_min(stream->pins[i].offset, TTG_NEVER - 1));
    }
    for (int i = 0; i < s->message->destination_count; i++)
        s->vertices[s->message->destinations[i]].wanted = s->round;
    return length > 0;
}

static void visit(survey *s, int node) {
    vertex *v = &s->vertices[node];
    if (v->seen == s->round)
        return;
    *v = (vertex){.seen = s->round, .wanted = v->wanted, .rank = s->node_count};
    s->order[s->node_count++] = node;
}

static void collect_arcs(survey *s, int m, bool fixed) {
    const ttg_problem *problem = s->instance->problem;
    bool confined = ttg_copy_is_confined(s->message);
    s->arc_count = s->node_count = 0;
    visit(s, s->message->source);
    for (int i = 0; i < s->node_count; i++) {
        const ttg_node *node = &problem->nodes[s->order[i]];
        for (int k = 0; (i == 0 || node->is_switch) && k < node->out_count; k++) {
            int l = node->out[k], to = problem->links[l].to;
            bool pinned = s->pinned[l] == s->round;
            if (fixed ? s->routed[l] != s->round
                      : (!problem->nodes[to].is_switch && !is_destination(s, to)) ||
                            (confined && !ttg_copy_may_use(problem, m, l)))
                continue;
            visit(s, to);
            s->vertices[to].entered |= pinned;
            s->arcs[s->arc_count++] =
                (arc){.window.link = l,
                      .from = s->order[i],
                      .to = to,
                      .duration = ttg_duration(problem, m, l),
                      .delay = problem->links[l].delay,
                      .lag = ttg_round_up(ttg_least_lag(problem, m, l), problem->tick),
                      .end_lag = ttg_end_lag(problem, l),
                      .pin = pinned ? s->pins[l] : TTG_NEVER,
                      .required = fixed || pinned};
        }
    }
}

static bool lower(ttg_time *label, ttg_time value) {
    bool lowered = value < *label;
    *label = ttg_min(*label, value);
    return lowered;
}

/* Charges one pass over the arcs; false once the search is stopped. */
static bool pass(survey *s) {
    s->budget->work -= WINDOW_WORK_PER_ARC * s->arc_count;
    return !ttg_stopped(s->budget);
}

static void measure_heads(survey *s, ttg_time start) {
    for (int i = 0; i < s->node_count; i++) {
        s->vertices[s->order[i]].distance = i == 0 ? 0 : TTG_NEVER;
        s->vertices[s->order[i]].ready = i == 0 ? start : TTG_NEVER;
        s->vertices[s->order[i]].complete = i == 0 ? 0 : TTG_NEVER;
    }
    for (bool changed = true; changed && pass(s);) {
        changed = false;
        for (arc *a = s->arcs; a < s->arcs + s->arc_count; a++) {
            vertex *from = &s->vertices[a->from], *to = &s->vertices[a->to];
            ttg_time head = from->ready;
            if (head + a->duration < from->complete)
                head = ttg_round_up(from->complete - a->duration, s->instance->problem->tick);
            a->window.earliest = a->pin == TTG_NEVER ? head : ttg_max(head, a->pin);
            changed |= lower(&to->complete, a->window.earliest + a->duration + a->end_lag);
            changed |= lower(&to->distance, from->distance + a->lag);
            changed |= lower(&to->ready, a->window.earliest + a->lag);
        }
    }
}

/* From the arc's offset to the end of the nearest last hop, or to its arrival. */
static ttg_time rest_after(const survey *s, const arc *a, bool to_arrival) {
    if (is_destination(s, a->to))
        return a->duration + (to_arrival ? a->delay : 0);
    return ttg_max(a->lag + s->vertices[a->to].rest, a->duration + a->end_lag);
}

static void measure_rests(survey *s, bool to_arrival) {
    for (int i = 0; i < s->node_count; i++)
        s->vertices[s->order[i]].rest = TTG_NEVER;
    for (bool changed = true; changed && pass(s);) {
        changed = false;
        for (int i = s->arc_count - 1; i >= 0; i--)
            changed |=
                lower(&s->vertices[s->arcs[i].from].rest, rest_after(s, &s->arcs[i], to_arrival));
    }
}

/* A dominator lies on every path from the source, so it comes earlier in breadth-first order. */
static int common_dominator(const survey *s, int a, int b) {
    while (a != b) {
        if (s->vertices[a].rank > s->vertices[b].rank)
            a = s->vertices[a].dominator;
        else
            b = s->vertices[b].dominator;
    }
    return a;
}

/* Of the graph as collected; removing arcs later only adds to what a node dominates. */
static void find_dominators(survey *s) {
    for (int i = s->arc_count - 1; i >= 0; i--)
        s->vertices[s->arcs[i].to].dominator = s->arcs[i].from; /* ends as the breadth-first tree */
    for (bool changed = true; changed && pass(s);) {
        changed = false;
        for (const arc *a = s->arcs; a < s->arcs + s->arc_count; a++) {
            int *dominator = &s->vertices[a->to].dominator;
            int common = common_dominator(s, *dominator, a->from);
            changed |= common != *dominator;
            *dominator = common;
        }
    }
}

/* A route passes every node that dominates a destination, so it takes such a node's only arc in,
 * and from there goes on to the farthest of those destinations. */
static void find_tails(survey *s) {
    for (int i = 0; i < s->node_count; i++) {
        vertex *v = &s->vertices[s->order[i]];
        v->entries = 0;
        v->farthest = is_destination(s, s->order[i]) ? TTG_NEVER : -1;
    }
    for (const arc *a = s->arcs; a < s->arcs + s->arc_count; a++) {
        vertex *to = &s->vertices[a->to];
        to->entries++;
        if (is_destination(s, a->to))
            lower(&to->farthest, s->vertices[a->from].distance + a->duration);
    }
    for (int i = s->node_count - 1; i > 0; i--) {
        const vertex *v = &s->vertices[s->order[i]];
        vertex *dominator = &s->vertices[v->dominator];
        dominator->farthest = ttg_max(dominator->farthest, v->farthest);
    }
    for (arc *a = s->arcs; a < s->arcs + s->arc_count; a++) {
        const vertex *to = &s->vertices[a->to];
        ttg_time rest = rest_after(s, a, false);
        if (to->farthest >= 0 && !is_destination(s, a->to))
            rest = ttg_max(rest, a->lag + to->farthest - to->distance);
        a->window.sure = a->required || (to->farthest >= 0 && to->entries == 1);
        a->window.tail = rest - a->duration;
    }
}

/* Keeps the arcs that pass the test; returns whether any failed. */
static bool sift(survey *s, bool (*usable)(const survey *, const arc *)) {
    int kept = 0, count = s->arc_count;
    for (int i = 0; i < count; i++)
        if (usable(s, &s->arcs[i]))
            s->arcs[kept++] = s->arcs[i];
    s->arc_count = kept;
    return kept < count;
}

/* A tree enters a node once: not beside a pinned hop, nor from a node beyond it. */
static bool fits_tree(const survey *s, const arc *a) {
    return (a->required || !s->vertices[a->to].entered) &&
           common_dominator(s, a->from, a->to) != a->to;
}

static bool fits_latency(const survey *s, const arc *a) {
    return s->vertices[a->from].distance + rest_after(s, a, true) <= s->message->max_latency;
}

static bool fits_window(const survey *s, const arc *a) {
    (void)s;
    return a->window.earliest <= a->window.latest;
}

static bool meets_demands(const survey *s) {
    int required = 0;
    for (int i = 0; i < s->arc_count; i++)
        required += s->arcs[i].required;
    for (int i = 0; i < s->message->destination_count; i++) {
        const vertex *v = &s->vertices[s->message->destinations[i]];
        if (v->seen != s->round || v->entries == 0)
            return false;
    }
    return required == s->required_count;
}

/* Leaves the message's windows in the arcs; false where it cannot be sent in those cycles. */
static bool survey_message(survey *s, int m, const ttg_plan *basis, int64_t first, int64_t last) {
    const ttg_problem *problem = s->instance->problem;
    ttg_time cycle = s->instance->integration_cycle;
    /* The release is loosest in the last cycle, and the deadline in the first. */
    ttg_time start = ttg_max(problem->sync_window, s->message->release - last * cycle);
    ttg_time end = ttg_min(ttg_min(s->horizon, cycle), s->message->deadline - first * cycle);
    collect_arcs(s, m, mark_demands(s, m, basis));
    find_dominators(s);
    sift(s, fits_tree);
    for (bool changed = true; changed && pass(s);) {
        measure_heads(s, ttg_round_up(start, problem->tick));
        changed = false;
        if (s->message->max_latency != TTG_NEVER) {
            measure_rests(s, true);
            changed = sift(s, fits_latency);
        }
        measure_rests(s, false);
        find_tails(s);
        for (arc *a = s->arcs; a < s->arcs + s->arc_count; a++)
            a->window.latest =
                ttg_round_down(ttg_min(a->pin, end - a->window.tail - a->duration), problem->tick);
        changed |= sift(s, fits_window);
    }
    return meets_demands(s);
}

/* Only the cycles that hold the release or the deadline differ from the rest. */
static bool find_reach(survey *s, int m, ttg_scope scope, const ttg_plan *basis, ttg_reach *reach) {
    const ttg_stream *stream = &s->instance->streams[m];
    ttg_time cycle = s->instance->integration_cycle;
    int64_t first = stream->first_cycle, last = stream->last_cycle;
    s->message = &s->instance->problem->messages[m];
    if (basis && scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES)
        first = last = basis->placements.items[m].cycle;
    if (first < last && s->message->release % cycle && !survey_message(s, m, basis, first, first))
        first++;
    if (first < last && s->message->deadline % cycle && !survey_message(s, m, basis, last, last))
        last--;
    reach->first_cycle = first;
    reach->last_cycle = last;
    return first <= last && survey_message(s, m, basis, first, last);
}

/* From message *next on. For sure hops it pauses when the budget is spent, but not in a narrow
 * scope, whose hops are few and whose basis may change. */
static ttg_status fill(survey *s, ttg_scope scope, const ttg_plan *basis, int *next,
                       ttg_windows *windows) {
    for (int m = *next, first = m; m < s->instance->problem->message_count; *next = ++m) {
        if (s->sure_only && !basis && m > first && s->budget->work <= 0)
            return TTG_UNKNOWN;
        bool possible = find_reach(s, m, scope, basis, &windows->reach[m]);
        if (ttg_stopped(s->budget) || (!s->sure_only && windows->hops.count > MAX_WINDOWS))
            return TTG_UNKNOWN;
        if (!possible) {
            windows->stranded = m;
            break;
        }
        if (!TTG_RESERVE(windows->hops, s->arc_count))
            return TTG_FAILURE;
        windows->reach[m].first = windows->hops.count;
        for (int i = 0; i < s->arc_count; i++)
            if (s->arcs[i].window.sure || !s->sure_only)
                windows->hops.items[windows->hops.count++] = s->arcs[i].window;
        windows->reach[m].count = windows->hops.count - windows->reach[m].first;
    }
    return TTG_OK;
}

ttg_windows *ttg_windows_empty(int message_count) {
    ttg_windows *windows = calloc(1, sizeof *windows);
    if (!windows)
        return NULL;
    windows->stranded = -1;
    windows->reach = TTG_NEW(&windows->arena, ttg_reach, message_count);
    if (windows->reach)
        return windows;
    ttg_windows_free(windows);
    return NULL;
}

static ttg_status extend(const ttg_instance *instance, ttg_scope scope, const ttg_plan *basis,
                         ttg_time horizon, bool sure_only, int *next, ttg_budget *budget,
                         ttg_windows *windows) {
    const ttg_problem *problem = instance->problem;
    ttg_arena arena = {0};
    survey s = {.instance = instance,
                .budget = budget,
                .horizon = horizon,
                .sure_only = sure_only,
                .arcs = TTG_NEW(&arena, arc, problem->link_count),
                .vertices = TTG_NEW(&arena, vertex, problem->node_count),
                .order = TTG_NEW(&arena, int, problem->node_count),
                .routed = TTG_NEW(&arena, int, problem->link_count),
                .pinned = TTG_NEW(&arena, int, problem->link_count),
                .pins = TTG_NEW(&arena, ttg_time, problem->link_count)};
    ttg_status status =
        arena.failed ? TTG_FAILURE
                     : fill(&s, scope, scope == TTG_SCOPE_GLOBAL ? NULL : basis, next, windows);
    ttg_arena_free(&arena);
    return status;
}

static bool is_too_large(const ttg_problem *problem) {
    int64_t routed = 0;
    for (int m = 0; m < problem->message_count; m++)
        routed += problem->messages[m].route_length == 0;
    return routed * problem->link_count > MAX_SURVEY;
}

ttg_status ttg_windows_create(const ttg_instance *instance, ttg_scope scope, const ttg_plan *basis,
                              ttg_time horizon, ttg_budget *budget, ttg_windows **windows) {
    *windows = NULL;
    if (scope == TTG_SCOPE_GLOBAL && is_too_large(instance->problem))
        return TTG_UNKNOWN;
    ttg_windows *made = ttg_windows_empty(instance->problem->message_count);
    ttg_status status =
        made ? extend(instance, scope, basis, horizon, false, &(int){0}, budget, made)
             : TTG_FAILURE;
    if (status == TTG_OK)
        *windows = made;
    else
        ttg_windows_free(made);
    return status;
}

ttg_status ttg_add_sure_windows(const ttg_instance *instance, ttg_scope scope,
                                const ttg_plan *basis, int *next, ttg_budget *budget,
                                ttg_windows *windows) {
    return extend(instance, scope, basis, instance->integration_cycle, true, next, budget, windows);
}

void ttg_windows_free(ttg_windows *windows) {
    if (!windows)
        return;
    ttg_arena_free(&windows->arena);
    free(windows->hops.items);
    free(windows);
}
