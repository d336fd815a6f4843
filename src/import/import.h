/* From the files that engineers have to a validated problem. Formats are told apart by content.
 * Each reader (formats/, tables/) fills a builder, which assemble.c turns into the problem. */
#ifndef TTG_IMPORT_IMPORT_H
#define TTG_IMPORT_IMPORT_H

#include "format/document.h"
#include "import/request.h"
#include "model/problem.h"

typedef struct {
    ttg_arena arena;
    ttg_problem *problem;           /* NULL where the input is one of ttgap's schedules */
    ttg_document *document;         /* one of ttgap's own files, comments and all; else NULL */
    TTG_VECTOR(const char *) notes; /* every assumption, change and ignored field */
} ttg_imported;

/* The request must outlive the result. Free the result whatever the status. */
ttg_status ttg_import(const ttg_import_request *request, ttg_imported *result, ttg_error **error);
void ttg_imported_free(ttg_imported *result);

#endif
