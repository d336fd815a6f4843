/* The ways to make a case smaller. */
#ifndef TTG_AUDIT_REDUCTIONS_H
#define TTG_AUDIT_REDUCTIONS_H

#include "mutate/case.h"

typedef struct {
    int (*count)(const ttg_problem *problem);
    /* Removes what it can of the items in [from, to); false if that is nothing. */
    bool (*apply)(ttg_case *sample, int from, int to);
} ttg_reduction;

#define TTG_REDUCTIONS 8
/* In the order to try them. */
extern const ttg_reduction ttg_reductions[TTG_REDUCTIONS];

#endif
