/* One question, in as many slices as it takes. Runs in a worker only.
 *
 * Three activities take turns: shaving narrows the windows, dives look for a schedule within them,
 * and Z3 decides the formula, which learns each narrower window. */
#ifndef TTG_ENCODINGS_SMT_QUERY_H
#define TTG_ENCODINGS_SMT_QUERY_H

#include "encodings/smt/relaxation.h"

typedef struct ttg_query ttg_query;

/* NULL where the question is too large. Its basis is copied. */
ttg_query *ttg_query_create(const ttg_question *question, ttg_query_options options,
                            ttg_budget *budget);
/* TTG_OK with a verified plan, TTG_NO where the cube has none, or TTG_UNKNOWN when the budget is
 * spent. After a plan, lower the horizon before the next call. */
ttg_status ttg_query_run(ttg_query *query, ttg_budget *budget, ttg_plan **plan);
/* All that narrowing and Z3 have learnt still holds, and is kept. The new basis (may be NULL)
 * agrees with the old one in what the scope fixes. */
void ttg_query_lower(ttg_query *query, ttg_time horizon, const ttg_plan *basis);
/* Whether narrowing has left no schedule, in any cube. That is no answer: the query goes on, and Z3
 * gets the last windows before the contradiction. */
bool ttg_query_is_narrowed_away(const ttg_query *query);
/* Whether a message does not fit even alone. Only then is TTG_NO not Z3's own. */
bool ttg_query_is_stranded(const ttg_query *query);
void ttg_query_free(ttg_query *query);

#endif
