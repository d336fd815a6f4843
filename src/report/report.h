/* One self-contained HTML page about a schedule, valid or not. The C side verifies, analyses and
 * embeds the result as JSON; the scripts in page/ draw it. */
#ifndef TTG_REPORT_REPORT_H
#define TTG_REPORT_REPORT_H

#include "ttgap.h"

typedef enum { TTG_PROBLEM_FILE, TTG_SCHEDULE_FILE, TTG_ORIGINAL_FILE, TTG_REPORT_FILES } ttg_role;

typedef struct ttg_report ttg_report;

/* Reads and verifies the files; the original's path may be NULL. An invalid schedule is no error.
 * The paths must outlive the report. */
ttg_status ttg_report_create(const char *const paths[TTG_REPORT_FILES], ttg_report **report,
                             ttg_error **error);
const ttg_verdict *ttg_report_verdict(const ttg_report *report);
ttg_status ttg_report_write(const ttg_report *report, const char *path, ttg_error **error);
void ttg_report_free(ttg_report *report);

#endif
