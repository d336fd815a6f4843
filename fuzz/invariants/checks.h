#ifndef FUZZ_INVARIANTS_CHECKS_H
#define FUZZ_INVARIANTS_CHECKS_H

#include "support/specimen.h"

/* whole.c */
specimen_check check_files, check_solver;
/* slow_engines.c */
specimen_check check_slow_search, check_descent;

#endif
