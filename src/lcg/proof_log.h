/* Records the refuted cases, and writes out those that the refutation needs. */
#ifndef TTG_LCG_PROOF_LOG_H
#define TTG_LCG_PROOF_LOG_H

#include "lcg/trail.h"

struct ttg_log *ttg_log_create(void);
void ttg_log_free(struct ttg_log *log);

/* Records that the predicates in `learned` lead to a contradiction through the entries in
 * `scratch`, and returns the case's number. A log that grows too large is given up. */
int ttg_log_case(ttg_lcg *lcg);

/* Once refuted. NULL without a log or for too large a proof, and where it sets `failed`. */
ttg_proof *ttg_log_proof(ttg_lcg *lcg);

#endif
