/* Large neighbourhood search: the messages outside the relaxed set keep their order on each link.
 */
#ifndef TTG_LCG_FREEZE_H
#define TTG_LCG_FREEZE_H

#include "lcg/state.h"

bool ttg_freeze_orders(ttg_lcg *lcg);
/* Gives the messages of the relaxed set a random hint. */
void ttg_shake_hint(ttg_lcg *lcg);

#endif
