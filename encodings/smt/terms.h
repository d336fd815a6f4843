/* Terms over a formula's unknowns. Those whose value is plain from the constants fold to `yes` or
 * `no`, which is also what keeps every numeral and sum within its width. */
#ifndef TTG_ENCODINGS_SMT_TERMS_H
#define TTG_ENCODINGS_SMT_TERMS_H

#include "encodings/smt/formula.h"

Z3_ast ttg_not(const ttg_formula *formula, Z3_ast term);
Z3_ast ttg_and(const ttg_formula *formula, Z3_ast a, Z3_ast b);
Z3_ast ttg_or(const ttg_formula *formula, Z3_ast a, Z3_ast b);
Z3_ast ttg_implies(const ttg_formula *formula, Z3_ast condition, Z3_ast consequence);

/* The bits needed for 0 to `most`. */
unsigned ttg_width_for(int64_t most);

/* Comparisons of an unsigned bit-vector with any constant. */
Z3_ast ttg_at_least(const ttg_formula *formula, Z3_ast vector, int64_t value);
Z3_ast ttg_at_most(const ttg_formula *formula, Z3_ast vector, int64_t value);
Z3_ast ttg_equals(const ttg_formula *formula, Z3_ast vector, int64_t value);

/* first's offset + distance ≤ second's offset, in nanoseconds of either sign. In a formula
 * with witnesses, the term implies that, and is free to be true whenever it holds. */
Z3_ast ttg_apart(ttg_formula *formula, const ttg_smt_hop *first, ttg_time distance,
                 const ttg_smt_hop *second);
/* The first frame ends no later than the second starts. */
Z3_ast ttg_precedes(ttg_formula *formula, const ttg_smt_hop *first, const ttg_smt_hop *second);

/* The message's cycle modulo a divisor of its period. */
Z3_ast ttg_residue(const ttg_formula *formula, int message, int64_t modulus);
/* The two messages share a cycle at some time. */
Z3_ast ttg_meet(const ttg_formula *formula, int message, int other);

#endif
