/* The coarsest step of time that a proof may work in: the key `grid_ns` of docs/certificate.md. */
#ifndef TTG_LCG_TIME_UNIT_H
#define TTG_LCG_TIME_UNIT_H

#include "model/instance.h"

/* The gcd of every constant in the rules, or the tick where that is no multiple of it. Rounding all
 * offsets down to its multiples keeps a schedule valid, and makes it no longer. */
ttg_time ttg_time_unit(const ttg_instance *instance);
/* The same without the releases, which are rounded down too. That relaxes the problem. */
ttg_time ttg_coarse_time_unit(const ttg_instance *instance);

#endif
