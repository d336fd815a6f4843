#include "solve/progress.h"

#include "solve/tuning.h"
#include "solve/watchdog.h"

void ttg_report_progress(ttg_progress_report *last, const ttg_clock *clock,
                         const ttg_incumbent *incumbent) {
    const ttg_solver *solver = clock->solver;
    ttg_progress_report now = {ttg_incumbent_target(incumbent),
                               ttg_incumbent_bound(incumbent, solver->scope),
                               ttg_now() - clock->start};
    bool news = now.target != last->target || now.bound != last->bound;
    if (!solver->progress || (!news && now.seconds < last->seconds + REPORT_SECONDS))
        return;
    *last = now;
    solver->progress(solver->context, incumbent->best ? now.target : -1, now.bound, now.seconds);
}
