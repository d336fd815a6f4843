/* Cuts a case down to what a failure needs. */
#ifndef TTG_AUDIT_SHRINK_H
#define TTG_AUDIT_SHRINK_H

#include "mutate/mutator.h"

/* TTG_OK if the failure still shows on this sample, and TTG_NO if not. */
typedef ttg_status ttg_failure_test(void *context, const ttg_case *sample, ttg_error **error);

/* Keeps each cut after which the verifier gives the same label and the failure still shows, for
 * at most `tests` calls of `test`. The mutant stays whole whatever the status. */
ttg_status ttg_shrink(ttg_mutant *mutant, int tests, ttg_failure_test *test, void *context,
                      ttg_error **error);

#endif
