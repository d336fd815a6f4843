/* Redundant copies. A search sees each copy as a message of its own, so every rule on one message
 * and every bound counts each copy without knowing of it. What ties the copies together is little:
 * they take one cycle, share no switch or link, and arrive within the skew limit. */
#ifndef TTG_MODEL_COPIES_H
#define TTG_MODEL_COPIES_H

#include "model/problem.h"

/* A view of a valid problem with one message for each copy. Copy 0 keeps its message's index, the
 * other copies come after all of those, and `siblings` leads from each to the others.
 *
 * A given route does not say which copy takes which link, so it becomes each copy's `permitted`.
 * Separate trees within it cover it, since it enters each destination once for each copy.
 *
 * The view borrows from the problem and the arena, and is neither changed, copied nor freed. It is
 * the problem itself where no message has two copies, and NULL when memory runs out. */
const ttg_problem *ttg_problem_expand(const ttg_problem *problem, ttg_arena *arena);

/* Whether the copy's plane and its permitted links leave it this link. */
bool ttg_copy_may_use(const ttg_problem *problem, int message, int link);

static inline bool ttg_is_on_plane(const ttg_node *node, int plane_id) {
    return !plane_id || !node->is_switch || node->plane_id == plane_id;
}

/* Whether ttg_copy_may_use can be false for it. */
static inline bool ttg_copy_is_confined(const ttg_message *message) {
    return message->plane_ids[message->copy] || message->permitted;
}

static inline bool ttg_skew_binds(const ttg_message *message) {
    return message->copies > 1 && message->max_skew.given;
}

#endif
