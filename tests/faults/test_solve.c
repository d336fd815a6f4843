/* Under a fault, solve may find less, or fail and say so. What it does claim is compared with
 * exhaustive search. */
#include <signal.h>

#include "faults/folder.h"
#include "support/exhaustive.h"
#include "support/support.h"

#define SCHEDULE "out/s.json"
#define EVIDENCE "--explain --certificate out/proof"

/* Two ways from A to B. */
#define NETWORK                                                                                    \
    "'integration_cycle_ns': %d, 'switch_delay_ns': 2, 'nodes': [{'name': 'S', 'type': 'switch'}," \
    "{'name': 'T', 'type': 'switch'}, {'name': 'A', 'type': 'endpoint'},"                          \
    "{'name': 'B', 'type': 'endpoint'}], 'links': [{'from': 'A', 'to': 'S', 'speed_mbps': 8000},"  \
    "{'from': 'A', 'to': 'T', 'speed_mbps': 8000}, {'from': 'S', 'to': 'B', 'speed_mbps': 8000},"  \
    "{'from': 'T', 'to': 'B', 'speed_mbps': 8000}]"
#define MESSAGE(name, bytes)                                                                       \
    "{'name': '" name "', 'source': 'A', 'destinations': ['B'], 'period_ns': %d, "                 \
    "'wire_bytes': " #bytes "}"

/* Three messages whose optimum is 23 ns, which no link's load shows. */
static const struct {
    int cycle;
    const char *pins, *options;
} trials[] = {
    {40, NULL, EVIDENCE},
    {40,
     "{'name': 'a', 'cycle': 0, 'hops': [{'from': 'A', 'to': 'T', 'offset_ns': 3}]},"
     "{'name': 'gone', 'cycle': 0}",
     EVIDENCE},
    {40, "{'name': 'a', 'cycle': 0, 'hops': [{'from': 'A', 'to': 'B', 'offset_ns': 3}]}", EVIDENCE},
    {40, "{'name': 'a', 'cycle': 0, 'hops': [{'from': 'A', 'to': 'T', 'offset_ns': 39}]}", ""},
    {22, NULL, EVIDENCE},
    {17, NULL, ""},
    {40, NULL, "--method heuristic --scope fixed-routes --smt2 out/query --work-limit 0.001"},
};

typedef struct bench {
    ttg_problem *problem;
    ttg_schedule *original;
    ttg_instance *instance;
    ttg_time optimum;
    const char *line, *check;
    ttg_arena arena;
    outcome plain;
} bench;

static void judge_schedule(const bench *bench, const folder_file *file) {
    const ttg_instance *instance = bench->instance;
    ttg_schedule *schedule;
    ttg_verdict *verdict;
    FAULT_ASSERT(ttg_schedule_parse(file->bytes, file->size, &schedule, NULL) == TTG_OK);
    FAULT_ASSERT(ttg_verify(instance->problem, schedule, instance->original, &verdict, NULL) ==
                 TTG_OK);
    ttg_plan *plan = ttg_plan_from_schedule(instance, schedule);
    for (ttg_scope scope = TTG_SCOPE_GLOBAL; scope < TTG_SCOPE_NONE; scope++) {
        ttg_time bound = ttg_schedule_lower_bound(schedule, scope);
        FAULT_ASSERT(bound <= (plan->makespan == bench->optimum
                                   ? bench->optimum
                                   : exhaustive_optimum(instance, scope, plan, NULL)));
        FAULT_ASSERT((bound == plan->makespan) == (scope >= ttg_schedule_proved(schedule)));
    }
    ttg_plan_free(plan);
    ttg_verdict_free(verdict);
    ttg_schedule_free(schedule);
}

static void judge_file(const bench *bench, const folder_file *file) {
    const folder_file *plain = outcome_file(&bench->plain, file->name);
    ck_assert_msg(plain, "%s: %s is stray", fault_label(), file->name);
    if (file != plain && (file_is_old(file) || files_are_equal(file, plain)))
        return;
    if (strcmp(file->name, SCHEDULE) == 0) {
        judge_schedule(bench, file);
    } else if (strcmp(file->name, "out/proof") == 0) {
        outcome checked = folder_run(bench->check, &(fault){FAULT_NONE}, NULL);
        ck_assert_msg(checked.status == 0, "%s%s", checked.output.bytes, checked.errors.bytes);
        outcome_free(&checked);
    } else {
        ASSERT_CONTAINS(file->bytes, "(check-sat)");
    }
}

static void judge(const bench *bench, const fault *fault, const outcome *found) {
    const folder_file *schedule = outcome_file(found, SCHEDULE);
    bool written = schedule && !file_is_old(schedule), signalled = fault->kind == FAULT_SIGNAL;
    bool feasible = bench->optimum != EXHAUSTIVE_INFEASIBLE;
    ck_assert_msg(found->status == (feasible ? TTG_OK : TTG_NO) ||
                      (signalled ? found->status == FAULT_KILLED || found->status == TTG_UNKNOWN
                                 : outcome_is_failure(found)),
                  "%s: %s: exit %d: %s%s", bench->line, fault_label(), found->status,
                  found->output.bytes, found->errors.bytes);
    FAULT_ASSERT(found->status != TTG_OK || written);
    FAULT_ASSERT(!feasible || !strstr(found->output.bytes, "infeasible"));
    for (int f = 0; f < bench->plain.files.count; f++)
        FAULT_ASSERT(outcome_file(found, bench->plain.files.items[f].name));
    /* Once progress has shown a schedule, a signal that can be caught does not lose it. */
    const char *last = strrchr(found->errors.bytes, '(');
    while (last && last > found->errors.bytes && last[-1] != '\n')
        last--;
    if (last && !strstr(last, "none yet") && signalled)
        FAULT_ASSERT(written || fault->signal == SIGKILL);
    /* Nothing can remove a temporary file after SIGKILL. */
    for (int f = 0; f < found->files.count; f++)
        if (fault->signal != SIGKILL || outcome_file(&bench->plain, found->files.items[f].name))
            judge_file(bench, &found->files.items[f]);
}

