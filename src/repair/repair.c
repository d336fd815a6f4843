/* ttg_repair: first the fewest moves, then the shortest schedule with so many.
 *
 * Three searches take turns. The core search raises the proved least count, and alone can finish a
 * hard case. The ejection search lowers the count found. ttg_solve, with all messages free, shows
 * whether there is a schedule at all. */
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/units.h"
#include "model/verify.h"
#include "repair/core_search.h"
#include "repair/ejection.h"
#include "repair/repair_tuning.h"
#include "repair/repairer.h"
#include "solve/watchdog.h"

typedef struct {
    ttg_repairer *repairer;
    const ttg_instance *instance;
    ttg_time horizon;
    ttg_error **error;
    ttg_budget budget; /* of the present phase */
    double deadline;   /* of the present phase */
    ttg_arena arena;
    ttg_core_search cores;
    ttg_ejection *ejection;
    ttg_role *roles;
    bool *moved;     /* room for one plan's */
    ttg_plan *model; /* the last that ttg_solve found, of any makespan */
    ttg_plan *best;
    int best_count; /* above the number of messages while there is none */
    int least;
    bool ejection_works; /* it has found a plan */
    ttg_time head;       /* see redo_tail */
} repair_run;

static void assign_roles(repair_run *run, const bool *freed) {
    for (int m = 0; m < run->instance->stated->message_count; m++)
        run->roles[m] = !freed || freed[m] ? TTG_FREE : TTG_KEEP_PINS;
}

/* By name, and against the pins of all the messages that are not said to have moved. */
static ttg_status check_schedule(repair_run *run, const ttg_schedule *schedule) {
    ttg_relaxed relaxed;
    ttg_verdict *verdict = NULL;
    assign_roles(run, run->moved);
    ttg_status status =
        ttg_relax(run->instance, run->roles, &relaxed)
            ? ttg_verify(run->instance->stated, schedule, &relaxed.original, &verdict, run->error)
            : ttg_out_of_memory(run->error);
    if (status == TTG_NO)
        status = TTG_FAIL(run->error, TTG_FAILURE, "internal error: the repair breaks a rule: %s",
                          ttg_verdict_text(verdict, 0));
    ttg_verdict_free(verdict);
    ttg_relaxed_free(&relaxed);
    return status;
}

/* Takes the plan over, and keeps it if it is the best yet. */
static void offer(repair_run *run, ttg_plan *plan) {
    int count = ttg_list_moved(run->instance, plan, run->moved);
    if (plan->makespan <= run->horizon &&
        (count < run->best_count ||
         (count == run->best_count && plan->makespan < run->best->makespan))) {
        ttg_plan *former = run->best;
        run->best = plan;
        run->best_count = count;
        plan = former;
    }
    ttg_plan_free(plan);
}

static ttg_budget take_turn(repair_run *run, int64_t work) {
    work = ttg_max(0, ttg_min(work, run->budget.work));
    run->budget.work -= work;
    return (ttg_budget){work, run->budget.stop};
}

static void stop_when_answered(void *context, int64_t makespan, int64_t bound, double seconds) {
    repair_run *run = context;
    (void)seconds;
    if ((makespan >= 0 && makespan <= run->horizon) ||
        (bound > run->horizon && run->horizon < run->instance->integration_cycle))
        ttg_solver_interrupt(&run->repairer->inner);
}

static ttg_solver *prepare_solver(repair_run *run, int64_t work, bool to_the_end) {
    const ttg_solver *settings = &run->repairer->settings;
    ttg_solver *solver = &run->repairer->inner;
    double units = (double)take_turn(run, work).work / (double)TTG_WORK_SECOND;
    if (settings->repeatable)
        ttg_solver_set_work_limit(solver, units);
    else
        ttg_solver_set_time_limit(solver, fmax(0, fmin(units, run->deadline - ttg_now())));
    ttg_solver_set_seed(solver, settings->seed);
    ttg_solver_set_progress(solver, to_the_end ? NULL : stop_when_answered, run);
    atomic_store(&solver->interrupted, atomic_load(&settings->interrupted));
    return solver;
}

static ttg_status adopt(repair_run *run, const ttg_schedule *schedule) {
    ttg_plan_free(run->model);
    run->model = ttg_plan_from_schedule(run->instance, schedule);
    ttg_plan *plan = run->model ? ttg_plan_copy(run->model) : NULL;
    if (!plan)
        return ttg_out_of_memory(run->error);
    offer(run, plan);
    return TTG_OK;
}

