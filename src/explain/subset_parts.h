/* The parts of ttg_find_infeasible_subset. */
#ifndef TTG_EXPLAIN_SUBSET_PARTS_H
#define TTG_EXPLAIN_SUBSET_PARTS_H

#include "bounds/load.h"
#include "explain/subset.h"

/* The members as a problem of their own, and what simple arguments say about it. */
typedef struct {
    ttg_problem *problem;
    ttg_schedule *original; /* borrows its names */
    ttg_instance *instance;
    ttg_error *pin_fault;      /* if the pins alone cannot hold */
    ttg_windows *windows;      /* NULL with a pin fault, or where they are too many */
    ttg_bottleneck bottleneck; /* its link is -1 without windows, or with a stranded message */
} ttg_subproblem;

/* TTG_NO where those arguments refute it, TTG_FAILURE without memory, else TTG_OK. Free it in any
 * case. */
ttg_status ttg_subproblem_create(const ttg_instance *whole, const ttg_subset_member *members,
                                 int count, const unsigned *node_demands, ttg_budget *budget,
                                 ttg_subproblem *part);
void ttg_subproblem_free(ttg_subproblem *part);

/* The message's window on a link that it cannot avoid, or NULL. */
const ttg_window *ttg_sure_window(const ttg_windows *windows, int message, int link);

/* `part` is the subset's subproblem. A failed allocation shows in the subset's arena. */
void ttg_subset_in_words(ttg_subset *subset, const ttg_instance *whole, const ttg_subproblem *part);

/* These two say why a message cannot be sent even alone, as the first lines of a subset. */
/* Of one copy. Returns whether it would fit if its transit could run on into the next cycle. */
bool ttg_tell_stranded(const ttg_speaker *speaker, const ttg_instance *instance, int message);
/* False, and silent, where every destination has enough separate routes within the windows. */
bool ttg_tell_separation(const ttg_speaker *speaker, const ttg_windows *windows, int message);
/* Lists where two copies may meet. Nothing but their separation keeps the message from being sent.
 */
void ttg_tell_crossings(const ttg_speaker *speaker, const ttg_windows *windows, int message);

#endif
