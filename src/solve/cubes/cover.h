/* What the proofs of some cubes prove together.
 *
 * A bound holds in a cube if one of its own proofs shows it, or if it holds in both halves of the
 * cube under some further fact and its denial. Nothing is assumed of which cubes there are, so a
 * lost one leaves a hole, and a repeated or overlapping one does no harm. */
#ifndef TTG_SOLVE_CUBES_COVER_H
#define TTG_SOLVE_CUBES_COVER_H

#include <string.h>

#include "solve/cubes/part.h"

/* Akin parts, with or without proofs, sorted so that a cube comes just before those within it. */
typedef struct {
    ttg_part *parts;
    int count;
} ttg_cover;

void ttg_cover_sort(ttg_cover cover);

/* The best bound that holds within the cube: by its own proof, its halves', or a wider cube's. */
ttg_time ttg_cover_bound(ttg_cover cover, const ttg_lcg_cube *cube);

/* One proof of a positive bound that holds everywhere: a lemma for each cube that it needs, and a
 * case for each split. NULL when memory runs out. */
ttg_proof *ttg_cover_proof(ttg_cover cover, ttg_time bound);

static inline bool ttg_cube_is_within(const ttg_lcg_cube *inner, const ttg_lcg_cube *outer) {
    return inner->count >= outer->count &&
           memcmp(inner->facts, outer->facts, (size_t)outer->count * sizeof(ttg_fact)) == 0;
}

#endif
