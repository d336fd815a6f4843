/* What a report knows, and its JSON form, which page/model.js reads. */
#ifndef TTG_REPORT_DATA_H
#define TTG_REPORT_DATA_H

#include <sha2.h>
#include <stdio.h>

#include "explain/explain.h"
#include "model/verify.h"
#include "report/report.h"

typedef struct {
    const char *name; /* without its folder; NULL where there is no such file */
    char sha256[SHA256_DIGEST_STRING_LENGTH];
} ttg_source;

struct ttg_report {
    ttg_source sources[TTG_REPORT_FILES];
    ttg_problem *problem;
    ttg_schedule *schedule, *original;
    ttg_verdict *verdict;
    ttg_instance *instance;
    ttg_plan *plan;               /* as much of the schedule as the problem knows */
    ttg_explanation *explanation; /* NULL for an invalid schedule */
};

/* Safe inside a script element, whatever the names hold. */
void ttg_report_print_data(FILE *stream, const ttg_report *report);

#endif
