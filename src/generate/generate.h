/* Seeded random problems, alone or as a series of increments. */
#ifndef TTG_GENERATE_GENERATE_H
#define TTG_GENERATE_GENERATE_H

#include "model/problem.h"

#define TTG_MAX_GENERATED_SWITCHES 1000
#define TTG_MAX_GENERATED_PERIODS 32

typedef enum {
    TTG_SHAPE_TREE,    /* a random tree of switches; all payload sizes equally likely */
    TTG_SHAPE_AVIONICS /* two planes of switches; mostly short frames, many to three hubs */
} ttg_shape;

typedef struct {
    int64_t cycles, weight;
} ttg_period_choice;

typedef struct {
    ttg_shape shape;
    uint64_t seed;
    int switches, endpoints;
    int redundant_links; /* between switches, beyond a spanning tree */
    int64_t speed_mbps;
    ttg_time switch_delay;
    ttg_time integration_cycle; /* 0 for one that grows with the traffic */
    int messages;
    ttg_period_choice periods[TTG_MAX_GENERATED_PERIODS];
    int period_count;
    int multicast, broadcast, windows; /* the chance of each, in percent */
    int max_destinations;              /* of a multicast message */
    int min_payload, max_payload;
    int increments;
    bool grow; /* the network grows with the increments */
} ttg_recipe;

/* Reads "1,2,3" or "1:4,2:10": periods in cycles, each with an optional weight. */
ttg_status ttg_recipe_set_periods(ttg_recipe *recipe, const char *text, ttg_error **error);

/* Increment 1 to recipe->increments; each contains the one before. Every field is within the
 * range that the `generate` command states; fields that contradict each other are bad input. */
ttg_status ttg_generate(const ttg_recipe *recipe, int increment, ttg_problem **problem,
                        ttg_error **error);

#endif
