#include "support/harness.h"

#include <stdio.h>

#include "encodings/smt/worker.h"
#include "support/exhaustive.h"

int64_t fuzz_passed_over;

enum { USUAL_STEPS = 50000 };

/* fuzz/run reads the count from the log. */
static void print_passed_over(void) {
    fprintf(stderr, "stat::passed_over: %" PRId64 "\n", fuzz_passed_over);
}

__attribute__((constructor)) static void prepare(void) {
    exhaustive_limit_steps(USUAL_STEPS);
    atexit(print_passed_over);
}

static const ttg_problem *shown_problem;
static const ttg_schedule *shown_schedule, *shown_original;

void fuzz_show(const ttg_problem *problem, const ttg_schedule *schedule,
               const ttg_schedule *original) {
    shown_problem = problem;
    shown_schedule = schedule;
    shown_original = original;
}

static void print_schedule(const char *role, const ttg_schedule *schedule) {
    char *text;
    size_t size;
    if (schedule && ttg_schedule_encode(schedule, TTG_JSON, &text, &size, NULL) == TTG_OK)
        fprintf(stderr, "The %s:\n%s", role, text);
}

void fuzz_fail(const char *file, int line, const char *format, ...) {
    char *text;
    size_t size;
    if (shown_problem && ttg_problem_encode(shown_problem, TTG_JSON, &text, &size, NULL) == TTG_OK)
        fprintf(stderr, "The problem:\n%s", text);
    print_schedule("schedule", shown_schedule);
    print_schedule("original", shown_original);
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "FAULT: %s:%d: ", file, line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    abort();
}

bool fuzz_is_read(ttg_status status, ttg_error *error) {
    REQUIRE((status == TTG_OK) == !error, "the status %d and the error disagree", status);
    REQUIRE(!error || (status == TTG_BAD_INPUT && *ttg_error_message(error)),
            "a reader gives the status %d: %s", status, ttg_error_message(error));
    ttg_error_free(error);
    return status == TTG_OK;
}

/* The linker puts this in place of ttg_worker_quit. The harnesses run a worker's code in their
 * own process, where a silent exit would lose the input. */
void __wrap_ttg_worker_quit(ttg_worker_exit why) {
    fuzz_fail(__FILE__, __LINE__, "a worker's code quits: %s",
              why == TTG_WORKER_FAULT ? "a result fails its own check" : "out of memory");
}
