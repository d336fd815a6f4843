/* An audit's result for people, and its reproducers. */
#ifndef TTG_AUDIT_SUMMARY_H
#define TTG_AUDIT_SUMMARY_H

#include <stdio.h>

#include "audit/audit.h"

/* Writes the reproducers into `folder`, which is made only if there are any. `words` are the
 * validator's command, with its placeholders. */
ttg_status ttg_audit_summarise(const ttg_audit *audit, char *const *words, const char *folder,
                               FILE *stream, ttg_error **error);

#endif
