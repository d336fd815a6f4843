/* Cubes, as in cube and conquer (Heule and others, HVC 2011): a case split that lets several
 * engines divide one refutation without talking to one another. */
#ifndef TTG_ENCODINGS_SMT_CUBE_H
#define TTG_ENCODINGS_SMT_CUBE_H

#include "encodings/smt/formula.h"

/* Cube `index` of `count`; a count of 0 or 1 is the whole. */
typedef struct {
    int index, count;
} ttg_cube;

/* Keeps the schedules of one cube. Each schedule is in some cube, and the cubes depend on the
 * instance alone, so engines at different horizons agree on them. */
void ttg_state_cube(ttg_formula *formula, ttg_cube cube, ttg_budget *budget);

#endif
