/* The variables, by how much they took part in recent conflicts. */
#ifndef TTG_LCG_HEAP_H
#define TTG_LCG_HEAP_H

#include "lcg/state.h"

void ttg_heap_insert(ttg_lcg *r, int var);
/* Removes the most active, which is heap.items[0]. */
void ttg_heap_pop(ttg_lcg *r);
void ttg_bump(ttg_lcg *r, int var);
/* Makes later bumps count for more than earlier ones. */
void ttg_decay(ttg_lcg *r);

#endif
