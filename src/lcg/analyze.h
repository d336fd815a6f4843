/* Conflict analysis to the first unique implication point (UIP), as in GRASP and Chaff: predicates
 * give way to their reasons until one is left on the deepest level. A bound is weakened to as much
 * of it as the conflict needs, and premises that follow from the others are dropped. */
#ifndef TTG_LCG_ANALYZE_H
#define TTG_LCG_ANALYZE_H

#include "lcg/trail.h"

/* Learns from conflicts and backjumps until propagation ends without one. `consistent` is false
 * where the trail already ends in a conflict. Returns whether the search can go on. */
bool ttg_recover(ttg_lcg *lcg, bool consistent);

#endif
