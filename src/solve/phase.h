/* A run is one phase or a few, each with its own engines. */
#ifndef TTG_SOLVE_PHASE_H
#define TTG_SOLVE_PHASE_H

#include "model/engine.h"

typedef enum {
    TTG_LINEUP_ALL,
    TTG_LINEUP_HEURISTIC,
    TTG_LINEUP_STAGED,
    TTG_LINEUP_SPT,
    TTG_LINEUP_WARM_START, /* as the heuristic one, but brief */
    TTG_LINEUP_SMT,
    TTG_LINEUP_WITHOUT_SMT,
    TTG_LINEUP_CUBE,      /* the clause-learning solver alone */
    TTG_LINEUP_CERTIFYING /* derives the bounds again that have no proof yet */
} ttg_lineup;

typedef struct {
    ttg_lineup lineup;
    double share;             /* the most that it gets of the limit that is left */
    ttg_scope scope;          /* it ends once this is proved */
    bool certify;             /* and only what has a recorded proof counts for that */
    bool silent;              /* its incumbent is not the run's, so it reports no progress */
    const ttg_lcg_cube *cube; /* for TTG_LINEUP_CUBE: the bounds are then of this cube alone */
} ttg_phase;

#endif
