/* The warm start, the verifier and the bounds, each held against exhaustive search. */
#include "bounds/checks.h"
#include "support/lottery.h"

static const fuzz_lot lots[] = {{check_windows, 72}, {check_bound_engine, 32}, {check_dual, 32},
                                {check_peak, 16},    {check_search, 32},       {check_greedy, 24},
                                {check_polish, 16},  {check_verifier, 32}};

const fuzz_lottery fuzz_harness = {lots, .most_messages = 5, .most_steps = 3000, .distorts = true};
