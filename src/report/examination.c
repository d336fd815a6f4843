#include "report/examination.h"

#include <string.h>

#include "base/error.h"

/* The count under "Why it binds" gets this much; with less it is weaker, but still true. */
#define EXPLANATION_WORK (2000 * TTG_WORK_MS)

const char *const ttg_role_names[TTG_REPORT_FILES] = {"problem", "schedule", "original", "previous",
                                                      "certificate"};

const char *ttg_source_name(ttg_arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    return ttg_arena_string(arena, slash ? slash + 1 : path);
}

static ttg_status verify(ttg_report *report, ttg_error **error) {
    ttg_status status =
        ttg_verify(report->problem, report->schedule, report->original, &report->verdict, error);
    ttg_role culprit = report->original ? TTG_ORIGINAL_FILE : TTG_SCHEDULE_FILE;
    if (status == TTG_BAD_INPUT)
        ttg_error_locate(error, report->sources[culprit].name);
    return status == TTG_NO ? TTG_OK : status;
}

static bool make_plan(ttg_report *report) {
    const ttg_problem *problem = report->problem;
    /* A cycle that the problem cannot have is among the violations; draw the problem's own. */
    if (ttg_instance_create(problem, report->original, report->schedule->integration_cycle,
                            &report->instance, NULL) == TTG_BAD_INPUT)
        ttg_instance_create(problem, report->original, 0, &report->instance, NULL);
    if (report->instance)
        report->plan = ttg_plan_from_schedule(report->instance, report->schedule);
    return report->plan;
}

static bool digest(ttg_report *report) {
    return ttg_digest_problem(report->problem, report->instance->integration_cycle,
                              &report->sources[TTG_PROBLEM_FILE].meaning) &&
           (!report->original ||
            ttg_digest_original(report->original, &report->sources[TTG_ORIGINAL_FILE].meaning));
}

static bool analyse(ttg_report *report) {
    /* Without the file's bounds: the explanation must not rest on an unchecked claim. */
    ttg_budget budget = {.work = EXPLANATION_WORK};
    report->explanation = ttg_explain(report->instance, report->plan, NULL, &budget);
    report->analysis = ttg_analysis_create(report->instance, report->plan);
    report->failures = report->analysis ? ttg_failures_create(report->analysis) : NULL;
    return report->explanation && report->failures;
}

static ttg_status compare(ttg_report *report, ttg_error **error) {
    const ttg_schedule *before = report->previous ? report->previous : report->original;
    ttg_status status =
        before ? ttg_diff_schedules(before, report->schedule, &report->diff, error) : TTG_OK;
    return status == TTG_NO ? TTG_OK : status;
}

static bool word_warning(ttg_report *report) {
    int violations = report->verdict->violations.count;
    if (violations)
        report->warning = ttg_arena_format(&report->arena,
                                           "the schedule is invalid; the page lists %d violation%s",
                                           violations, violations == 1 ? "" : "s");
    else if (report->checked.rejection)
        report->warning = ttg_arena_format(&report->arena, "the certificate is rejected: %s",
                                           report->checked.rejection);
    return !report->arena.failed;
}

ttg_status ttg_report_examine(ttg_report *report, ttg_error **error) {
    if (report->examined)
        return TTG_OK;
    if (!report->problem || !report->schedule)
        return TTG_FAIL(error, TTG_BAD_INPUT, "a report needs a problem and a schedule; add both");
    ttg_status status = verify(report, error);
    if (status == TTG_OK)
        status = compare(report, error);
    if (status == TTG_OK && !(make_plan(report) && digest(report) && word_warning(report) &&
                              (report->verdict->violations.count || analyse(report))))
        status = ttg_out_of_memory(error);
    if (status != TTG_OK)
        ttg_report_forget(report);
    report->examined = status == TTG_OK;
    return status;
}

void ttg_report_forget(ttg_report *report) {
    ttg_failures_free(report->failures);
    ttg_analysis_free(report->analysis);
    ttg_explanation_free(report->explanation);
    ttg_diff_free(report->diff);
    ttg_plan_free(report->plan);
    ttg_instance_free(report->instance);
    ttg_verdict_free(report->verdict);
    report->failures = NULL;
    report->analysis = NULL;
    report->explanation = NULL;
    report->diff = NULL;
    report->plan = NULL;
    report->instance = NULL;
    report->verdict = NULL;
    report->warning = NULL;
}
