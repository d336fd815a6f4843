#ifndef FUZZ_BOUNDS_CHECKS_H
#define FUZZ_BOUNDS_CHECKS_H

#include "support/specimen.h"

/* closed_form.c */
specimen_check check_windows, check_peak, check_dual, check_bound_engine;
/* warm_start.c */
specimen_check check_greedy, check_search, check_polish, check_verifier;

#endif
