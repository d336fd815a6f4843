/* The rule symmetry, by value precedence (Law and Lee, CP 2004). Where no pin, release or deadline
 * tells the cycles apart, the residues modulo a prime can be renamed at will, so a list of messages
 * may take them up in order. */
#ifndef TTG_LCG_PROPAGATORS_SYMMETRY_H
#define TTG_LCG_PROPAGATORS_SYMMETRY_H

#include "lcg/state.h"

bool ttg_is_symmetric(const ttg_instance *instance, int prime);
/* Chooses the lists, once each link has its load. */
void ttg_find_symmetries(ttg_lcg *lcg);
bool ttg_break_symmetries(ttg_lcg *lcg, int m);
/* Renames the residues of the hinted cycles, so that they obey the rule. */
void ttg_rename_hints(ttg_lcg *lcg);

#endif
