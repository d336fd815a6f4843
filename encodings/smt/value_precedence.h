/* Symmetry breaking by value precedence (Law and Lee, CP 2004): keeps one of each set of schedules
 * that differ only in how the cycles, or the copies of a message, are numbered. */
#ifndef TTG_ENCODINGS_SMT_VALUE_PRECEDENCE_H
#define TTG_ENCODINGS_SMT_VALUE_PRECEDENCE_H

#include "encodings/smt/formula.h"

/* What is stated depends on the instance and the scope alone, not on the horizon. */
void ttg_state_symmetry(ttg_formula *formula);

#endif
