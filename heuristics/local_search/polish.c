#include "heuristics/local_search/polish.h"

#include <math.h>

#include "heuristics/local_search/anneal.h"
#include "heuristics/local_search/waits.h"
#include "model/verify.h"

typedef struct {
    ttg_solution solution;
    ttg_router router;
    ttg_loads loads;
    ttg_timetable table;
    ttg_annealer annealer;
    ttg_route direct;
} polisher;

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

static bool prepare(polisher *self, const ttg_plan *plan) {
    ttg_annealer *annealer = &self->annealer;
    if (!ttg_solution_adopt(&self->solution, plan) ||
        !ttg_router_init(&self->router, &self->solution) ||
        !ttg_loads_init(&self->loads, &self->router) ||
        !ttg_timetable_init(&self->table, &self->solution) ||
        !ttg_annealer_init(annealer, &self->loads, &self->table) || !ttg_anneal_start(annealer))
        return false;
    annealer->link_weights = weigh_links(&self->loads);
    return annealer->link_weights && ttg_anneal_aim(annealer, plan->makespan);
}

/* The sum of the arrivals, were the message alone. */
static ttg_time total_transit(const ttg_problem *problem, const ttg_route *route) {
    ttg_time sum = 0;
    for (const ttg_timed_hop *hop = route->hops; hop < route->hops + route->count; hop++)
        if (!problem->nodes[problem->links[hop->link].to].is_switch)
            sum += hop->earliest + hop->transit;
    return sum;
}

/* Lays `direct`; true where it has fewer hops than the route, or as many and arrives sooner. */
static bool takes_detour(polisher *self, const ttg_route *route) {
    const ttg_problem *problem = self->solution.problem;
    ttg_route *direct = &self->direct;
    if (problem->messages[route->message].route_length > 0 ||
        !ttg_router_lay_quick(&self->router, direct, route->message, 0) ||
        !ttg_route_set_cycle(&self->solution.context, direct, route->cycle))
        return false;
    return direct->count != route->count
               ? direct->count < route->count
               : total_transit(problem, direct) < total_transit(problem, route);
}

/* Takes at most half of the budget. */
static void straighten(polisher *self) {
    ttg_solution *solution = &self->solution;
    int64_t reserve = solution->budget->work / 2;
    solution->scope = TTG_SCOPE_FIXED_ROUTES;
    bool detours = self->router.meshed;
    for (int round = 0; detours && round < TTG_STRAIGHTEN_ROUNDS; round++) {
        detours = false;
        for (int m = 0; m < solution->count; m++) {
            if (!ttg_spend(solution->budget, 100) || solution->budget->work < reserve ||
                solution->arena.failed)
                return;
            detours |= takes_detour(self, &solution->routes[m]) &&
                       !ttg_anneal_reroute(&self->annealer, &self->direct);
        }
    }
}

static bool silence_links(polisher *self) {
    ttg_solution *solution = &self->solution;
    ttg_budget *budget = solution->budget;
    solution->scope = TTG_SCOPE_FIXED_ROUTES_AND_CYCLES;
    int64_t steps = (int64_t)TTG_POLISH_STEPS * count_unpinned(solution);
    double heat = TTG_POLISH_HEAT * ttg_solution_mean_frame(solution),
           granted = (double)budget->work;
    double left = 1;
    for (int64_t i = 0; i < steps && left > TTG_WAIT_SHARE && ttg_spend(budget, 100); i++) {
        left = fmin(1 - (double)i / (double)steps, (double)budget->work / granted);
        ttg_anneal_step(&self->annealer, heat * left);
    }
    return !solution->arena.failed &&
           ttg_anneal_aim(&self->annealer, self->annealer.sequence.target);
}

/* A busy link keeps the time at which it falls silent. */
static bool remove_waits(polisher *self) {
    ttg_sequence *sequence = &self->annealer.sequence;
    int count = self->solution.problem->link_count;
    ttg_time *ends = TTG_NEW(&self->solution.arena, ttg_time, count);
    if (!ends)
        return false;
    for (int link = 0; link < count; link++)
        ends[link] = self->annealer.link_weights[link] > 2 * TTG_IDLE_WEIGHT
                         ? ttg_sequence_link_end(sequence, link)
                         : TTG_NEVER;

    ttg_remove_waits(sequence, ends);
    return true;
}

ttg_status ttg_polish(const ttg_instance *instance, const ttg_plan *plan, bool reroute,
                      ttg_budget *budget, ttg_plan **polished) {
    polisher self = {0};
    bool ready = ttg_solution_init(&self.solution, instance, 0);
    self.solution.budget = budget;
    ready = ready && prepare(&self, plan);
    if (ready && reroute)
        straighten(&self);
    ready = ready && silence_links(&self) && remove_waits(&self);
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
