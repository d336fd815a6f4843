/* A later increment finds every frame pinned, and can rarely use the holes between them. So among
 * the plans with one makespan, the best is the one whose busy links fall silent soonest. */
#include <math.h>

#include "heuristics/local_search/anneal.h"
#include "heuristics/local_search/search.h"
#include "model/verify.h"

typedef struct {
    ttg_solution solution;
    ttg_router router;
    ttg_loads loads;
    ttg_timetable table;
    ttg_annealer annealer;
} polisher;

static bool prepare(polisher *self, const ttg_plan *plan) {
    self->solution.scope = TTG_SCOPE_FIXED_ROUTES_AND_CYCLES;
    return ttg_solution_adopt(&self->solution, plan) &&
           ttg_router_init(&self->router, &self->solution) &&
           ttg_loads_init(&self->loads, &self->router) &&
           ttg_timetable_init(&self->table, &self->solution) &&
           ttg_annealer_init(&self->annealer, &self->loads, &self->table) &&
           ttg_anneal_start(&self->annealer);
}

/* A link that is busy now is the likeliest bottleneck of the future. */
static const double *weigh_links(ttg_loads *loads) {
    int count = loads->solution->problem->link_count;
    double *weights = TTG_NEW(&loads->solution->arena, double, count);
    for (int link = 0; weights && link < count; link++) {
        double load = 0;
        for (int slot = 0; slot < loads->slot_count; slot++)
            load += loads->load[link * loads->slot_count + slot] / loads->slot_count;
        weights[link] =
            TTG_IDLE_WEIGHT + TTG_BUSY_WEIGHT * pow(load / loads->peak, TTG_WEIGHT_POWER);
    }
    return weights;
}

static int count_unpinned(const ttg_solution *solution) {
    int count = 0;
    for (int m = 0; m < solution->count; m++) {
        bool movable = false;
        TTG_FOR_SENDS (send, &solution->routes[m])
            movable |= !ttg_send_pinned(send);
        count += movable;
    }
    return count;
}

static bool pack(polisher *self, ttg_time makespan) {
    ttg_annealer *annealer = &self->annealer;
    annealer->link_weights = weigh_links(&self->loads);
    if (!annealer->link_weights || !ttg_anneal_aim(annealer, makespan))
        return false;
    int64_t steps = (int64_t)TTG_POLISH_STEPS * count_unpinned(&self->solution);
    ttg_budget *budget = self->solution.budget;
    double heat = TTG_POLISH_HEAT * ttg_solution_mean_frame(&self->solution),
           granted = (double)budget->work;
    for (int64_t i = 0; i < steps && ttg_spend(budget, 100); i++) {
        double left = fmin(1 - (double)i / (double)steps, (double)budget->work / granted);
        ttg_anneal_step(annealer, heat * left);
    }
    return !self->solution.arena.failed && ttg_anneal_aim(annealer, makespan);
}

ttg_status ttg_polish(const ttg_instance *instance, const ttg_plan *plan, ttg_budget *budget,
                      ttg_plan **polished) {
    polisher self;
    bool ready = ttg_solution_init(&self.solution, instance, 0);
    self.solution.budget = budget;
    ready = ready && prepare(&self, plan) && pack(&self, plan->makespan);
    *polished = ready ? ttg_solution_to_plan(&self.solution) : NULL;
    ttg_arena_free(&self.solution.arena);
    /* Merged classes can make frames seem to meet, and so push them later. */
    if (*polished && (*polished)->makespan <= plan->makespan &&
        ttg_verify_plan(instance, *polished, NULL) == TTG_OK)
        return TTG_OK;
    ttg_plan_free(*polished);
    *polished = ttg_plan_copy(plan);
    return *polished ? TTG_OK : TTG_FAILURE;
}
