/* The rule queue: an `in_order` switch is first in, first out. Of two frames that meet on a link
 * out of it, the one that leaves first was ready earlier by the margin. */
#ifndef TTG_LCG_PROPAGATORS_QUEUE_H
#define TTG_LCG_PROPAGATORS_QUEUE_H

#include "lcg/state.h"

/* Of two used hops out of such a switch, with used parents: whether their earliest offsets would
 * have one overtake the other. */
bool ttg_overtakes(const ttg_lcg *lcg, int a, int b);

#endif
