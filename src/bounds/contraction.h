/* Graph contraction as a relaxation: nodes that light links join become one, and inside it frames
 * travel for free. What is left is the few heavy links of a plan, and the traffic between the
 * parts that they separate. Every schedule of the instance routes that traffic over those links,
 * whichever parts are chosen, so a bound on their congestion is a bound on the makespan. */
#ifndef TTG_BOUNDS_CONTRACTION_H
#define TTG_BOUNDS_CONTRACTION_H

#include "base/budget.h"
#include "model/plan.h"

/* A network of `parts` nodes, and one for each that no message can reach. Parallel links add up
 * their speeds. A message's `wire_bytes` there is its volume: its bytes times 8000 in the mean
 * cycle, which over a speed is a time. Branches that hang off the meshes are always contracted:
 * they leave no choice of routes, so the load bound does better on them.
 *
 * The result has no names, and is not valid as a problem. NULL when memory runs out. */
ttg_problem *ttg_contract(const ttg_instance *instance, const ttg_plan *plan, int parts,
                          ttg_budget *budget);

#endif
