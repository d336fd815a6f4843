/* The translation between the solver's predicates and the facts of docs/certificate.md. */
#ifndef TTG_LCG_FACTS_H
#define TTG_LCG_FACTS_H

#include "lcg/state.h"

ttg_fact ttg_fact_of(const ttg_lcg *lcg, predicate f);
/* Makes the cube's facts hold at the root, before anything is inferred; false on a conflict. The
 * cube is valid. */
bool ttg_assume_cube(ttg_lcg *lcg, const ttg_lcg_cube *cube);

#endif
