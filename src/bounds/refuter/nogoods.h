/* The cases refuted so far, kept as nogoods so that they are not tried again. */
#ifndef TTG_BOUNDS_REFUTER_NOGOODS_H
#define TTG_BOUNDS_REFUTER_NOGOODS_H

#include "bounds/refuter/trail.h"

/* Stores `learned` and denies its first fact; the second is the latest of the others. */
bool ttg_add_nogood(ttg_refuter *r, int glue, int number);
bool ttg_visit_watches(ttg_refuter *r, int v);
/* At the root: drops the less useful half. */
void ttg_forget_nogoods(ttg_refuter *r);

/* learn.c: finds out which suppositions led to the conflict, goes back, and denies them. False
 * where that is a conflict again, or sets `refuted` or `failed`. */
bool ttg_learn(ttg_refuter *r);

#endif
