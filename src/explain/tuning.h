/* The tuning numbers of the explanations. None bears on their truth. */
#ifndef TTG_EXPLAIN_TUNING_H
#define TTG_EXPLAIN_TUNING_H

#include "base/budget.h"

/* ---- The deletion filter ---- */
/* Most trials need next to nothing. Undecided ones come round again, with so many times more. */
#define EXPLAIN_FIRST_EFFORT (2 * TTG_WORK_MS)
#define EXPLAIN_EFFORT_GROWTH 8
/* The first suspicion and the wording get this whatever the budget, so a plain cause is named. */
#define EXPLAIN_OWN_WORK (100 * TTG_WORK_MS)
/* The measured work of making a subproblem. */
#define EXPLAIN_WORK_PER_MEMBER INT64_C(2000)
#define EXPLAIN_WORK_PER_LINK INT64_C(300)

/* ---- The busiest cycle ---- */
#define EXPLAIN_MOST_UNROLLED (1 << 16) /* cycles whose loads are compared; half a megabyte */

/* ---- The text, which should fit a screen ---- */
#define EXPLAIN_LINE_WIDTH 88
#define EXPLAIN_MOST_DETAILED 8    /* messages with their demands, or their windows */
#define EXPLAIN_MOST_NAME_LINES 24 /* for the names of the others */
#define EXPLAIN_MOST_LISTED 6      /* destinations, pins, nodes, waits, or frames at a link's end */
#define EXPLAIN_MOST_PATH_NODES 8

#endif
