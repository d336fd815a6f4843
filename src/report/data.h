/* A report's findings as the JSON that page/model.js reads. It is safe inside a script element,
 * whatever the names hold. Things refer to each other by index. */
#ifndef TTG_REPORT_DATA_H
#define TTG_REPORT_DATA_H

#include <stdio.h>

#include "report/examination.h"

void ttg_report_print_data(FILE *stream, const ttg_report *report);

#endif
