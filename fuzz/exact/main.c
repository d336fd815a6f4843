/* The exact engines, each held against exhaustive search, and their proofs against the checker. */
#include "exact/checks.h"
#include "support/lottery.h"
#include "support/relations.h"

static void check_variant(const specimen *t) {
    check_relation(t, check_decision);
}

static const fuzz_lot lots[] = {{check_decision, 104}, {check_prover, 64},  {check_dual_proof, 24},
                                {check_cubes, 16},     {check_variant, 24}, {check_query, 8},
                                {check_false_grid, 16}};

const fuzz_lottery fuzz_harness = {lots, .most_messages = 7, .most_steps = 10000, .distorts = true};
