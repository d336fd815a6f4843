#include "lcg/proof.h"

#include <stdlib.h>

void ttg_proof_free(ttg_proof *proof) {
    if (!proof)
        return;
    free(proof->symmetry.items);
    free(proof->steps.items);
    free(proof);
}
