/* Metamorphic testing: changes to a problem whose effect on the optimum is known without solving
 * it. */
#ifndef FUZZ_RELATIONS_H
#define FUZZ_RELATIONS_H

#include "support/specimen.h"

/* Makes one change, compares the exact optima, and gives the variant to `check` unless it has a
 * broken pin. */
void check_relation(const specimen *t, specimen_check *check);

#endif
