/* Planes that are mirror images: solve one, and copy its schedule to the others.
 *
 * Leaving copies out only relaxes a problem, so a bound or a proof for one plane holds for the
 * whole as it stands, and needs no argument about symmetry. The mirrored schedule has the same
 * makespan and no skew, and is verified like any other. */
#ifndef TTG_SOLVE_MIRROR_H
#define TTG_SOLVE_MIRROR_H

#include "model/plan.h"

typedef struct {
    ttg_arena arena;
    const ttg_instance *whole;
    ttg_instance *instance; /* the same network, with only the copies on one plane */
    /* The whole's message for each of the instance's, followed by the whole's other messages. */
    int *order;
    int **images; /* by plane id, then link of that one plane: its twin */
    ttg_problem *problem;
    ttg_schedule *original;
} ttg_mirror;

/* Leaves NULL unless some plane carries every message, each other plane in use repeats its
 * switches, links and pins, and no route of several copies is given. False when memory runs out. */
bool ttg_mirror_find(const ttg_instance *whole, ttg_mirror **mirror);
void ttg_mirror_free(ttg_mirror *mirror);

/* The plan of the whole; NULL when memory runs out. */
ttg_plan *ttg_mirror_plan(const ttg_mirror *mirror, const ttg_plan *plan);

#endif