static ttg_status refuse(const repair_run *run, const ttg_result *result) {
    const ttg_schedule *schedule = result ? ttg_result_schedule(result) : NULL;
    const char *head = "freeing every message is not enough";
    if (result && !schedule)
        return TTG_FAIL(run->error, TTG_NO, "%s: %s", head, ttg_result_reason(result));
    if (schedule)
        return TTG_FAIL(run->error, TTG_NO, "%s: no schedule is shorter than %s; allow that much",
                        head, ttg_time_label(schedule->lower_bound[TTG_SCOPE_GLOBAL]).text);
    return TTG_FAIL(run->error, TTG_NO,
                    "%s: no schedule ends within %s; `ttgap solve` without the original gives the "
                    "least makespan, or the reason why there is none",
                    head, ttg_time_label(run->horizon).text);
}

/* Solves with those messages free, or with all for NULL: only then can it give TTG_NO. */
static ttg_status solve_with(repair_run *run, const bool *freed, int64_t work, bool to_the_end) {
    ttg_relaxed relaxed;
    ttg_result *result = NULL;
    assign_roles(run, freed);
    ttg_status status = ttg_relax(run->instance, run->roles, &relaxed)
                            ? ttg_solve(prepare_solver(run, work, to_the_end), relaxed.problem,
                                        &relaxed.original, &result, run->error)
                            : ttg_out_of_memory(run->error);
    if (result) {
        const ttg_schedule *schedule = ttg_result_schedule(result);
        bool refuted =
            schedule ? schedule->lower_bound[TTG_SCOPE_GLOBAL] > run->horizon : status == TTG_NO;
        status = refuted && !freed ? refuse(run, result) : schedule ? adopt(run, schedule) : TTG_OK;
    }
    ttg_result_free(result);
    ttg_relaxed_free(&relaxed);
    return status;
}

static ttg_status search_cores(repair_run *run, int64_t work) {
    ttg_budget turn = take_turn(run, work);
    ttg_plan *plan = NULL;
    ttg_status status = ttg_core_search_run(&run->cores, run->best_count, &turn, &plan);
    run->budget.work += turn.work;
    run->least = run->cores.least;
    if (status == TTG_OK)
        offer(run, plan);
    if (status == TTG_NO && !run->best) {
        status = solve_with(run, NULL, TTG_SHORTENING_WORK, false); /* for its reason */
        /* A schedule would refute the bound, which state_schedule reports. */
        return status == TTG_OK && !run->best ? refuse(run, NULL) : status;
    }
    return status == TTG_FAILURE ? ttg_out_of_memory(run->error) : TTG_OK;
}

static bool is_open(repair_run *run) {
    return run->least < run->best_count && ttg_spend(&run->budget, 0);
}

static ttg_status eject(repair_run *run, int64_t work) {
    if (!run->ejection)
        run->ejection = ttg_ejection_create(run->instance, run->horizon, run->cores.freed,
                                            run->repairer->settings.seed);
    ttg_budget turn = take_turn(run, work);
    ttg_status status = run->ejection ? TTG_OK : TTG_FAILURE;
    while (status == TTG_OK && run->least < run->best_count) {
        ttg_plan *plan;
        status = ttg_ejection_run(run->ejection, run->model, run->best_count, &turn, &plan);
        run->ejection_works |= status == TTG_OK;
        if (status == TTG_OK)
            offer(run, plan);
    }
    run->budget.work += turn.work;
    return status == TTG_FAILURE ? ttg_out_of_memory(run->error) : TTG_OK;
}

/* For a horizon so tight that only a packing from scratch meets it: keeps the messages that end
 * within the head of the cycle and solves the rest anew. The head grows after a success. */
static ttg_status redo_tail(repair_run *run, int64_t work) {
    int before = run->best_count;
    for (int m = 0; m < run->instance->stated->message_count; m++)
        run->moved[m] = run->cores.freed[m] || ttg_pins_end(run->instance, m) > run->head;
    ttg_status status = solve_with(run, run->moved, work, false);
    run->head = run->best_count < before ? ttg_min(run->horizon, run->head + run->head / 2)
                                         : run->head * 2 / 3;
    return status;
}

static ttg_status find_fewest(repair_run *run) {
    ttg_status status = TTG_OK;
    for (int64_t turn = TTG_FIRST_TURN; status == TTG_OK && is_open(run);
         turn = ttg_min(2 * turn, TTG_NEVER / 8)) {
        status = search_cores(run, turn);
        if (status == TTG_OK && is_open(run))
            status = eject(run, TTG_EJECTION_TURNS * turn);
        if (status == TTG_OK && is_open(run) && (!run->best || turn <= TTG_LAST_SOLVER_TURN))
            status = solve_with(run, run->cores.freed, turn, false);
        if (status == TTG_OK && is_open(run) && !run->best)
            status = solve_with(run, NULL, 2 * turn, false);
        else if (status == TTG_OK && is_open(run) && !run->ejection_works &&
                 turn > TTG_LAST_SOLVER_TURN)
            status = redo_tail(run, 2 * turn);
    }
    return status;
}

/* With the same messages free, and then with any others of that number. The cores hold under a
 * lower horizon too, but those found there say nothing about the user's. */
