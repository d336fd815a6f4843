/* The variables, by how much they took part in recent conflicts. */
#ifndef TTG_BOUNDS_REFUTER_HEAP_H
#define TTG_BOUNDS_REFUTER_HEAP_H

#include "bounds/refuter/state.h"

void ttg_heap_insert(ttg_refuter *r, int var);
/* Removes the most active, which is heap.items[0]. */
void ttg_heap_pop(ttg_refuter *r);
void ttg_bump(ttg_refuter *r, int var);
/* Makes later bumps count for more than earlier ones. */
void ttg_decay(ttg_refuter *r);

#endif
