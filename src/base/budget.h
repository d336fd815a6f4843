/* Searches count their work instead of reading a clock, so that a run can be repeated exactly. */
#ifndef TTG_BASE_BUDGET_H
#define TTG_BASE_BUDGET_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* Each search weighs its steps so that this much work is about a millisecond of one core. */
#define TTG_WORK_MS INT64_C(1000000)

typedef struct {
    int64_t work;            /* what is left; may end below zero */
    const atomic_bool *stop; /* set by another thread to end the search at once; may be NULL */
} ttg_budget;

static inline bool ttg_stopped(const ttg_budget *budget) {
    return budget->stop && atomic_load_explicit(budget->stop, memory_order_relaxed);
}

/* Charges `work`; true while the search may go on. */
static inline bool ttg_spend(ttg_budget *budget, int64_t work) {
    budget->work -= work;
    return budget->work > 0 && !ttg_stopped(budget);
}

#endif
