/* The exact engine: routes, cycles and offsets as bit-vector SMT, solved by Z3 in a worker. */
#ifndef TTG_ENCODINGS_SMT_BITVECTOR_H
#define TTG_ENCODINGS_SMT_BITVECTOR_H

#include "model/engine.h"

/* Above either the engine retires in its first slice, without starting a process. */
#define TTG_BITVECTOR_MOST_MESSAGES 500
#define TTG_BITVECTOR_MOST_HOPS 200000 /* messages × directed links */

/* Complete in each scope: it finds a first plan or shows that there is none, then better plans
 * until the bound meets the makespan. It records no proofs.
 *
 * `create` forks. Under a sanitizer, whose allocator is not safe across a fork, call it while no
 * other thread allocates. A stopped slice loses the open query, but the engine stays usable. */
extern const ttg_engine ttg_bitvector_engine;

#endif
