/* What the generator's files share. An increment is drawn afresh from the seed, and draws the same
 * numbers for the same item as every other increment does. */
#ifndef TTG_GENERATE_PARTS_H
#define TTG_GENERATE_PARTS_H

#include "base/random.h"
#include "generate/generate.h"

/* How much of the whole an increment has. Its nodes are its switches, then its endpoints. */
typedef struct {
    int switches, endpoints, messages;
} ttg_extent;

static inline int ttg_portion(const ttg_recipe *recipe, int whole, int increment) {
    return (int)ttg_ceil_div((int64_t)whole * increment, recipe->increments);
}

static inline ttg_extent ttg_extent_of(const ttg_recipe *recipe, int increment) {
    int network = recipe->grow ? increment : recipe->increments;
    return (ttg_extent){ttg_portion(recipe, recipe->switches, network),
                        (int)ttg_max(2, ttg_portion(recipe, recipe->endpoints, network)),
                        ttg_portion(recipe, recipe->messages, increment)};
}

/* Both leave problem->arena.failed set when memory runs out. */
void ttg_draw_network(const ttg_recipe *recipe, int increment, ttg_random *random,
                      ttg_problem *problem);
void ttg_draw_traffic(const ttg_recipe *recipe, int increment, ttg_random *random,
                      ttg_problem *problem);

#endif
