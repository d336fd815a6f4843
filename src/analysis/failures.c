#include "analysis/failures.h"

#include <stdlib.h>

#include "base/error.h"

/* A part is a node, or a link after all the nodes. */
typedef struct {
    ttg_failures *failures;
    const ttg_problem *problem;
    int *cable;    /* by link: the part of its earlier direction */
    int *entering; /* by copy, then node: the link into it, or -1 */
    int *crossed;  /* by part: how many copies' paths to one destination it is on */
    TTG_VECTOR(int) path;
} failure_survey;

static int *entrance(const failure_survey *s, int copy, int node) {
    return &s->entering[copy * s->problem->node_count + node];
}

/* Returns how many copies get there, and lists the parts on their paths. */
static int trace_paths(failure_survey *s, const ttg_message *message, int destination) {
    int copies = 0;
    s->path.count = 0;
    for (int c = 0; c < message->copies; c++) {
        int link = *entrance(s, c, destination);
        copies += link >= 0;
        while (link >= 0) {
            int from = s->problem->links[link].from;
            s->failures->arena.failed |= !TTG_PUSH(s->path, s->cable[link]) ||
                                         (from != message->source && !TTG_PUSH(s->path, from));
            link = *entrance(s, c, from);
        }
    }
    return copies;
}

static void cut_off(failure_survey *s, int part, const ttg_message *message, bool rc,
                    int destination) {
    ttg_arena *arena = &s->failures->arena;
    ttg_failure *failure = &s->failures->items[part];
    int count = failure->cutoffs.count;
    if (count == 0 || failure->cutoffs.items[count - 1].message != message) {
        arena->failed |= !TTG_PUSH(failure->cutoffs, (ttg_cutoff){.message = message, .rc = rc});
        if (arena->failed)
            return;
    }
    ttg_cutoff *cutoff = &failure->cutoffs.items[failure->cutoffs.count - 1];
    arena->failed |=
        cutoff->destination_count == cutoff->capacity &&
        !ttg_grow(&cutoff->destinations, &cutoff->capacity, cutoff->capacity + 1, sizeof(int));
    if (!arena->failed)
        cutoff->destinations[cutoff->destination_count++] = destination;
}

static void survey_message(failure_survey *s, const ttg_message *message, bool rc) {
    bool exposed = false;
    for (int d = 0; d < message->destination_count; d++) {
        int copies = trace_paths(s, message, message->destinations[d]);
        for (int i = 0; i < s->path.count; i++)
            if (++s->crossed[s->path.items[i]] == copies) {
                cut_off(s, s->path.items[i], message, rc, message->destinations[d]);
                exposed = true;
            }
        for (int i = 0; i < s->path.count; i++)
            s->crossed[s->path.items[i]] = 0;
    }
    s->failures->exposed += exposed;
}

static void mark_copies(failure_survey *s, const ttg_analysis *analysis, int m, bool present) {
    const ttg_message *message = &analysis->instance->problem->messages[m];
    for (int c = 0; c < message->copies; c++)
        for (int h = 0; h < analysis->plan->placements.items[message->siblings[c]].hop_count; h++) {
            int link = ttg_plan_hops(analysis->plan, message->siblings[c])[h].link;
            *entrance(s, c, s->problem->links[link].to) = present ? link : -1;
        }
}

static void mark_route(failure_survey *s, const ttg_rc_route *route, bool present) {
    for (const ttg_rc_hop *hop = route->items; hop < route->items + route->count; hop++)
        *entrance(s, hop->copy, s->problem->links[hop->link].to) = present ? hop->link : -1;
}

static void survey_all(failure_survey *s, const ttg_analysis *analysis) {
    const ttg_problem *problem = s->problem;
    for (int l = 0; l < problem->link_count; l++) {
        int back = ttg_find_link(problem, problem->links[l].to, problem->links[l].from);
        s->cable[l] = problem->node_count + (back >= 0 && back < l ? back : l);
    }
    for (int i = 0; i < TTG_MAX_COPIES * problem->node_count; i++)
        s->entering[i] = -1;
    for (int m = 0; m < problem->message_count; m++) {
        mark_copies(s, analysis, m, true);
        survey_message(s, &problem->messages[m], false);
        mark_copies(s, analysis, m, false);
    }
    for (int m = 0; m < problem->rc_message_count; m++) {
        mark_route(s, &analysis->traffic.flows[m].route, true);
        survey_message(s, &problem->rc_messages[m], true);
        mark_route(s, &analysis->traffic.flows[m].route, false);
    }
}

static void keep_harmful(ttg_failures *failures, int parts) {
    int nodes = failures->problem->node_count;
    for (int part = 0; part < parts; part++) {
        ttg_failure failure = failures->items[part];
        failure.node = part < nodes ? part : -1;
        failure.link = part < nodes ? -1 : part - nodes;
        if (failure.cutoffs.count > 0)
            failures->items[failures->count++] = failure;
    }
}

ttg_failures *ttg_failures_create(const ttg_analysis *analysis) {
    const ttg_problem *problem = analysis->instance->stated;
    ttg_failures *failures = calloc(1, sizeof *failures);
    if (!failures)
        return NULL;
    int parts = problem->node_count + problem->link_count;
    ttg_arena *arena = &failures->arena;
    failures->problem = problem;
    failures->items = TTG_NEW(arena, ttg_failure, parts);
    failure_survey s = {.failures = failures,
                        .problem = problem,
                        .cable = TTG_NEW(arena, int, problem->link_count),
                        .entering = TTG_NEW(arena, int, TTG_MAX_COPIES * problem->node_count),
                        .crossed = TTG_NEW(arena, int, parts)};
    if (!arena->failed) {
        survey_all(&s, analysis);
        keep_harmful(failures, parts);
    }
    free(s.path.items);
    if (!arena->failed)
        return failures;
    ttg_failures_free(failures);
    return NULL;
}

ttg_status ttg_find_failures(const ttg_problem *problem, const ttg_schedule *schedule,
                             ttg_failures **failures, ttg_error **error) {
    ttg_analysis *analysis;
    ttg_status status = ttg_analyze(problem, schedule, &analysis, error);
    *failures = analysis ? ttg_failures_create(analysis) : NULL;
    if (analysis)
        status = *failures ? TTG_OK : ttg_out_of_memory(error);
    ttg_analysis_free(analysis);
    return status;
}

size_t ttg_failures_exposed_count(const ttg_failures *failures) {
    return (size_t)failures->exposed;
}

void ttg_failures_free(ttg_failures *failures) {
    if (!failures)
        return;
    for (ttg_failure *failure = failures->items; failure < failures->items + failures->count;
         failure++) {
        for (int i = 0; i < failure->cutoffs.count; i++)
            free(failure->cutoffs.items[i].destinations);
        free(failure->cutoffs.items);
    }
    ttg_arena_free(&failures->arena);
    free(failures);
}
