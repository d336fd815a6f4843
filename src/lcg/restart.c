#include "lcg/restart.h"

#include "lcg/ends.h"
#include "lcg/hint.h"
#include "lcg/nogoods.h"

static int64_t luby(int64_t index) {
    int64_t size = 1;
    while (size < index)
        size = 2 * size + 1;
    return size == index ? (size + 1) / 2 : luby(index - size / 2);
}

void ttg_restart_if_due(ttg_lcg *lcg) {
    if (lcg->statistics.conflicts < lcg->next_restart)
        return;
    ttg_backtrack(lcg, 0);
    ttg_rank_bottlenecks(lcg);
    lcg->next_restart = lcg->statistics.conflicts + RESTART_UNIT * luby(++lcg->statistics.restarts);
    if (lcg->statistics.restarts % REPHASE_RESTARTS == 0)
        ttg_reset_phases(lcg);
    if (lcg->statistics.conflicts >= lcg->next_reduce) {
        ttg_reduce_nogoods(lcg);
        lcg->next_reduce =
            lcg->statistics.conflicts + REDUCE_INTERVAL + lcg->statistics.conflicts / REDUCE_GROWTH;
    }
}
