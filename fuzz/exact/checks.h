#ifndef FUZZ_EXACT_CHECKS_H
#define FUZZ_EXACT_CHECKS_H

#include "support/specimen.h"

/* learning.c */
specimen_check check_decision, check_dual_proof, check_cubes, check_prover, check_false_grid;
/* bit_vectors.c */
specimen_check check_query;

#endif
