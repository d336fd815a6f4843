/* Graph isomorphism of two planes by colour refinement and individualisation (McKay, "Practical
 * graph isomorphism", 1981), with the endpoints fixed. It does not backtrack, so it may miss a
 * match; one that it finds is checked link by link. */
#ifndef TTG_SOLVE_ISOMORPHISM_H
#define TTG_SOLVE_ISOMORPHISM_H

#include "model/problem.h"

/* For each link that touches the first plane and no other switch, its twin on the second, with the
 * same speed and delay between alike switches; -1 for other links. NULL without a match, or where
 * the arena has failed. */
int *ttg_match_planes(const ttg_problem *problem, int plane_id, int other_id, ttg_arena *arena);

#endif
