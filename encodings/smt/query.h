/* One question put to Z3, in as many slices as it takes. Runs in a worker only. */
#ifndef TTG_ENCODINGS_SMT_QUERY_H
#define TTG_ENCODINGS_SMT_QUERY_H

#include "encodings/smt/cube.h"

/* Beyond this many pairs of frames that may collide, a query would not end in useful time. */
#define TTG_MOST_RIVALS 15000

/* None of these changes an answer. */
enum {
    TTG_NARROWING = 1,
    TTG_LOAD_CUTS = 2,
    TTG_POSITION_CUTS = 4,
    TTG_SYMMETRY = 8,
    TTG_LAZY_CONTENTION = 16,
    TTG_WITNESSES = 32,
    TTG_ALL_TECHNIQUES = 63
};

typedef struct {
    unsigned techniques;
    unsigned seed;
    ttg_cube cube; /* in the scope `global` only */
} ttg_query_options;

typedef struct ttg_query ttg_query;

/* NULL where the question is too large. Its basis is needed during this call only. */
ttg_query *ttg_query_create(const ttg_question *question, ttg_query_options options,
                            ttg_budget *budget);
/* TTG_OK with a verified plan, TTG_NO where the cube has none, or TTG_UNKNOWN when the budget is
 * spent; only then may it be called again. */
ttg_status ttg_query_run(ttg_query *query, ttg_budget *budget, ttg_plan **plan);
void ttg_query_free(ttg_query *query);

#endif
