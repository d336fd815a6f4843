/* SHA-256 of a problem or an original in canonical form, the same for every spelling. */
#ifndef TTG_CERTIFICATE_DIGEST_H
#define TTG_CERTIFICATE_DIGEST_H

#include "model/problem.h"
#include "model/schedule.h"

typedef struct {
    char hex[65];
} ttg_digest;

/* Both return false when memory runs out. */
bool ttg_digest_problem(const ttg_problem *problem, ttg_time integration_cycle, ttg_digest *digest);
bool ttg_digest_original(const ttg_schedule *original, ttg_digest *digest);

#endif