static ttg_status shorten(repair_run *run) {
    int64_t work = ttg_min(TTG_SHORTENING_WORK, run->budget.work / 2);
    ttg_list_moved(run->instance, run->best, run->moved);
    if (solve_with(run, run->moved, work, true) != TTG_OK)
        return TTG_FAILURE;
    ttg_budget turn = take_turn(run, run->best_count > 0 ? work : 0);
    ttg_status status = TTG_OK;
    while (status == TTG_OK && run->best->makespan > 0 && ttg_spend(&turn, 0)) {
        ttg_plan *plan;
        run->cores.horizon = run->best->makespan - 1;
        status = ttg_core_search_run(&run->cores, run->best_count + 1, &turn, &plan);
        if (status == TTG_OK)
            offer(run, plan);
    }
    return status == TTG_FAILURE ? ttg_out_of_memory(run->error) : TTG_OK;
}

/* Runs it until so much of the limit is used up. */
static ttg_status run_phase(repair_run *run, ttg_status (*phase)(repair_run *), double start,
                            double from, double to) {
    const ttg_solver *settings = &run->repairer->settings;
    ttg_watchdog watchdog;
    run->deadline = settings->repeatable ? INFINITY : start + to * settings->limit;
    run->budget.work = settings->repeatable
                           ? ttg_max(0, run->budget.work) +
                                 (int64_t)((to - from) * settings->limit * (double)TTG_WORK_SECOND)
                           : TTG_NEVER;
    run->budget.stop = &watchdog.stop;
    ttg_status status =
        ttg_watchdog_start(&watchdog, run->deadline, &settings->interrupted, run->error);
    if (status == TTG_OK) {
        status = ttg_spend(&run->budget, 0) ? phase(run) : TTG_OK;
        ttg_watchdog_end(&watchdog);
    }
    run->budget.stop = NULL;
    return status;
}

static ttg_status state_schedule(repair_run *run, ttg_schedule **repaired) {
    ttg_schedule *schedule = *repaired = ttg_plan_to_schedule(run->instance, run->best);
    if (!schedule || !(schedule->moved = TTG_NEW(&schedule->arena, const char *, run->best_count)))
        return ttg_out_of_memory(run->error);
    ttg_list_moved(run->instance, run->best, run->moved);
    for (int m = 0; m < schedule->entry_count; m++)
        if (run->moved[m])
            schedule->moved[schedule->moved_count++] = schedule->entries[m].name;
    schedule->moved_lower_bound = run->least;
    if (run->least > run->best_count)
        return TTG_FAIL(run->error, TTG_FAILURE,
                        "internal error: a repair with %d moves refutes the bound of %d",
                        run->best_count, run->least);
    return check_schedule(run, schedule);
}

static ttg_status repair(repair_run *run, double start, ttg_schedule **repaired) {
    int count = run->instance->stated->message_count;
    run->best_count = count + 1;
    run->head = run->horizon / TTG_FIRST_HEAD_PARTS;
    run->roles = TTG_NEW(&run->arena, ttg_role, count);
    run->moved = TTG_NEW(&run->arena, bool, count);
    if (!ttg_core_search_init(&run->cores, run->instance, run->horizon) || run->arena.failed)
        return ttg_out_of_memory(run->error);
    double turning_point = 1 - TTG_SHORTENING_SHARE;
    ttg_status status = run_phase(run, find_fewest, start, 0, turning_point);
    if (status == TTG_OK)
        status = run_phase(run, run->best ? shorten : find_fewest, start, turning_point, 1);
    if (status != TTG_OK)
        return status;
    if (!run->best)
        return TTG_FAIL(run->error, TTG_UNKNOWN,
                        "found no schedule that ends within %s, and no proof that there is none; "
                        "raise the limit",
                        ttg_time_label(run->horizon).text);
    return state_schedule(run, repaired);
}

ttg_status ttg_repair(ttg_repairer *repairer, const ttg_problem *problem,
                      const ttg_schedule *original, ttg_schedule **repaired, ttg_error **error) {
    double start = ttg_now();
    ttg_instance *instance;
    *repaired = NULL;
    if (!original)
        return TTG_FAIL(error, TTG_BAD_INPUT, "a repair needs an original schedule");
    ttg_status status = ttg_instance_create(problem, original, 0, &instance, error);
    if (status != TTG_OK)
        return status;
    repair_run run = {.repairer = repairer,
                      .instance = instance,
                      .horizon = ttg_min(repairer->max_makespan, instance->integration_cycle),
                      .error = error};
    status = repair(&run, start, repaired);
    if (status != TTG_OK) {
        ttg_schedule_free(*repaired);
        *repaired = NULL;
    }
    atomic_store(&repairer->settings.interrupted, false);
    ttg_plan_free(run.best);
    ttg_plan_free(run.model);
    ttg_ejection_free(run.ejection);
    ttg_core_search_free(&run.cores);
    ttg_arena_free(&run.arena);
    ttg_instance_free(instance);
    return status;
}
