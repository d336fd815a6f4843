#include "model/copies.h"

#include <stdlib.h>
#include <string.h>

#include "base/invariant.h"

static int by_number(const void *left, const void *right) {
    return *(const int *)left - *(const int *)right;
}

static void permit_route(ttg_arena *arena, ttg_message *message) {
    int *links = TTG_NEW(arena, int, message->route_length);
    if (!links)
        return;
    memcpy(links, message->route, (size_t)message->route_length * sizeof *links);
    qsort(links, (size_t)message->route_length, sizeof *links, by_number);
    message->permitted = links;
    message->permitted_count = message->route_length;
    message->route = NULL;
    message->route_length = 0;
}

static void append_copies(ttg_problem *view, ttg_arena *arena, int m, ttg_message message) {
    if (message.copies > 1 && message.route_length > 0)
        permit_route(arena, &message);
    message.siblings[0] = m;
    for (int c = 1; c < message.copies; c++)
        message.siblings[c] = view->message_count++;
    for (message.copy = 0; message.copy < message.copies; message.copy++)
        view->messages[message.siblings[message.copy]] = message;
}

const ttg_problem *ttg_problem_expand(const ttg_problem *problem, ttg_arena *arena) {
    TTG_ASSERT(!problem->expanded);
    int count = 0;
    for (int m = 0; m < problem->message_count; m++)
        count += problem->messages[m].copies;
    if (count == problem->message_count)
        return problem;
    ttg_problem *view = TTG_NEW(arena, ttg_problem, 1);
    ttg_message *messages = TTG_NEW(arena, ttg_message, count);
    if (arena->failed)
        return NULL;
    *view = *problem;
    view->arena = (ttg_arena){0};
    view->messages = messages;
    view->expanded = true;
    for (int m = 0; m < problem->message_count; m++)
        append_copies(view, arena, m, problem->messages[m]);
    return arena->failed ? NULL : view;
}

bool ttg_copy_may_use(const ttg_problem *problem, int message, int link) {
    const ttg_message *copy = &problem->messages[message];
    int plane_id = copy->plane_ids[copy->copy];
    return ttg_is_on_plane(&problem->nodes[problem->links[link].from], plane_id) &&
           ttg_is_on_plane(&problem->nodes[problem->links[link].to], plane_id) &&
           (!copy->permitted ||
            bsearch(&link, copy->permitted, (size_t)copy->permitted_count, sizeof link, by_number));
}
