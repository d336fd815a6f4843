#include "heuristics/lns/neighbourhood.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/random.h"
#include "heuristics/lns/tuning.h"
#include "lcg/solver.h"

/* Which messages are relaxed: any; those near one time; those near the start or the end; those on
 * a busy link. */
typedef enum { ANY, AROUND, AT_ENDS, ON_LINK, SHAPES } shape;

typedef struct {
    double distance;
    int message;
} candidate;

typedef struct {
    ttg_engine_setup setup;
    ttg_arena arena;
    ttg_random random;
    ttg_plan *plan; /* as short as the best, but free to drift from it */
    bool *relaxed;
    candidate *candidates;
    double *loads;
    double sizes[SHAPES][2]; /* how many messages, to shorten the plan and to drift */
} explorer;

static void destroy(void *state) {
    explorer *e = state;
    ttg_plan_free(e->plan);
    ttg_arena_free(&e->arena);
    free(e);
}

static void *create(const ttg_engine_setup *setup) {
    const ttg_problem *problem = setup->instance->problem;
    explorer *e = calloc(1, sizeof *e);
    if (!e)
        return NULL;
    e->setup = *setup;
    e->random.state = setup->seed * 1000 + (uint64_t)setup->index;
    e->relaxed = TTG_NEW(&e->arena, bool, problem->message_count);
    e->candidates = TTG_NEW(&e->arena, candidate, problem->message_count);
    e->loads = TTG_NEW(&e->arena, double, problem->link_count);
    for (int s = 0; s < SHAPES; s++)
        e->sizes[s][0] = e->sizes[s][1] = FIRST_RELAXED;
    if (!e->arena.failed)
        return e;
    destroy(e);
    return NULL;
}

static int pick_busy_link(explorer *e) {
    const ttg_instance *instance = e->setup.instance;
    int busiest = 0;
    for (int l = 0; l < instance->problem->link_count; l++)
        e->loads[l] = 0;
    for (int m = 0; m < instance->problem->message_count; m++)
        for (int i = 0; i < e->plan->placements.items[m].hop_count; i++) {
            int link = ttg_plan_hops(e->plan, m)[i].link;
            e->loads[link] += (double)ttg_duration(instance->problem, m, link) /
                              (double)instance->streams[m].period;
        }
    for (int l = 0; l < instance->problem->link_count; l++) {
        e->loads[l] *= 1 + BUSY_NOISE * ttg_random_unit(&e->random);
        busiest = e->loads[l] > e->loads[busiest] ? l : busiest;
    }
    return busiest;
}

/* How far the message is from the neighbourhood's centre, with times as parts of the makespan. */
static double distance_of(explorer *e, int m, shape kind, double centre, int link) {
    const ttg_hop *hops = ttg_plan_hops(e->plan, m);
    const ttg_hop *last = hops + e->plan->placements.items[m].hop_count - 1;
    double start = (double)hops->offset / (double)e->plan->makespan;
    double end = (double)(last->offset + ttg_duration(e->setup.instance->problem, m, last->link)) /
                 (double)e->plan->makespan;
    double noise = ttg_random_unit(&e->random);
    double aside = ttg_plan_find(e->plan, m, link) ? 0 : 1;
    switch (kind) {
    case AROUND: {
        const ttg_hop *at = aside > 0 ? hops + (last - hops) / 2 : ttg_plan_find(e->plan, m, link);
        double gap = (double)at->offset / (double)e->plan->makespan - centre;
        return (gap < 0 ? -gap : gap) + TIME_NOISE * noise + AROUND_ASIDE * aside;
    }
    case AT_ENDS:
        return (start * centre < (1 - end) * (1 - centre) ? start * centre
                                                          : (1 - end) * (1 - centre)) +
               TIME_NOISE * noise + ENDS_ASIDE * aside;
    case ON_LINK:
        return noise + LINK_ASIDE * aside;
    default:
        return noise;
    }
}

