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
    ttg_lcg *lcg;
    ttg_lcg_ends ends;
    ttg_time horizon;
    ttg_time stubborn; /* the last horizon that was neither met nor refuted in time, or 0 */
    int depth;
    int64_t started, solving; /* when this horizon was chosen; the work on its ends */
    int64_t work, patience,
        news_at; /* spent in all; when the horizon is given up; at the last news */
    ttg_slot *slots;
    ttg_instance pinned; /* borrows all but its streams from the real instance */
    ttg_hop *pins;
    void *search; /* on that instance, while it has `allowance` */
    int64_t allowance;
} builder;

static void end_search(builder *b) {
    if (b->search)
        ttg_search_engine.destroy(b->search);
    b->search = NULL;
}

static void end_horizon(builder *b) {
    end_search(b);
    ttg_lcg_free(b->lcg);
    b->lcg = NULL;
}

static void destroy(void *state) {
    builder *b = state;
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
    *b = (builder){*setup, .random = {setup->seed}, .depth = LEAST_END_DEPTH,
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

/* Given the ends, looks for a middle, and starts a search round them. */
static ttg_status fill_middle(builder *b, const ttg_plan *best, ttg_budget *budget) {
    ttg_status status = TTG_UNKNOWN;
    ttg_time spare;
    for (int tries = 0; tries < ZONE_TRIES && status == TTG_UNKNOWN && !ttg_stopped(budget);
         tries++)
        status = ttg_fill_zones(&b->ends, &b->random, budget, b->slots, &spare);
    ttg_lcg_shake(b->lcg, ttg_random_next(&b->random));
    if (b->work - b->started >=
        2 * b->solving) /* deeper ends cost more, so they wait until these have had as much */
        b->depth = b->depth < MOST_END_DEPTH ? b->depth + END_DEPTH_STEP : LEAST_END_DEPTH;
    if (status != TTG_OK || !pin_slots(b))
        return status == TTG_FAILURE ? status : TTG_UNKNOWN;
    ttg_engine_setup setup = {&b->pinned, TTG_SCOPE_GLOBAL, ttg_random_next(&b->random),
                              .count = 1};
    b->allowance = allowance_for(best);
    return (b->search = ttg_search_engine.create(&setup)) ? TTG_UNKNOWN : TTG_FAILURE;
}

static ttg_status complete(builder *b, const ttg_plan *best, ttg_budget *budget,
                           ttg_finding *finding) {
    ttg_budget slice = {ttg_min(budget->work, b->allowance), budget->stop};
    int64_t granted = slice.work;
    ttg_finding found = {0};
    ttg_status status = ttg_search_engine.run(b->search, &(ttg_snapshot){.bound = b->horizon},
                                              &slice, &found, NULL);
    budget->work -= granted - slice.work;
    b->allowance -= granted - slice.work + TTG_WORK_MS / 10;
    if (found.plan)
        b->allowance = ttg_max(b->allowance, allowance_for(best) / 2);
    if (b->allowance <= 0 || found.retired || status != TTG_OK)
        end_search(b);
    ttg_plan_free(found.guide);
    if (found.plan && found.plan->makespan < best->makespan)
        finding->plan = found.plan;
    else
        ttg_plan_free(found.plan);
    return status != TTG_OK ? TTG_FAILURE : finding->plan ? TTG_OK : TTG_UNKNOWN;
}

/* Bisects between the bound and the makespan, above a horizon that has resisted. */
static void choose_horizon(builder *b, const ttg_snapshot *snapshot, ttg_budget *budget) {
    ttg_time ceiling = snapshot->best->makespan, floor = snapshot->bound;
    if (b->stubborn >= floor && b->stubborn < ceiling - 1)
        floor = b->stubborn + 1;
    ttg_time unit = ttg_coarse_time_unit(b->setup.instance), before = b->horizon;
    b->horizon = ttg_min(ceiling, ttg_round_up(floor + (ceiling - floor) / 2 + 1, unit)) - 1;
    b->depth = LEAST_END_DEPTH;
    b->started = b->work;
    b->solving = 0;
    b->patience = b->work + HORIZON_WORK + b->work / 3;
    end_search(b);
    if (b->lcg && b->horizon <= before)
        ttg_lcg_aim(b->lcg, b->horizon, snapshot->best, budget);
    else {
        end_horizon(b);
        ttg_question question = {b->setup.instance, TTG_SCOPE_GLOBAL, snapshot->best,
                                 .horizon = b->horizon};
        b->lcg = ttg_lcg_for_ends(&question, b->setup.certify, budget);
    }
}

static ttg_status step(builder *b, const ttg_snapshot *snapshot, ttg_budget *budget,
                       ttg_finding *finding) {
    bool late = b->lcg && !b->search && b->work > b->patience;
    b->stubborn = late ? b->horizon : b->stubborn;
    if (!b->lcg || late || b->horizon >= snapshot->best->makespan || b->horizon < snapshot->bound)
        choose_horizon(b, snapshot, budget);
    if (!b->lcg)
        return TTG_FAILURE;
    if (b->search)
        return complete(b, snapshot->best, budget, finding);
    int64_t before = budget->work;
    ttg_status status = ttg_lcg_run_ends(b->lcg, b->depth, budget, &finding->proof, &b->ends);
    b->solving += before - budget->work;
    if (status == TTG_NO) {
        finding->bound = ttg_lcg_bound(b->lcg);
        end_horizon(b);
    }
    finding->retired = status == TTG_OK ? b->ends.frames.count < LEAST_BOTTLENECK_FRAMES
                                        : b->lcg && ttg_lcg_is_stuck(b->lcg);
    return status == TTG_OK ? fill_middle(b, snapshot->best, budget) : status;
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    builder *b = state;
    if (!snapshot->best || snapshot->bound >= snapshot->best->makespan)
        return TTG_OK;
    finding->retired =
        b->work > 2 * b->news_at + BOTTLENECK_PATIENCE ||
        ttg_lcg_size(b->setup.instance, TTG_SCOPE_GLOBAL, NULL) > MAX_BOTTLENECK_HOPS;
    ttg_status status = TTG_UNKNOWN;
    while (status == TTG_UNKNOWN && !finding->retired && ttg_spend(budget, 1000)) {
        int64_t before = budget->work;
        status = step(b, snapshot, budget, finding);
        b->work += before - budget->work;
    }
    b->news_at = status == TTG_UNKNOWN ? b->news_at : b->work;
    return status == TTG_FAILURE ? ttg_out_of_memory(error) : TTG_OK;
}

const ttg_engine ttg_bottleneck_first_engine = {"bottleneck first", create, run, destroy};
