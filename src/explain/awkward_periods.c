#include "explain/awkward_periods.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/units.h"

/* Links to look at, over all messages. Stopping early only understates the longest transit. */
#define MOST_STEPS 50000000
#define MOST_DIVISORS 1000

typedef struct {
    const ttg_problem *problem;
    ttg_time *arrival; /* by node */
    int *queue;        /* a ring of nodes, each at most once */
    bool *queued;
    int *route_mark; /* by link: 1 + the last message whose given route has it */
    int64_t steps;
} transit_search;

/* When the message is ready at every node of an empty network, at the earliest. A cut-through
 * switch is taken to wait for its header alone, which can only understate the transit. */
static void find_arrivals(transit_search *search, int m) {
    const ttg_problem *problem = search->problem;
    const ttg_message *message = &problem->messages[m];
    for (int node = 0; node < problem->node_count; node++)
        search->arrival[node] = TTG_NEVER;
    for (int hop = 0; hop < message->route_length; hop++)
        search->route_mark[message->route[hop]] = m + 1;
    search->steps += problem->node_count;
    search->arrival[message->source] = problem->sync_window;
    search->queue[0] = message->source;
    for (int head = 0, waiting = 1; waiting > 0; head = (head + 1) % problem->node_count) {
        int at = search->queue[head];
        const ttg_node *node = &problem->nodes[at];
        search->queued[at] = false;
        ttg_time wait = node->is_switch ? node->delay + problem->precision : 0;
        ttg_time offset = ttg_round_up(search->arrival[at] + wait, problem->tick);
        for (int i = 0; i < node->out_count; i++) {
            int link = node->out[i], to = problem->links[link].to;
            ttg_time arrival = offset + ttg_time_to_ready(problem, m, link);
            bool allowed = message->route_length == 0 || search->route_mark[link] == m + 1;
            if (!allowed || arrival >= search->arrival[to])
                continue;
            search->arrival[to] = arrival;
            if (problem->nodes[to].is_switch && !search->queued[to]) {
                search->queued[to] = true;
                search->queue[(head + waiting++) % problem->node_count] = to;
            }
        }
        search->steps += node->out_count;
        waiting--;
    }
}

typedef struct {
    int message;
    ttg_time time;
} transit;

/* No integration cycle shorter than this holds every frame. */
static transit longest_transit(const ttg_problem *problem, ttg_arena *scratch) {
    transit_search search = {.problem = problem,
                             .arrival = TTG_NEW(scratch, ttg_time, problem->node_count),
                             .queue = TTG_NEW(scratch, int, problem->node_count),
                             .queued = TTG_NEW(scratch, bool, problem->node_count),
                             .route_mark = TTG_NEW(scratch, int, problem->link_count)};
    transit longest = {0, 0};
    if (scratch->failed)
        return longest;
    for (int m = 0; m < problem->message_count && search.steps < MOST_STEPS; m++) {
        find_arrivals(&search, m);
        for (int d = 0; d < problem->messages[m].destination_count; d++) {
            ttg_time arrival = search.arrival[problem->messages[m].destinations[d]];
            if (arrival < TTG_NEVER && arrival > longest.time)
                longest = (transit){m, arrival};
        }
    }
    return longest;
}

typedef struct {
    ttg_time period;
    int first, count; /* of the messages that have it */
    ttg_time others;  /* the gcd of all other periods */
} period_class;

static int by_period(const void *left, const void *right) {
    const period_class *a = left, *b = right;
    return a->period != b->period ? (a->period > b->period ? 1 : -1) : a->first - b->first;
}

