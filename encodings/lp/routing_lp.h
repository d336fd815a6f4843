/* The routing LP as an engine: a global bound from its duals, checked in integers, and balanced
 * routes from its solution. */
#ifndef TTG_ENCODINGS_LP_ROUTING_LP_H
#define TTG_ENCODINGS_LP_ROUTING_LP_H

#include "model/engine.h"

/* Reports a bound and a guide, then retires; at once where no route is free. A round of the LP and
 * a pass over all messages are never split, so a slice may overdraw its budget. */
extern const ttg_engine ttg_routing_engine;

#endif
