/* What the generator's files share. An increment is drawn afresh from the seed, and draws the same
 * numbers for the same item as every other increment does. */
#ifndef TTG_GENERATE_DRAW_H
#define TTG_GENERATE_DRAW_H

#include "base/random.h"
#include "generate/recipe.h"

/* How much of the whole an increment has. Its nodes are the switches of each plane in turn, then
 * its endpoints. */
typedef struct {
    int switches, endpoints, messages, rc_messages; /* the switches of one plane */
} ttg_extent;

static inline int ttg_portion(const ttg_recipe *recipe, int64_t whole, int increment) {
    return (int)ttg_ceil_div(whole * increment, recipe->increments);
}

static inline ttg_extent ttg_extent_of(const ttg_recipe *recipe, int increment) {
    int network = recipe->grow ? increment : (int)recipe->increments;
    return (ttg_extent){ttg_portion(recipe, recipe->switches, network),
                        (int)ttg_max(2, ttg_portion(recipe, recipe->endpoints, network)),
                        ttg_portion(recipe, recipe->messages, increment),
                        ttg_portion(recipe, recipe->rc_messages, increment)};
}

static inline int ttg_first_endpoint(const ttg_recipe *recipe, ttg_extent extent) {
    return (int)recipe->planes * extent.switches;
}

static inline const char *ttg_plane_name(int plane) {
    static const char *const names[TTG_MAX_COPIES] = {"A", "B", "C", "D"};
    return names[plane];
}

/* Of the shape `packing`; 0 where its frames cannot load all cycles alike. */
ttg_time ttg_planted_makespan(const ttg_recipe *recipe);

/* These leave problem->arena.failed set when memory runs out. */
void ttg_draw_network(const ttg_recipe *recipe, int increment, ttg_random *random,
                      ttg_problem *problem);
void ttg_draw_traffic(const ttg_recipe *recipe, int increment, ttg_random *random,
                      ttg_problem *problem);
void ttg_draw_rc_traffic(const ttg_recipe *recipe, int increment, ttg_random *random,
                         ttg_problem *problem);
void ttg_draw_packing(const ttg_recipe *recipe, ttg_random *random, ttg_problem *problem);

#endif
