/* Bit-vector SMT with a tightening bound: routes, cycles and offsets as a formula that Z3 (de Moura
 * and Bjørner, TACAS 2008) solves in a worker process, for ever shorter makespans.
 *
 * It uses nothing of src/lcg, so that its proof is a second opinion. */
#ifndef TTG_ENCODINGS_SMT_BITVECTOR_H
#define TTG_ENCODINGS_SMT_BITVECTOR_H

#include "model/engine.h"

/* Complete in each scope: it finds a first plan or shows that there is none, then better plans
 * until the bound meets the makespan. It records no proofs.
 *
 * The first slice starts the worker or, above the sizes of tuning.h, retires without one. A stopped
 * slice loses the open query, but the engine stays usable. */
extern const ttg_engine ttg_bitvector_engine;

#endif
