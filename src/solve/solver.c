#include "solve/solver.h"

#include <sched.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "base/arith.h"

enum { DEFAULT_SECONDS = 60 };

/* A thread's stack and heap reserve over 70 MiB of addresses, however little of that it uses. */
#define ADDRESS_SPACE_PER_THREAD (256 << 20)

int ttg_affordable_threads(int wanted) {
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) != 0 ||
        cap.rlim_cur / ADDRESS_SPACE_PER_THREAD >= (rlim_t)wanted)
        return wanted;
    return (int)ttg_max(1, (int64_t)(cap.rlim_cur / ADDRESS_SPACE_PER_THREAD));
}

static int usable_cores(void) {
    cpu_set_t cores;
    int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return (int)ttg_max(1, ttg_min(count, TTG_MAX_THREADS));
}

ttg_solver *ttg_solver_create(void) {
    ttg_solver *solver = calloc(1, sizeof *solver);
    if (solver) {
        solver->limit = DEFAULT_SECONDS;
        solver->threads = ttg_affordable_threads(usable_cores());
    }
    return solver;
}

void ttg_solver_free(ttg_solver *solver) {
    free(solver);
}

static ttg_status set_limit(ttg_solver *solver, double limit, bool repeatable) {
    if (!(limit >= 0 && limit <= TTG_MAX_LIMIT))
        return TTG_BAD_INPUT;
    solver->limit = limit;
    solver->repeatable = repeatable;
    return TTG_OK;
}

ttg_status ttg_solver_set_time_limit(ttg_solver *solver, double seconds) {
    return set_limit(solver, seconds, false);
}

ttg_status ttg_solver_set_work_limit(ttg_solver *solver, double units) {
    return set_limit(solver, units, true);
}

ttg_status ttg_solver_set_threads(ttg_solver *solver, int threads) {
    if (threads < 1 || threads > TTG_MAX_THREADS)
        return TTG_BAD_INPUT;
    solver->threads = threads;
    return TTG_OK;
}

ttg_status ttg_solver_set_seed(ttg_solver *solver, uint64_t seed) {
    solver->seed = seed;
    return TTG_OK;
}

ttg_status ttg_solver_set_scope(ttg_solver *solver, ttg_scope scope) {
    if ((unsigned)scope >= TTG_SCOPE_NONE)
        return TTG_BAD_INPUT;
    solver->scope = scope;
    return TTG_OK;
}

ttg_status ttg_solver_set_method(ttg_solver *solver, ttg_method method) {
    if ((unsigned)method > TTG_METHOD_SMT)
        return TTG_BAD_INPUT;
    solver->method = method;
    return TTG_OK;
}

ttg_status ttg_solver_set_certify(ttg_solver *solver, bool certify) {
    solver->certify = certify;
    return TTG_OK;
}

ttg_status ttg_solver_set_cross_check(ttg_solver *solver, bool cross_check) {
    solver->cross_check = cross_check;
    return TTG_OK;
}

ttg_status ttg_solver_set_price_pins(ttg_solver *solver, bool price_pins) {
    solver->price_pins = price_pins;
    return TTG_OK;
}

ttg_status ttg_solver_set_progress(ttg_solver *solver, ttg_progress *progress, void *context) {
    solver->progress = progress;
    solver->context = context;
    return TTG_OK;
}

void ttg_solver_interrupt(ttg_solver *solver) {
    atomic_store(&solver->interrupted, true);
}

const char *ttg_method_name(ttg_method method) {
    static const char *const names[] = {"auto", "heuristic", "staged", "spt", "smt"};
    return names[method];
}
