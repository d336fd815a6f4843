/* Pieces of the page's JSON. A `key` is printed as it is, with its punctuation: ",\"name\":". */
#ifndef TTG_REPORT_FIELDS_H
#define TTG_REPORT_FIELDS_H

#include <stdio.h>

#include "model/problem.h"

/* NULL becomes null. */
void ttg_put_text(FILE *stream, const char *key, const char *text);
void ttg_put_number(FILE *stream, const char *key, int64_t number);
void ttg_put_optional(FILE *stream, const char *key, bool known, int64_t number);
/* TTG_NEVER becomes null. */
void ttg_put_bound(FILE *stream, const char *key, int64_t bound);
void ttg_put_flag(FILE *stream, const char *key, bool flag);
void ttg_put_indices(FILE *stream, const char *key, const int *indices, int count);

typedef void ttg_item_printer(FILE *stream, const ttg_report *report, int index);
void ttg_put_list(FILE *stream, const char *key, const ttg_report *report, int count,
                  ttg_item_printer *print);

/* Opens a message's map, with what TT and RC messages have in common. */
void ttg_put_message_head(FILE *stream, const ttg_message *message);

#endif
