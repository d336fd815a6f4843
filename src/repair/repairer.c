#include "repair/repairer.h"

#include <stdlib.h>

#include "model/schedule.h"

enum { DEFAULT_SECONDS = 60 };

ttg_repairer *ttg_repairer_create(void) {
    ttg_repairer *repairer = calloc(1, sizeof *repairer);
    if (repairer) {
        repairer->settings.limit = DEFAULT_SECONDS;
        repairer->inner.threads = 1;
        repairer->max_makespan = TTG_NEVER;
    }
    return repairer;
}

ttg_status ttg_repairer_set_max_makespan(ttg_repairer *repairer, int64_t makespan) {
    if (makespan < 0)
        return TTG_BAD_INPUT;
    repairer->max_makespan = makespan;
    return TTG_OK;
}

ttg_status ttg_repairer_set_time_limit(ttg_repairer *repairer, double seconds) {
    return ttg_solver_set_time_limit(&repairer->settings, seconds);
}

ttg_status ttg_repairer_set_work_limit(ttg_repairer *repairer, double units) {
    return ttg_solver_set_work_limit(&repairer->settings, units);
}

ttg_status ttg_repairer_set_seed(ttg_repairer *repairer, uint64_t seed) {
    return ttg_solver_set_seed(&repairer->settings, seed);
}

void ttg_repairer_interrupt(ttg_repairer *repairer) {
    ttg_solver_interrupt(&repairer->settings);
    ttg_solver_interrupt(&repairer->inner);
}

void ttg_repairer_free(ttg_repairer *repairer) {
    free(repairer);
}

size_t ttg_schedule_moved_count(const ttg_schedule *schedule) {
    return (size_t)schedule->moved_count;
}

const char *ttg_schedule_moved(const ttg_schedule *schedule, size_t moved) {
    return moved < ttg_schedule_moved_count(schedule) ? schedule->moved[moved] : NULL;
}

int64_t ttg_schedule_moved_lower_bound(const ttg_schedule *schedule) {
    return schedule->moved_lower_bound == TTG_UNSTATED ? -1 : schedule->moved_lower_bound;
}
