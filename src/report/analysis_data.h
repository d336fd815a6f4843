/* The part of the page's JSON that `ttgap analyze`, `verify` and `diff` also print. */
#ifndef TTG_REPORT_ANALYSIS_DATA_H
#define TTG_REPORT_ANALYSIS_DATA_H

#include <stdio.h>

#include "report/examination.h"

/* Each adds keys to the map at the top, where the report has that finding. */
void ttg_put_analysis(FILE *stream, const ttg_report *report);
void ttg_put_diff(FILE *stream, const ttg_report *report);

#endif
