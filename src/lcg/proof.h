/* A refutation as data, in the terms of docs/certificate.md. */
#ifndef TTG_LCG_PROOF_H
#define TTG_LCG_PROOF_H

#include "model/engine.h"

typedef TTG_VECTOR(uint8_t) ttg_bytes;

struct ttg_proof {
    ttg_scope scope;
    ttg_time bound; /* it refutes a makespan of bound - 1 or less */
    /* The values of the keys `symmetry` and `steps`, each one MessagePack array. Links and
     * messages are numbered as in the problem. */
    ttg_bytes symmetry, steps;
    ttg_time grid;        /* the value of `grid_ns`, or 0 for none */
    bool needs_version_2; /* a step is one that version 1 of the certificate lacks */
};

void ttg_proof_free(ttg_proof *proof);

#endif
