/* The cases refuted so far, kept as nogoods so that they are not tried again. */
#ifndef TTG_LCG_NOGOODS_H
#define TTG_LCG_NOGOODS_H

#include "lcg/trail.h"

/* Stores `learned` and denies its first fact; the second is the latest of the others. */
bool ttg_add_nogood(ttg_lcg *r, int glue, int number);
bool ttg_visit_watches(ttg_lcg *r, int v);
/* At the root: drops the less useful half. */
void ttg_forget_nogoods(ttg_lcg *r);

/* learn.c: finds out which suppositions led to the conflict, goes back, and denies them. False
 * where that is a conflict again, or sets `refuted` or `failed`. */
bool ttg_learn(ttg_lcg *r);

#endif
