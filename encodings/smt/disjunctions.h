/* The rules between two frames on a link, `contention` and `order`, as in the disjunctive model of
 * the job shop: if the two meet, one goes first. */
#ifndef TTG_ENCODINGS_SMT_DISJUNCTIONS_H
#define TTG_ENCODINGS_SMT_DISJUNCTIONS_H

#include "encodings/smt/formula.h"

void ttg_state_disjunction(ttg_formula *formula, const ttg_smt_hop *a, const ttg_smt_hop *b);
/* For all pairs on the link. */
void ttg_state_disjunctions(ttg_formula *formula, int link);
/* Whether a plan, whose routes are trees, breaks what is stated for the pair. */
bool ttg_breaks_disjunction(const ttg_formula *formula, const ttg_plan *plan, const ttg_smt_hop *a,
                            const ttg_smt_hop *b);

#endif
