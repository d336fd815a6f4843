/* A report's inputs, and its page. */
#include <sha2.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "format/file.h"
#include "report/data.h"

static const unsigned char template[] = {
#include "report_page.inc"
    0};

ttg_report *ttg_report_create(void) {
    return calloc(1, sizeof(ttg_report));
}

static ttg_status find_role(const ttg_report *report, const char *name, ttg_role *role,
                            ttg_error **error) {
    for (*role = 0; *role < TTG_CERTIFICATE_FILE && strcmp(ttg_role_names[*role], name) != 0;)
        ++*role;
    if (*role == TTG_CERTIFICATE_FILE)
        return TTG_FAIL(
            error, TTG_BAD_INPUT,
            "a report has no role \"%s\"; choose problem, schedule, original or previous", name);
    if (report->sources[*role].name)
        return TTG_FAIL(error, TTG_BAD_INPUT, "the report has its %s already; make a new one",
                        name);
    if (report->examined || report->sources[TTG_CERTIFICATE_FILE].name)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "add the %s before the verdict, and before asking for the page", name);
    return TTG_OK;
}

ttg_status ttg_report_add(ttg_report *report, const char *role_name, const char *name,
                          const void *bytes, size_t size, ttg_error **error) {
    ttg_role role;
    ttg_status status = find_role(report, role_name, &role, error);
    if (status != TTG_OK)
        return status;
    const char *shown = ttg_source_name(&report->arena, name);
    if (!shown)
        return ttg_out_of_memory(error);
    ttg_schedule **schedules[] = {[TTG_SCHEDULE_FILE] = &report->schedule,
                                  [TTG_ORIGINAL_FILE] = &report->original,
                                  [TTG_PREVIOUS_FILE] = &report->previous};
    status = role == TTG_PROBLEM_FILE ? ttg_problem_parse(bytes, size, &report->problem, error)
                                      : ttg_schedule_parse(bytes, size, schedules[role], error);
    if (status != TTG_OK) {
        ttg_error_locate(error, name);
        return status;
    }
    report->sources[role].name = shown;
    SHA256Data(bytes, size, report->sources[role].bytes.hex);
    return TTG_OK;
}

/* Reads the file once, so that its digest is of the very bytes that are verified. */
ttg_status ttg_report_add_file(ttg_report *report, const char *role, const char *path,
                               ttg_error **error) {
    char *bytes;
    size_t size;
    ttg_status status = ttg_file_read(path, &bytes, &size, error);
    if (status != TTG_OK)
        return status;
    status = ttg_report_add(report, role, path, bytes, size, error);
    free(bytes);
    return status;
}

static ttg_status print_page(FILE *stream, const void *report, ttg_error **error) {
    (void)error;
    static const char slot[] = "@DATA@";
    const char *head = (const char *)template, *middle = strstr(head, slot);
    fwrite(head, 1, (size_t)(middle - head), stream);
    ttg_report_print_data(stream, report);
    fputs(middle + strlen(slot), stream);
    return TTG_OK;
}

ttg_status ttg_report_html(ttg_report *report, char **page, ttg_error **error) {
    *page = NULL;
    ttg_status status = ttg_report_examine(report, error);
    return status == TTG_OK ? ttg_memory_print(print_page, report, page, NULL, error) : status;
}

ttg_status ttg_report_write(ttg_report *report, const char *path, ttg_error **error) {
    ttg_status status = ttg_report_examine(report, error);
    return status == TTG_OK ? ttg_file_print(path, print_page, report, error) : status;
}

const char *ttg_report_warning(const ttg_report *report) {
    return report->warning;
}

void ttg_report_free(ttg_report *report) {
    if (!report)
        return;
    ttg_report_forget(report);
    ttg_schedule_free(report->previous);
    ttg_schedule_free(report->original);
    ttg_schedule_free(report->schedule);
    ttg_problem_free(report->problem);
    ttg_arena_free(&report->arena);
    free(report);
}
