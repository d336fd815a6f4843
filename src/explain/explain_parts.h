/* The parts of ttg_explain. A failed allocation shows in the explanation's arena. */
#ifndef TTG_EXPLAIN_EXPLAIN_PARTS_H
#define TTG_EXPLAIN_EXPLAIN_PARTS_H

#include "explain/explain.h"

/* Fills in the bottleneck, on this link, which the plan uses. */
void ttg_explain_cycle(ttg_explanation *explanation, const ttg_instance *instance,
                       const ttg_plan *plan, int link);
/* The plan has a message. */
void ttg_explain_chain(ttg_explanation *explanation, const ttg_instance *instance,
                       const ttg_plan *plan);
void ttg_explain_in_words(ttg_explanation *explanation, const ttg_instance *instance,
                          ttg_time makespan, const ttg_time *lower_bound);

#endif
