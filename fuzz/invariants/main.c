/* What a user sees, held against exhaustive search: ttg_solve with any method, and the files. Also
 * the engines that are too slow for the other harnesses. */
#include "invariants/checks.h"
#include "support/lottery.h"
#include "support/relations.h"

static void check_variant(const specimen *t) {
    check_relation(t, check_solver);
}

static const fuzz_lot lots[] = {{check_solver, 112},
                                {check_files, 64},
                                {check_slow_search, 48},
                                {check_variant, 16},
                                {check_descent, 16}};

const fuzz_lottery fuzz_harness = {lots, .most_messages = 7, .most_steps = 50000, .distorts = true,
                                   .broken_pin = check_solver};
