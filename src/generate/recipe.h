/* The options of a random problem. */
#ifndef TTG_GENERATE_RECIPE_H
#define TTG_GENERATE_RECIPE_H

#include "model/problem.h"

#define TTG_MAX_GENERATED_PERIODS 32

typedef enum {
    TTG_SHAPE_TREE,     /* a random tree of switches; all payload sizes equally likely */
    TTG_SHAPE_AVIONICS, /* two chains of switches; mostly short frames, many to three hubs */
    TTG_SHAPE_RING,     /* a ring of switches, with a separate route for each copy */
    TTG_SHAPE_PACKING,  /* one link and one period: bin packing with a planted optimum */
    TTG_SHAPES
} ttg_shape;

typedef struct {
    int64_t cycles, weight;
} ttg_period_choice;

/* Each field is within the range of its option in recipe.c. */
struct ttg_recipe {
    int64_t shape, seed;
    int64_t switches, endpoints; /* the switches of one plane */
    int64_t redundant_links;     /* between switches, beyond a spanning tree or the ring */
    int64_t planes, unlike_planes;
    int64_t speed_mbps, trunk_speed_mbps; /* the latter 0 for the same */
    int64_t switch_delay, cut_through_bytes, send_together, in_order;
    int64_t integration_cycle; /* 0 for one that grows with the traffic */
    int64_t messages, rc_messages, rc_priorities;
    ttg_period_choice periods[TTG_MAX_GENERATED_PERIODS];
    int period_count;
    int64_t multicast, broadcast, windows, critical; /* the chance of each, in percent */
    int64_t max_destinations;                        /* of a multicast message */
    int64_t min_payload, max_payload;
    int64_t copies;   /* of a critical message; 0 for as many as the network is made for */
    int64_t max_skew; /* -1 for none */
    int64_t increments, grow;
    uint64_t given; /* a bit for each option that the caller has set */
};

/* Refuses options that contradict each other. */
ttg_status ttg_recipe_check(const ttg_recipe *recipe, ttg_error **error);

/* Of a critical message. */
int ttg_recipe_copies(const ttg_recipe *recipe);

/* How many switches of a plane each endpoint is cabled to. */
static inline int ttg_recipe_homes(const ttg_recipe *recipe) {
    return recipe->planes == 1 ? ttg_recipe_copies(recipe) : 1;
}

static inline int64_t ttg_payload_on_wire(int64_t payload) {
    return ttg_max(46, payload) + 38;
}

#endif