/* Fills in the distinct periods, shortest first, and returns their number. */
static int classify(const ttg_problem *problem, period_class *classes) {
    for (int m = 0; m < problem->message_count; m++)
        classes[m] = (period_class){problem->messages[m].period, m, 1, 0};
    qsort(classes, (size_t)problem->message_count, sizeof *classes, by_period);
    int count = 1;
    for (int m = 1; m < problem->message_count; m++) {
        if (classes[m].period == classes[count - 1].period)
            classes[count - 1].count++;
        else
            classes[count++] = classes[m];
    }
    for (int c = 1; c < count; c++)
        classes[c].others = ttg_gcd(classes[c - 1].others, classes[c - 1].period);
    ttg_time longer = 0;
    for (int c = count - 1; c >= 0; c--) {
        classes[c].others = ttg_gcd(classes[c].others, longer);
        longer = ttg_gcd(longer, classes[c].period);
    }
    return count;
}

/* Of the periods without which the frames would fit, the one that the fewest messages have; on a
 * tie the longest, which rounding changes least. */
static const period_class *find_culprit(const period_class *classes, int count, ttg_time needed) {
    const period_class *culprit = NULL;
    for (const period_class *c = classes; c < classes + count; c++)
        if (c->others >= needed && (!culprit || c->count <= culprit->count))
            culprit = c;
    return culprit;
}

/* A cycle of at least `needed` that no period is shorter than; if possible, one that leaves all
 * periods but the culprit as they are. */
static ttg_time suggest_cycle(const period_class *culprit, ttg_time shortest, ttg_time needed) {
    for (int parts = 1; culprit && parts <= MOST_DIVISORS; parts++) {
        ttg_time cycle = culprit->others / parts;
        if (culprit->others % parts == 0 && cycle <= shortest && cycle >= needed)
            return cycle;
    }
    return shortest;
}

static const char *blame(const ttg_problem *problem, const period_class *culprit, ttg_time cycle,
                         ttg_arena *arena) {
    if (!culprit)
        return ttg_arena_format(arena,
                                "several periods together shrink the integration cycle to %s",
                                ttg_time_label(cycle).text);
    const char *more =
        culprit->count > 1 ? ttg_arena_format(arena, " and %d more", culprit->count - 1) : "";
    return ttg_arena_format(
        arena, "the period %s (message \"%s\"%s) shrinks the integration cycle from %s to %s",
        ttg_time_label(culprit->period).text, problem->messages[culprit->first].name,
        more ? more : "", ttg_time_label(culprit->others).text, ttg_time_label(cycle).text);
}

static const char *explain(const ttg_problem *problem, ttg_arena *scratch) {
    period_class *classes = TTG_NEW(scratch, period_class, problem->message_count);
    if (!classes)
        return NULL;
    int count = classify(problem, classes);
    ttg_time shortest = classes[0].period, cycle = ttg_gcd(shortest, classes[0].others);
    transit longest = longest_transit(problem, scratch);
    const period_class *culprit = find_culprit(classes, count, longest.time);
    bool rounding_helps = shortest >= longest.time;
    if (longest.time <= cycle || (!culprit && !rounding_helps))
        return NULL;
    const char *cause = blame(problem, culprit, cycle, scratch);
    const char *remedy =
        rounding_helps
            ? ttg_arena_format(scratch, "`ttgap convert --round-periods '%s'` makes them agree",
                               ttg_time_label(suggest_cycle(culprit, shortest, longest.time)).text)
            : "it takes a longer period, shorter frames or faster links";
    if (scratch->failed)
        return NULL;
    return ttg_arena_format(
        scratch,
        "%s, but message \"%s\" needs at least %s to cross the network. Periods "
        "must be multiples of a cycle that holds every frame: %s",
        cause, problem->messages[longest.message].name, ttg_time_label(longest.time).text, remedy);
}

ttg_status ttg_explain_periods(const ttg_problem *problem, ttg_arena *arena,
                               const char **explanation, ttg_error **error) {
    *explanation = NULL;
    if (problem->integration_cycle != 0 || problem->message_count == 0)
        return TTG_OK;
    ttg_arena scratch = {0};
    const char *text = explain(problem, &scratch);
    if (text)
        *explanation = ttg_arena_string(arena, text);
    bool failed = scratch.failed || (text && !*explanation);
    ttg_arena_free(&scratch);
    return failed ? ttg_out_of_memory(error) : TTG_OK;
}
