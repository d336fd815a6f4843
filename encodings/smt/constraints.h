/* The rules that concern one message, stated in plain QF_BV. The grid takes care of `tick`, the
 * windows keep a copy on its plane, and all copies have one unknown for their cycle. */
#ifndef TTG_ENCODINGS_SMT_CONSTRAINTS_H
#define TTG_ENCODINGS_SMT_CONSTRAINTS_H

#include "encodings/smt/formula.h"

/* Every rule but those of disjunctions.h, the horizon, and what the scope fixes. */
void ttg_state_message(ttg_formula *formula, int message);

#endif
