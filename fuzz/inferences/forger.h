/* Inferences that aim at the places where a schedule only just obeys a rule. */
#ifndef FUZZ_INFERENCES_FORGER_H
#define FUZZ_INFERENCES_FORGER_H

#include "inferences/witness.h"

/* Packs one well-formed inference of a false fact; false, with nothing packed, where the schedule
 * has no place for the rule that was drawn. */
bool forge_inference(const witness *w, ttg_random *random, msgpack_packer *packer);

#endif
