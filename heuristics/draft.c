#include "heuristics/draft.h"

bool ttg_draft_init(ttg_draft *draft, const ttg_instance *instance, uint64_t seed) {
    const ttg_problem *problem = instance->problem;
    *draft = (ttg_draft){.instance = instance, .problem = problem, .random = {seed}};
    draft->trips = TTG_NEW(&draft->arena, ttg_trip, problem->message_count);
    draft->entry = TTG_NEW(&draft->arena, int, problem->node_count);
    draft->leg_at = TTG_NEW(&draft->arena, int, problem->node_count);
    draft->links = TTG_NEW(&draft->arena, int, problem->node_count);
    draft->hops = TTG_NEW(&draft->arena, ttg_hop, problem->node_count);
    for (int m = 0; m < problem->message_count; m++)
        draft->latent |= problem->messages[m].max_latency < instance->integration_cycle;
    return ttg_lanes_init(&draft->lanes, instance, &draft->arena) && !draft->arena.failed;
}

bool ttg_draft_adopt(ttg_draft *draft, const ttg_plan *plan) {
    for (int m = 0; m < draft->problem->message_count; m++) {
        const ttg_placement *placement = &plan->placements.items[m];
        const ttg_hop *hops = ttg_plan_hops(plan, m);
        ttg_trip *trip = &draft->trips[m];
        for (int i = 0; i < placement->hop_count; i++)
            draft->links[i] = hops[i].link;
        if (!ttg_trip_lay(draft, trip, m, draft->links, placement->hop_count) ||
            !ttg_draft_charge(draft, 40 * trip->count))
            return false;
        ttg_trip_set_cycle(draft, trip, placement->cycle);
        for (int i = 0; i < trip->count; i++)
            trip->legs[draft->leg_at[draft->problem->links[hops[i].link].to]].offset =
                hops[i].offset;
    }
    return true;
}

bool ttg_draft_fits(const ttg_draft *draft) {
    for (int m = 0; m < draft->problem->message_count; m++)
        if (!ttg_trip_set_cycle(draft, &draft->trips[m], draft->trips[m].cycle))
            return false;
    return true;
}

ttg_plan *ttg_draft_to_plan(const ttg_draft *draft) {
    ttg_plan *plan = ttg_plan_create();
    for (int m = 0; plan && m < draft->problem->message_count; m++) {
        const ttg_trip *trip = &draft->trips[m];
        for (int i = 0; i < trip->count; i++)
            draft->hops[i] = (ttg_hop){trip->legs[i].link, trip->legs[i].offset};
        ttg_draft_charge(draft, 30 * trip->count);
        if (!ttg_plan_add(plan, draft->problem, trip->cycle, draft->hops, trip->count)) {
            ttg_plan_free(plan);
            return NULL;
        }
    }
    return plan;
}

ttg_time ttg_draft_makespan(const ttg_draft *draft) {
    ttg_time makespan = 0;
    for (int m = 0; m < draft->problem->message_count; m++)
        for (int i = 0; i < draft->trips[m].count; i++)
            makespan =
                ttg_max(makespan, draft->trips[m].legs[i].offset + draft->trips[m].legs[i].tail);
    return makespan;
}

int ttg_draft_leg_count(const ttg_draft *draft) {
    int count = 0;
    for (int m = 0; m < draft->problem->message_count; m++)
        count += draft->trips[m].count;
    return count;
}

double ttg_draft_mean_frame(const ttg_draft *draft) {
    double mean = 0;
    for (int m = 0; m < draft->problem->message_count; m++)
        mean += (double)draft->trips[m].legs[0].busy / draft->problem->message_count;
    return mean;
}

ttg_status ttg_draft_setback(const ttg_draft *draft) {
    return draft->arena.failed ? TTG_FAILURE : TTG_UNKNOWN;
}

int ttg_draft_cycles(ttg_draft *draft, const ttg_trip *trip, int most, int64_t *cycles) {
    const ttg_stream *stream = &draft->instance->streams[trip->message];
    int64_t range = stream->last_cycle - stream->first_cycle + 1;
    int count = draft->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES ? 1 : (int)ttg_min(range, most);
    cycles[0] = trip->cycle;
    for (int i = 1; i < count; i++) {
        int64_t step = count == range ? i : ttg_random_between(&draft->random, 1, range - 1);
        cycles[i] = stream->first_cycle + (trip->cycle - stream->first_cycle + step) % range;
    }
    return (int)ttg_max(count, 1);
}
