/* The learned nogoods, propagated by two watched predicates (Chaff) and ranked by glue, the number
 * of levels that they span (Audemard and Simon, IJCAI 2009). */
#ifndef TTG_LCG_NOGOODS_H
#define TTG_LCG_NOGOODS_H

#include "lcg/trail.h"

/* Stores `learned` and denies its first predicate; the second is the latest of the others. */
bool ttg_add_nogood(ttg_lcg *lcg, int glue, int number);
bool ttg_visit_watches(ttg_lcg *lcg, int v);
/* At the root: drops the less useful half. */
void ttg_reduce_nogoods(ttg_lcg *lcg);

#endif
