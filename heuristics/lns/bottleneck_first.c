#include "heuristics/lns/bottleneck_first.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "heuristics/lns/tuning.h"
#include "heuristics/lns/zones.h"
#include "heuristics/local_search/search.h"
#include "lcg/time_unit.h"

typedef struct {
    ttg_engine_setup setup;
    ttg_arena arena;
    ttg_random random;
    ttg_time unit;
    /* Work is the clock: now, at the last news, when ends were last found, and after the last
     * search. */
    int64_t now, news_at, met_at, searched_at;

    ttg_lcg *lcg;
    ttg_time horizon;
    ttg_time stubborn; /* the last horizon that gave neither a plan nor a bound in time, or 0 */
    ttg_time cap; /* just above the last promise, which is worth another try if it was not kept */
    int64_t chosen_at, solving; /* when the horizon was chosen; the solver's work since */
    int depth;
    ttg_lcg_ends ends;
    ttg_slot *slots;

    ttg_instance pinned; /* borrows all but its streams from the real instance */
    ttg_hop *pins;
    ttg_time promise; /* the makespan that those pins leave room for, or TTG_NEVER */
    void *search;     /* on that instance, while it has `allowance` */
    int64_t allowance;
} builder;

static void end_search(builder *b) {
    if (b->search)
        ttg_search_engine.destroy(b->search);
    b->search = NULL;
}

static void end_horizon(builder *b) {
    ttg_lcg_free(b->lcg);
    b->lcg = NULL;
}

static void destroy(void *state) {
    builder *b = state;
    end_search(b);
    end_horizon(b);
    free(b->ends.frames.items);
    ttg_arena_free(&b->arena);
    free(b);
}

static void *create(const ttg_engine_setup *setup) {
    int count = setup->instance->problem->message_count;
    builder *b = calloc(1, sizeof *b);
    if (!b)
        return NULL;
    *b = (builder){*setup,
                   .random = {setup->seed},
                   .unit = ttg_coarse_time_unit(setup->instance),
                   .depth = LEAST_END_DEPTH,
                   .cap = TTG_NEVER,
                   .promise = TTG_NEVER,
                   .pinned = *setup->instance};
    b->slots = TTG_NEW(&b->arena, ttg_slot, count);
    b->pins = TTG_NEW(&b->arena, ttg_hop, count);
    b->pinned.streams = TTG_NEW(&b->arena, ttg_stream, count);
    if (!b->arena.failed)
        return b;
    destroy(b);
    return NULL;
}

/* False where the original pins one of these frames already. */
static bool pin_slots(builder *b) {
    const ttg_problem *problem = b->pinned.problem;
    memcpy(b->pinned.streams, b->setup.instance->streams,
           (size_t)problem->message_count * sizeof(ttg_stream));
    for (int i = 0; i < b->ends.frames.count; i++) {
        int m = b->ends.frames.items[i].message;
        if (b->pinned.streams[m].pin_count > 0)
            return false;
        b->pins[i] = (ttg_hop){b->ends.link, b->slots[i].offset};
        b->pinned.streams[m].pins = &b->pins[i];
        b->pinned.streams[m].pin_count = 1;
        for (int c = 0; c < problem->messages[m].copies; c++) {
            ttg_stream *stream = &b->pinned.streams[problem->messages[m].siblings[c]];
            stream->pinned = true;
            stream->first_cycle = stream->last_cycle = b->slots[i].cycle;
        }
    }
    return true;
}

static int64_t allowance_for(const ttg_plan *best) {
    return COMPLETION_WORK + COMPLETION_WORK_PER_HOP * (int64_t)best->hops.count;
}

/* Given the ends, looks for a middle and pins it. TTG_NO where this bottleneck will never get one.
 */
static ttg_status fill_middle(builder *b, ttg_budget *budget) {
    ttg_status status = b->ends.frames.count < LEAST_BOTTLENECK_FRAMES ? TTG_NO : TTG_UNKNOWN;
    ttg_time spare = 0;
    for (int tries = 0; tries < ZONE_TRIES && status == TTG_UNKNOWN && !ttg_stopped(budget);
         tries++)
        status =
            ttg_fill_zones(&b->ends, tries < WHOLE_END_TRIES, &b->random, budget, b->slots, &spare);
    b->met_at = b->now;
    ttg_lcg_shake(b->lcg, ttg_random_next(&b->random));
    /* Deeper ends cost more, so they wait until these have had as much work as they took. */
    if (b->now - b->chosen_at >= 2 * b->solving)
        b->depth = b->depth < MOST_END_DEPTH ? b->depth + END_DEPTH_STEP : LEAST_END_DEPTH;
    if (status != TTG_OK)
        return status;
    b->promise = ttg_round_down(b->horizon, b->unit) - spare;
    return pin_slots(b) ? TTG_OK : TTG_NO;
}

static bool start_search(builder *b, const ttg_plan *best) {
    ttg_engine_setup setup = {&b->pinned, TTG_SCOPE_GLOBAL, ttg_random_next(&b->random),
                              .count = 1};
    b->allowance = allowance_for(best) / 2;
    return (b->search = ttg_search_engine.create(&setup));
}

