/* Routes and cycles that balance the links, before any frame has an offset: best response under an
 * exponential potential, as for concurrent flows (Shahrokhi and Matula, "The maximum concurrent
 * flow problem", 1990). Each message in turn takes what adds least to the potential of loads.h. */
#ifndef TTG_HEURISTICS_CONSTRUCT_BALANCE_H
#define TTG_HEURISTICS_CONSTRUCT_BALANCE_H

#include "heuristics/construct/loads.h"

typedef struct {
    ttg_loads *loads;
    ttg_route rival, saved[TTG_MAX_EXCHANGE];
} ttg_balancer;

/* A sweep: moves each message in turn to its lightest cycle and, if asked, route. `progress`, from
 * 0 to 1, says how close to the peak a link must be to count. This and ttg_balance_finely are false
 * without memory or when stopped. */
bool ttg_balance(ttg_balancer *balancer, double progress, bool reroute);

/* Tries so many exchanges among the messages on the heaviest links. `progress`, from 0 to 1, says
 * how small a difference in load counts. */
bool ttg_balance_finely(ttg_balancer *balancer, int exchanges, double progress);

#endif
