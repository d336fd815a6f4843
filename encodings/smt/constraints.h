/* The rules of a valid schedule, stated in plain QF_BV. The grid takes care of `tick`. */
#ifndef TTG_ENCODINGS_SMT_CONSTRAINTS_H
#define TTG_ENCODINGS_SMT_CONSTRAINTS_H

#include "encodings/smt/formula.h"

/* Every rule but `contention`, the horizon, and what the scope fixes. */
void ttg_state_message(ttg_formula *formula, int message);
void ttg_state_contention(ttg_formula *formula, int link);

/* The pairs of frames whose windows on one link overlap: the measure of a formula's size. */
int64_t ttg_count_rivals(const ttg_formula *formula);

#endif
