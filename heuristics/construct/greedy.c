#include "heuristics/construct/greedy.h"

#include "heuristics/construct/balance.h"

enum { SWEEPS = 4 };

static bool keep_routes(ttg_draft *draft, const ttg_plan *routes) {
    draft->scope = TTG_SCOPE_FIXED_ROUTES;
    if (!ttg_draft_adopt(draft, routes))
        return false;
    for (int m = 0; m < draft->problem->message_count; m++) {
        const ttg_stream *stream = &draft->instance->streams[m];
        if (stream->first_cycle > stream->last_cycle ||
            !ttg_trip_find_cycle(
                draft, &draft->trips[m],
                ttg_random_between(&draft->random, stream->first_cycle, stream->last_cycle)))
            return false;
    }
    return true;
}

static ttg_status choose(const ttg_instance *instance, const ttg_plan *routes, int sweeps,
                         ttg_budget *budget, ttg_plan **plan) {
    ttg_draft draft;
    ttg_router router;
    ttg_loads loads;
    bool ready = ttg_draft_init(&draft, instance, 0);
    draft.budget = budget;
    ready = ready && ttg_router_init(&router, &draft) && ttg_loads_init(&loads, &router) &&
            (routes ? keep_routes(&draft, routes) : ttg_router_start(&router)) &&
            ttg_balance(&(ttg_balancer){.loads = &loads}, sweeps);
    *plan = ready ? ttg_draft_to_plan(&draft) : NULL;
    ttg_status status = *plan ? TTG_OK : ready ? TTG_FAILURE : ttg_draft_setback(&draft);
    ttg_arena_free(&draft.arena);
    return status;
}

ttg_status ttg_greedy_routes(const ttg_instance *instance, ttg_budget *budget, ttg_plan **plan) {
    return choose(instance, NULL, SWEEPS, budget, plan);
}

ttg_status ttg_shortest_routes(const ttg_instance *instance, ttg_budget *budget, ttg_plan **plan) {
    return choose(instance, NULL, 0, budget, plan);
}

ttg_status ttg_greedy_cycles(const ttg_instance *instance, const ttg_plan *routes,
                             ttg_budget *budget, ttg_plan **plan) {
    return choose(instance, routes, SWEEPS, budget, plan);
}
