/* With routes, cycles and orders fixed, the rules only bound offsets and their differences. The
 * earliest solution of such a system puts each offset at a lower bound plus a sum of least
 * differences. So it lies on any grid that holds all of those; upper bounds play no part. */
#include "encodings/smt/grid.h"

#include <stdlib.h>

static void include(ttg_grid *grid, ttg_time tick, ttg_time difference) {
    grid->unit = ttg_gcd(grid->unit, llabs(ttg_round_up(difference, tick)));
}

/* For a term of differences between two hops, of which there are too many to list. If all terms are
 * whole ticks, so are their sums, and none is rounded. Otherwise only the tick itself is safe. */
static void include_term(ttg_grid *grid, ttg_time tick, ttg_time term) {
    grid->unit = term % tick == 0 ? ttg_gcd(grid->unit, term) : tick;
}

/* The ties of cut-through, `order` and `skew`. That of `together` is 0, which is on any grid. */
static void include_terms(ttg_grid *grid, const ttg_problem *problem, int message, int link) {
    const ttg_node *from = &problem->nodes[problem->links[link].from];
    const ttg_node *to = &problem->nodes[problem->links[link].to];
    if (from->cut_through_bytes || to->cut_through_bytes)
        include_term(grid, problem->tick, ttg_duration(problem, message, link));
    if (to->cut_through_bytes)
        include_term(grid, problem->tick, ttg_end_lag(problem, link));
    if (to->in_order) {
        include_term(grid, problem->tick, ttg_time_to_ready(problem, message, link));
        include_term(grid, problem->tick, ttg_order_margin(problem));
    }
    if (!to->is_switch && ttg_skew_binds(&problem->messages[message])) {
        include_term(grid, problem->tick, ttg_flight(problem, message, link));
        include_term(grid, problem->tick, problem->messages[message].max_skew.value);
    }
}

static void include_message(ttg_grid *grid, const ttg_instance *instance, int message) {
    const ttg_problem *problem = instance->problem;
    const ttg_stream *stream = &instance->streams[message];
    ttg_time release = problem->messages[message].release % instance->integration_cycle;
    include(grid, problem->tick, ttg_max(0, release - grid->origin));
    for (int pin = 0; pin < stream->pin_count; pin++)
        include(grid, problem->tick, ttg_max(0, stream->pins[pin].offset - grid->origin));
    for (int link = 0; link < problem->link_count; link++) {
        include(grid, problem->tick, ttg_duration(problem, message, link));
        include_terms(grid, problem, message, link);
        if (problem->nodes[problem->links[link].to].is_switch)
            include(grid, problem->tick, ttg_least_lag(problem, message, link));
        else if (ttg_latency_binds(instance, message))
            include(grid, problem->tick, ttg_latency_tie(problem, message, link));
    }
}

ttg_grid ttg_grid_of(const ttg_instance *instance) {
    const ttg_problem *problem = instance->problem;
    ttg_grid grid = {.origin = ttg_round_up(problem->sync_window, problem->tick)};
    for (int message = 0; message < problem->message_count && grid.unit != problem->tick; message++)
        include_message(&grid, instance, message);
    grid.unit = ttg_max(grid.unit, problem->tick);
    return grid;
}
