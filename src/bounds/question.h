/* What an exact engine is asked. */
#ifndef TTG_BOUNDS_QUESTION_H
#define TTG_BOUNDS_QUESTION_H

#include "bounds/lagrangian.h"

/* "Is there a schedule in this scope with a makespan of at most `horizon`?" */
typedef struct {
    const ttg_instance *instance;
    ttg_scope scope;
    const ttg_plan *basis; /* what a narrow scope fixes, and a hint in any; may be NULL */
    ttg_time horizon;
    const ttg_multiplier *multipliers; /* a dual solution to try; may be NULL */
    int multiplier_count;
} ttg_question;

#endif
