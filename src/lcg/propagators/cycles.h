/* The domain of a message's cycle: one variable for each cycle, of which exactly one is true. */
#ifndef TTG_LCG_PROPAGATORS_CYCLES_H
#define TTG_LCG_PROPAGATORS_CYCLES_H

#include "lcg/state.h"

/* Gives as reasons that the message takes none of the cycles whose bits are set. */
void ttg_because_excluded(ttg_lcg *lcg, int m, uint64_t cycles);
/* The bits of the message's cycles that are congruent to `residue`. */
uint64_t ttg_congruent_cycles(const message_state *s, int64_t modulus, int64_t residue);

#endif
