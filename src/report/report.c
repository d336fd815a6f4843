#include "report/report.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "format/file.h"
#include "report/data.h"

#define EXPLANATION_WORK (2000 * TTG_WORK_MS)

static const unsigned char page[] = {
#include "report_page.inc"
    0};

/* Reads the file once, so that its digest is of the very bytes that were verified. */
static ttg_status read_source(ttg_report *report, ttg_role role, const char *path,
                              ttg_error **error) {
    char *bytes;
    size_t size;
    ttg_status status = ttg_file_read(path, &bytes, &size, error);
    if (status != TTG_OK)
        return status;
    const char *slash = strrchr(path, '/');
    report->sources[role].name = slash ? slash + 1 : path;
    SHA256Data((const uint8_t *)bytes, size, report->sources[role].sha256);
    ttg_schedule **schedule = role == TTG_SCHEDULE_FILE ? &report->schedule : &report->original;
    status = role == TTG_PROBLEM_FILE ? ttg_problem_parse(bytes, size, &report->problem, error)
                                      : ttg_schedule_parse(bytes, size, schedule, error);
    free(bytes);
    if (status != TTG_OK)
        ttg_error_locate(error, path);
    return status;
}

static ttg_status verify(ttg_report *report, const char *const paths[], ttg_error **error) {
    ttg_status status =
        ttg_verify(report->problem, report->schedule, report->original, &report->verdict, error);
    if (status == TTG_BAD_INPUT)
        ttg_error_locate(error, paths[report->original ? TTG_ORIGINAL_FILE : TTG_SCHEDULE_FILE]);
    return status == TTG_NO ? TTG_OK : status;
}

static ttg_status analyse(ttg_report *report, ttg_error **error) {
    const ttg_problem *problem = report->problem;
    /* A cycle that the problem cannot have is among the violations; draw the problem's own. */
    if (ttg_instance_create(problem, report->original, report->schedule->integration_cycle,
                            &report->instance, NULL) == TTG_BAD_INPUT)
        ttg_instance_create(problem, report->original, 0, &report->instance, NULL);
    if (report->instance)
        report->plan = ttg_plan_from_schedule(report->instance, report->schedule);
    if (!report->plan)
        return ttg_out_of_memory(error);
    if (report->verdict->violations.count)
        return TTG_OK;
    /* Without the file's bounds: the explanation must not rest on an unchecked claim. */
    ttg_budget budget = {.work = EXPLANATION_WORK};
    report->explanation = ttg_explain(report->instance, report->plan, NULL, &budget);
    return report->explanation ? TTG_OK : ttg_out_of_memory(error);
}

ttg_status ttg_report_create(const char *const paths[TTG_REPORT_FILES], ttg_report **report,
                             ttg_error **error) {
    *report = NULL;
    ttg_report *made = calloc(1, sizeof *made);
    if (!made)
        return ttg_out_of_memory(error);
    ttg_status status = TTG_OK;
    for (ttg_role role = 0; status == TTG_OK && role < TTG_REPORT_FILES; role++)
        if (role != TTG_ORIGINAL_FILE || paths[role])
            status = read_source(made, role, paths[role], error);
    if (status == TTG_OK)
        status = verify(made, paths, error);
    if (status == TTG_OK)
        status = analyse(made, error);
    if (status == TTG_OK)
        *report = made;
    else
        ttg_report_free(made);
    return status;
}

const ttg_verdict *ttg_report_verdict(const ttg_report *report) {
    return report->verdict;
}

static ttg_status print_page(FILE *stream, const void *report, ttg_error **error) {
    (void)error;
    static const char slot[] = "@DATA@";
    const char *head = (const char *)page, *middle = strstr(head, slot);
    fwrite(head, 1, (size_t)(middle - head), stream);
    ttg_report_print_data(stream, report);
    fputs(middle + strlen(slot), stream);
    return TTG_OK;
}

ttg_status ttg_report_write(const ttg_report *report, const char *path, ttg_error **error) {
    return ttg_file_print(path, print_page, report, error);
}

void ttg_report_free(ttg_report *report) {
    if (!report)
        return;
    ttg_explanation_free(report->explanation);
    ttg_plan_free(report->plan);
    ttg_instance_free(report->instance);
    ttg_verdict_free(report->verdict);
    ttg_schedule_free(report->original);
    ttg_schedule_free(report->schedule);
    ttg_problem_free(report->problem);
    free(report);
}
