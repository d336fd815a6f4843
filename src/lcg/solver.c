#include "lcg/solver.h"

#include <stdlib.h>

#include "lcg/analyze.h"
#include "lcg/build.h"
#include "lcg/ends.h"
#include "lcg/facts.h"
#include "lcg/freeze.h"
#include "lcg/hint.h"
#include "lcg/proof_log.h"
#include "lcg/propagate.h"
#include "lcg/root.h"
#include "lcg/time_unit.h"

typedef struct {
    bool record, ends_only, classic;
    const bool *relaxed;
    const ttg_lcg_cube *cube;
} variant;

static ttg_lcg *create(const ttg_question *question, variant v, ttg_budget *budget) {
    ttg_lcg *lcg = calloc(1, sizeof *lcg);
    if (!lcg)
        return NULL;
    *lcg =
        (ttg_lcg){.instance = question->instance,
                  .problem = question->instance->problem,
                  .scope = question->scope,

                  .tick = (v.ends_only ? ttg_coarse_time_unit : ttg_time_unit)(question->instance),
                  .ends_only = v.ends_only,
                  .classic = v.classic,
                  .horizon = ttg_min(question->horizon, TTG_NEVER / 2),
                  .relaxed = v.relaxed,
                  .in_cube = v.cube != NULL,
                  .budget = budget,
                  .pivots = !v.relaxed,
                  .bump = 1,

                  .next_reduce = REDUCE_INTERVAL,
                  .log = v.record ? ttg_log_create() : NULL};

    lcg->tick = v.classic ? lcg->problem->tick : lcg->tick;
    ttg_subscribe(lcg);
    if (succeeded(lcg, lcg->log || !v.record) && !lcg->failed)
        ttg_build(lcg, question->basis);
    if (!lcg->failed && !lcg->refuted && question->basis)
        ttg_take_hint(lcg, question->basis);
    if (v.cube && can_go_on(lcg)) {
        lcg->symmetries = v.cube->symmetries;
        ttg_recover(lcg, ttg_assume_cube(lcg, v.cube));
    }
    ttg_settle_root(lcg, question);
    if (!lcg->failed)
        return lcg;
    ttg_lcg_free(lcg);
    return NULL;
}

ttg_lcg *ttg_lcg_create(const ttg_question *question, bool record, ttg_budget *budget) {
    return create(question, (variant){.record = record}, budget);
}

ttg_lcg *ttg_lcg_classic(const ttg_question *question, ttg_budget *budget) {
    bool classic = !ttg_problem_has_new_rules(question->instance->stated);
    return create(question, (variant){.record = true, .classic = classic}, budget);
}

ttg_lcg *ttg_lcg_in_cube(const ttg_question *question, const ttg_lcg_cube *cube, bool record,
                         ttg_budget *budget) {
    return create(question, (variant){.record = record, .cube = cube}, budget);
}

ttg_lcg *ttg_lcg_for_ends(const ttg_question *question, bool record, ttg_budget *budget) {
    return create(question, (variant){.record = record, .ends_only = true}, budget);
}

ttg_lcg *ttg_lcg_within(const ttg_question *question, const bool *relaxed, uint64_t shake,
                        ttg_budget *budget) {
    ttg_lcg *lcg = create(question, (variant){.relaxed = relaxed}, budget);
    if (lcg && shake && !lcg->refuted) {
        lcg->random.state = shake;
        ttg_shake_hint(lcg);
    }
    return lcg;
}

void ttg_lcg_free(ttg_lcg *lcg) {
    if (!lcg)
        return;
    for (int i = 0; i < lcg->nogoods.count; i++)
        free(lcg->nogoods.items[i]);
    for (int i = 0; i < lcg->views.count; i++)
        free(lcg->views.items[i].watches.items);
    for (int i = 0; i < lcg->hops.count; i++)
        free(lcg->hops.items[i].pairs.items);
    for (int i = 0; i < lcg->meetings.count; i++)
        free(lcg->meetings.items[i].pairs.items);
    for (int m = 0; lcg->messages && m < lcg->problem->message_count; m++)
        free(lcg->messages[m].meetings.items);
    void *arrays[] = {lcg->hops.items,      lcg->adjacent.items,  lcg->pairs.items,
                      lcg->meetings.items,  lcg->variables.items, lcg->views.items,
                      lcg->trail.items,     lcg->levels.items,    lcg->reasons.items,
                      lcg->arguments.items, lcg->nogoods.items,   lcg->stale_links.items,
                      lcg->marked.items,    lcg->scratch.items,   lcg->learned.items,
                      lcg->heap.items,      lcg->parked.items,    lcg->new_pairs.items};
    for (int i = 0; i < TTG_COUNT(arrays); i++)
        free(arrays[i]);
    ttg_peak_finder_free(lcg->peak_finder);
    ttg_log_free(lcg->log);
    ttg_arena_free(&lcg->arena);
    free(lcg);
}

static bool lower_horizon(ttg_lcg *lcg) {
    for (int m = 0; m < lcg->problem->message_count; m++)
        if (!ttg_notify(lcg, ON_HORIZON, m))
            return false;
    return true;
}

void ttg_lcg_aim(ttg_lcg *lcg, ttg_time horizon, const ttg_plan *hint, ttg_budget *budget) {
    if (lcg->refuted || lcg->failed)
        return;
    lcg->budget = budget;
    lcg->stuck = false;
    lcg->horizon = ttg_min(lcg->horizon, horizon);
    ttg_backtrack(lcg, 0);
    if (hint)
        ttg_take_hint(lcg, hint);
    if (ttg_recover(lcg, lower_horizon(lcg)) && lcg->link_order && !lcg->ends_only && !lcg->relaxed)
        ttg_find_bottlenecks(lcg);
}

const ttg_lcg_statistics *ttg_lcg_statistics_of(const ttg_lcg *lcg) {
    return &lcg->statistics;
}

ttg_time ttg_lcg_bound(const ttg_lcg *lcg) {
    bool rounds = is_on_grid(lcg) && lcg->horizon < lcg->instance->integration_cycle;
    return ttg_round_up(lcg->horizon + 1, rounds ? lcg->tick : 1);
}

void ttg_lcg_shake(ttg_lcg *lcg, uint64_t seed) {
    ttg_backtrack(lcg, 0);
    lcg->random.state = seed;
    for (variable *v = lcg->variables.items; v < lcg->variables.items + lcg->variables.count; v++)
        if (v->kind == VAR_PRECEDES)
            v->phase = ttg_random_below(&lcg->random, 2);
}

void ttg_lcg_diversify(ttg_lcg *lcg, int index) {
    lcg->pivots = index % 2 == 0;
    lcg->random.state = (uint64_t)index;
    for (int var = 0; index >= 2 && var < lcg->variables.count; var++)
        if (lcg->variables.items[var].position < 0)
            lcg->variables.items[var].activity = ttg_random_unit(&lcg->random) * COLD_ACTIVITY;
}
