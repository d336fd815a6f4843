/* With routes, cycles and orders fixed, the rules only bound offsets and their differences. The
 * earliest solution of such a system puts each offset at a lower bound plus a sum of least
 * differences. So it lies on any grid that holds all of those; upper bounds play no part. */
#include "encodings/smt/grid.h"

#include <stdlib.h>

static void include(ttg_grid *grid, ttg_time tick, ttg_time difference) {
    grid->unit = ttg_gcd(grid->unit, llabs(ttg_round_up(difference, tick)));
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
