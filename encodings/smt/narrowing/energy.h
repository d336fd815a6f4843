/* Energetic reasoning (Baptiste, Le Pape and Nuijten, "Constraint-Based Scheduling", 2001) for
 * periodic frames: what must lie within an interval, in the cycles of a frame, leaves that frame
 * only the rest of it. */
#ifndef TTG_ENCODINGS_SMT_NARROWING_ENERGY_H
#define TTG_ENCODINGS_SMT_NARROWING_ENERGY_H

#include "encodings/smt/narrowing/domains.h"

void ttg_narrow_by_energy(ttg_domains *domains, int link, ttg_budget *budget);

#endif
