/* VSIDS (Chaff): a heap of the variables, by how much they took part in recent conflicts. */
#ifndef TTG_LCG_HEAP_H
#define TTG_LCG_HEAP_H

#include "lcg/state.h"

void ttg_heap_insert(ttg_lcg *lcg, int var);
/* Removes the most active, which is heap.items[0]. */
void ttg_heap_pop(ttg_lcg *lcg);
void ttg_bump(ttg_lcg *lcg, int var);
/* Makes later bumps count for more than earlier ones. */
void ttg_decay(ttg_lcg *lcg);

#endif
