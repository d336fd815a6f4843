/* The method of Hanzálek and Dvořák (ICORES 2022): routes, then cycles, then the links' schedules,
 * each stage fixing its result for the next. It finds schedules and proves nothing. */
#ifndef TTG_ENCODINGS_LP_STAGED_H
#define TTG_ENCODINGS_LP_STAGED_H

#include "model/engine.h"

/* The engine with index 0 runs the stages; a MILP is never split, so its slice may overdraw the
 * budget. The others wait for the first schedule, and then improve its offsets. */
extern const ttg_engine ttg_staged_engine;
/* The same with shortest-path trees for the first stage. */
extern const ttg_engine ttg_spt_engine;

#endif