static int by_distance(const void *left, const void *right) {
    const candidate *a = left, *b = right;
    return a->distance != b->distance ? (a->distance > b->distance) - (a->distance < b->distance)
                                      : a->message - b->message;
}

static void relax(explorer *e, shape kind, double size) {
    int count = e->setup.instance->problem->message_count, link = pick_busy_link(e);
    double centre = ttg_random_unit(&e->random);
    for (int m = 0; m < count; m++)
        e->candidates[m] = (candidate){distance_of(e, m, kind, centre, link), m};
    qsort(e->candidates, (size_t)count, sizeof *e->candidates, by_distance);
    for (int i = 0; i < count; i++)
        e->relaxed[e->candidates[i].message] = i < size;
    /* A message cannot change its cycle without its other copies. */
    for (int i = 0; i < count && i < size; i++) {
        const ttg_message *message =
            &e->setup.instance->problem->messages[e->candidates[i].message];
        for (int c = 0; c < message->copies; c++)
            e->relaxed[message->siblings[c]] = true;
    }
}

/* Looks for a shorter plan, or drifts to another one that is as short. */
static ttg_status explore(explorer *e, ttg_budget *budget) {
    shape kind = (shape)ttg_random_below(&e->random, SHAPES);
    bool drift = ttg_random_below(&e->random, 100) < DRIFT_PERCENT;
    double *size = &e->sizes[kind][drift];
    relax(e, kind, *size);
    int64_t granted =
        NEIGHBOURHOOD_WORK + NEIGHBOURHOOD_WORK_PER_HOP * (int64_t)e->plan->hops.count;
    ttg_budget share = {granted, budget->stop};
    ttg_question question = {e->setup.instance,          e->setup.scope, e->plan,
                             e->plan->makespan - !drift, NULL,           0};
    ttg_lcg *lcg =
        ttg_lcg_within(&question, e->relaxed, drift ? ttg_random_next(&e->random) : 0, &share);
    ttg_plan *found = NULL;
    ttg_status status = lcg ? ttg_lcg_run(lcg, &share, NULL, &found) : TTG_FAILURE;
    /* The size settles where most neighbourhoods are decided in time. */
    if (status == TTG_UNKNOWN)
        *size = *size > LEAST_RELAXED ? *size * (drift ? DRIFT_SHRINK : RELAXED_SHRINK) : *size;
    else if (*size < e->setup.instance->problem->message_count)
        *size *= RELAXED_GROWTH;
    while (status == TTG_OK) {
        ttg_plan_free(e->plan);
        e->plan = found;
        share.work += granted / 2;
        budget->work -= granted / 2;
        ttg_lcg_aim(lcg, e->plan->makespan - 1, e->plan, &share);
        status = drift ? TTG_UNKNOWN : ttg_lcg_run(lcg, &share, NULL, &found);
    }
    ttg_lcg_free(lcg);
    budget->work -= granted - share.work;
    return status;
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    explorer *e = state;
    const ttg_plan *best = snapshot->best;
    finding->retired = best && (best->hops.count > MAX_PLAN_HOPS || best->hops.count == 0);
    if (!best || finding->retired)
        return TTG_OK;
    if (!e->plan || e->plan->makespan > best->makespan ||
        !ttg_plans_agree(e->plan, best, e->setup.scope)) {
        ttg_plan_free(e->plan);
        if (!(e->plan = ttg_plan_copy(best)))
            return ttg_out_of_memory(error);
    }
    while (e->plan->makespan >= best->makespan && ttg_spend(budget, 20000))
        if (explore(e, budget) == TTG_FAILURE)
            return ttg_out_of_memory(error);
    if (e->plan->makespan < best->makespan && !(finding->plan = ttg_plan_copy(e->plan)))
        return ttg_out_of_memory(error);
    return TTG_OK;
}

const ttg_engine ttg_neighbourhood_engine = {"neighbourhoods", create, run, destroy};
