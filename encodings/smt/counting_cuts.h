/* Counting arguments, as pseudo-Boolean constraints. They follow from `contention`, but a SAT
 * solver cannot count, and would take exponentially long to find them. */
#ifndef TTG_ENCODINGS_SMT_COUNTING_CUTS_H
#define TTG_ENCODINGS_SMT_COUNTING_CUTS_H

#include "encodings/smt/formula.h"

/* In each cycle, the frames that must lie in an interval fit into it. */
void ttg_state_load_cuts(ttg_formula *formula, int link);
/* In each cycle, the frames after an offset fit between it and the link's last end, and those
 * before it between the link's first start and it. */
void ttg_state_position_cuts(ttg_formula *formula, int link);

/* The load of the link in the mean over all cycles, in steps; a frame that may go elsewhere counts
 * half. It ranks links and bounds nothing. */
int64_t ttg_expected_load(const ttg_formula *formula, int link);

#endif
