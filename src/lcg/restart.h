/* Restarts by the sequence of Luby, Sinclair and Zuckerman (1993). Going back to the root now and
 * then lets the recent conflicts choose the first decisions. */
#ifndef TTG_LCG_RESTART_H
#define TTG_LCG_RESTART_H

#include "lcg/state.h"

void ttg_restart_if_due(ttg_lcg *lcg);

#endif