static void open_bench(bench *bench, int trial, const char *options) {
    int cycle = trials[trial].cycle;
    const char *pins = trials[trial].pins;
    *bench = (struct bench){0};
    bench->problem = test_problem(
        NETWORK ", 'messages': [" MESSAGE("a", 8) "," MESSAGE("b", 7) "," MESSAGE("c", 7) "]",
        cycle, cycle, cycle, cycle);
    ck_assert_int_eq(ttg_problem_write(bench->problem, "p.json", NULL), TTG_OK);
    if (pins) {
        bench->original =
            test_schedule("'integration_cycle_ns': %d, 'messages': [%s]", cycle, pins);
        ck_assert_int_eq(ttg_schedule_write(bench->original, "o.json", NULL), TTG_OK);
    }
    bench->instance = test_instance(bench->problem, bench->original);
    bench->optimum = exhaustive_optimum(bench->instance, TTG_SCOPE_GLOBAL, NULL, NULL);
    const char *original = pins ? " --original o.json" : "";
    bench->check = ttg_arena_format(&bench->arena, "ttgap-check p.json out/proof%s", original);
    bench->line = ttg_arena_format(&bench->arena, "ttgap solve p.json -v -o " SCHEDULE " %s %s%s",
                                   options, trials[trial].options, original);
    bench->plain = folder_run(bench->line, &(fault){FAULT_NONE}, NULL);
    ck_assert_int_eq(bench->plain.status,
                     bench->optimum == EXHAUSTIVE_INFEASIBLE ? TTG_NO : TTG_OK);
    judge(bench, &(fault){FAULT_NONE}, &bench->plain);
}

static void close_bench(bench *bench) {
    outcome_free(&bench->plain);
    ttg_arena_free(&bench->arena);
    ttg_instance_free(bench->instance);
    ttg_schedule_free(bench->original);
    ttg_problem_free(bench->problem);
}

/* Gives the number of runs that the fault has struck, and that have still given the answer. */
static int sweep(const bench *bench, fault fault) {
    int survived = 0;
    for (; fault.place == 0 || fault.struck; fault_advance(&fault)) {
        outcome found = folder_run(bench->line, &fault, &bench->plain);
        judge(bench, &fault, &found);
        survived += fault.struck && found.status == bench->plain.status;
        outcome_free(&found);
    }
    return survived;
}

#define ONE_THREAD "--threads 1 --work-limit 0.02"

START_TEST(any_allocation_may_fail) {
    bench bench;
    open_bench(&bench, _i, ONE_THREAD);
    /* Starting workers would take most of the time, and test_engines.c tries them. */
    bool alone = !strstr(bench.line, "--smt2");
    ck_assert_int_gt(sweep(&bench, (fault){FAULT_ALLOCATION, .alone = alone}), 0);
    close_bench(&bench);
}
END_TEST

START_TEST(memory_may_run_out_for_good) {
    bench bench;
    open_bench(&bench, 0, ONE_THREAD);
    sweep(&bench, (fault){FAULT_NO_MEMORY, .alone = true});
    close_bench(&bench);
}
END_TEST

START_TEST(any_system_call_may_fail) {
    bench bench;
    open_bench(&bench, _i, "--threads 3 --work-limit 0.02");
    ck_assert_int_gt(sweep(&bench, (fault){FAULT_SYSTEM}), 0);
    close_bench(&bench);
}
END_TEST

START_TEST(a_signal_may_come_at_any_stage) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    bench bench;
    open_bench(&bench, _i, ONE_THREAD);
    ck_assert_int_gt(sweep(&bench, (fault){FAULT_SIGNAL, signals[_i % TTG_COUNT(signals)]}), 0);
    sweep(&bench, (fault){FAULT_SIGNAL, SIGKILL});
    close_bench(&bench);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("faults in solve");
    TCase *memory = tcase_create("memory"), *system = tcase_create("system");
    tcase_add_checked_fixture(memory, folder_enter, folder_leave);
    tcase_add_loop_test(memory, any_allocation_may_fail, 0, TTG_COUNT(trials));
    tcase_add_test(memory, memory_may_run_out_for_good);
    suite_add_tcase(suite, memory);
    tcase_add_checked_fixture(system, folder_enter, folder_leave);
    tcase_add_loop_test(system, any_system_call_may_fail, 0, TTG_COUNT(trials));
    tcase_add_loop_test(system, a_signal_may_come_at_any_stage, 0, TTG_COUNT(trials));
    suite_add_tcase(suite, system);
    return suite;
}
