/* Unlabelled edits of a case: they may leave it valid, or break any number of rules. */
#ifndef FUZZ_VALIDATORS_EDITS_H
#define FUZZ_VALIDATORS_EDITS_H

#include "mutate/case.h"
#include "support/tiny.h"

/* Afterwards the problem needs validating, and may be no legal one. */
void edit_case(ttg_case *sample, tiny_choices *choices);

#endif