static ttg_status continue_search(builder *b, const ttg_plan *best, ttg_budget *budget,
                                  ttg_finding *finding) {
    ttg_budget slice = {ttg_min(budget->work, b->allowance), budget->stop};
    int64_t granted = slice.work;
    ttg_finding found = {0};
    ttg_status status = ttg_search_engine.run(b->search, &(ttg_snapshot){.bound = b->promise},
                                              &slice, &found, NULL);
    budget->work -= granted - slice.work;
    b->allowance -= granted - slice.work + TTG_WORK_MS / 10;
    b->searched_at = b->now;
    if (found.plan)
        b->allowance =
            found.plan->makespan <= b->promise ? 0 : ttg_max(b->allowance, allowance_for(best) / 2);
    if (b->allowance <= 0 || found.retired || status != TTG_OK) {
        end_search(b);
        b->cap = b->promise + b->unit;
        b->promise = TTG_NEVER;
        b->depth += found.plan ? 0 : END_DEPTH_STEP;
    }
    ttg_plan_free(found.guide);
    if (found.plan && found.plan->makespan < best->makespan)
        finding->plan = found.plan;
    else
        ttg_plan_free(found.plan);
    return status != TTG_OK ? TTG_FAILURE : finding->plan ? TTG_OK : TTG_UNKNOWN;
}

static ttg_time longest_frame(const ttg_problem *problem, const ttg_plan *plan) {
    ttg_time longest = 0;
    for (int m = 0; m < problem->message_count; m++)
        longest = ttg_max(longest, ttg_duration(problem, m, ttg_plan_hops(plan, m)->link));
    return longest;
}

/* Bisects between the bound and the ceiling, above a horizon that has resisted. With room for a
 * whole frame more, no link would be a bottleneck. */
static bool choose_horizon(builder *b, const ttg_snapshot *snapshot, ttg_time ceiling,
                           ttg_budget *budget) {
    ttg_time floor = snapshot->bound, before = b->horizon;
    if (b->stubborn >= floor && b->stubborn < ceiling)
        floor = b->stubborn + 1;
    ttg_time rise = ttg_min(ceiling - floor, longest_frame(b->pinned.problem, snapshot->best)) / 2;
    b->horizon = ttg_min(ceiling, ttg_round_up(floor + rise + 1, b->unit)) - 1;
    b->chosen_at = b->now;
    b->solving = 0;
    if (b->lcg && b->horizon <= before) {
        ttg_lcg_aim(b->lcg, b->horizon, snapshot->best, budget);
        return true;
    }
    end_horizon(b);
    ttg_question question = {b->setup.instance, TTG_SCOPE_GLOBAL, snapshot->best,
                             .horizon = b->horizon};
    return (b->lcg = ttg_lcg_for_ends(&question, b->setup.certify, budget));
}

static ttg_status find_ends(builder *b, ttg_budget *budget, ttg_finding *finding) {
    int64_t before = budget->work;
    ttg_status status = ttg_lcg_run_ends(b->lcg, b->depth, budget, &finding->proof, &b->ends);
    b->solving += before - budget->work;
    if (status == TTG_OK) {
        status = fill_middle(b, budget);
        finding->retired = status == TTG_NO;
        return status == TTG_FAILURE ? status : TTG_UNKNOWN;
    }
    if (status == TTG_NO) {
        finding->bound = ttg_lcg_bound(b->lcg);
        end_horizon(b);
    } else if (status == TTG_UNKNOWN && ttg_lcg_is_stuck(b->lcg)) {
        finding->retired = b->stubborn == 0;
        b->stubborn = 0;
        end_horizon(b);
    }
    return status;
}

/* A search is dear, so the promise is first lowered for about as long as one takes. */
static ttg_status step(builder *b, const ttg_snapshot *snapshot, ttg_budget *budget,
                       ttg_finding *finding) {
    const ttg_plan *best = snapshot->best;
    if (!b->search && b->promise < best->makespan &&
        (b->promise <= snapshot->bound || b->now - b->searched_at > allowance_for(best)) &&
        !start_search(b, best))
        return TTG_FAILURE;
    if (b->search)
        return continue_search(b, best, budget, finding);

    bool late =
        b->lcg && b->now - b->chosen_at > HORIZON_SEARCHES * allowance_for(best) + b->chosen_at / 3;
    if (late) {
        b->stubborn = b->horizon;
        b->cap = TTG_NEVER;
        b->depth = LEAST_END_DEPTH;
    }
    ttg_time ceiling =
        ttg_min(ttg_min(best->makespan, b->promise), b->cap > snapshot->bound ? b->cap : TTG_NEVER);
    if ((!b->lcg || late || b->horizon >= ceiling || b->horizon < snapshot->bound) &&
        !choose_horizon(b, snapshot, ceiling, budget))
        return TTG_FAILURE;
    return find_ends(b, budget, finding);
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    builder *b = state;
    if (!snapshot->best || snapshot->bound >= snapshot->best->makespan)
        return TTG_OK;
    int64_t patience = ttg_max(BOTTLENECK_PATIENCE, (int64_t)(PATIENCE_PER_LIMIT * b->setup.limit));
    finding->retired =
        b->met_at > 2 * b->news_at + patience ||
        ttg_lcg_size(b->setup.instance, TTG_SCOPE_GLOBAL, NULL) > MAX_BOTTLENECK_HOPS;
    ttg_status status = TTG_UNKNOWN;
    while (status == TTG_UNKNOWN && !finding->retired && ttg_spend(budget, 1000)) {
        int64_t before = budget->work;
        status = step(b, snapshot, budget, finding);
        b->now += before - budget->work + 1000;
    }
    b->news_at = status == TTG_UNKNOWN ? b->news_at : b->now;
    return status == TTG_FAILURE ? ttg_out_of_memory(error) : TTG_OK;
}

const ttg_engine ttg_bottleneck_first_engine = {"bottleneck first", create, run, destroy};
