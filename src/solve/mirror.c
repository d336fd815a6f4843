#include "solve/mirror.h"

#include <stdlib.h>

#include "solve/isomorphism.h"

static int plane_of(const ttg_message *message) {
    return message->plane_ids[message->copy];
}

/* The index of the message's copy on that plane, or -1. */
static int copy_on(const ttg_message *message, int plane_id) {
    for (int c = 0; c < message->copies; c++)
        if (message->plane_ids[c] == plane_id)
            return message->siblings[c];
    return -1;
}

/* A plane that every message takes, or 0. */
static int common_plane(const ttg_instance *whole) {
    const ttg_message *messages = whole->problem->messages;
    for (int c = 0; c < messages[0].copies && messages[0].plane_ids[c]; c++) {
        int m = 1;
        while (m < whole->stated->message_count &&
               copy_on(&messages[m], messages[0].plane_ids[c]) >= 0)
            m++;
        if (m == whole->stated->message_count)
            return messages[0].plane_ids[c];
    }
    return 0;
}

/* A link between two endpoints belongs to no plane, and only one copy can take it. */
static bool has_direct_link(const ttg_problem *problem) {
    for (const ttg_link *l = problem->links; l < problem->links + problem->link_count; l++)
        if (!problem->nodes[l->from].is_switch && !problem->nodes[l->to].is_switch)
            return true;
    return false;
}

static bool has_pin(const ttg_stream *stream, ttg_hop pin) {
    for (int i = 0; i < stream->pin_count; i++)
        if (stream->pins[i].link == pin.link && stream->pins[i].offset == pin.offset)
            return true;
    return false;
}

/* Whether the twin's pins are the images of the model's. */
static bool repeats(const ttg_instance *whole, int twin, int model, const int *image) {
    const ttg_stream *pinned = &whole->streams[model];
    for (const ttg_hop *pin = pinned->pins; pin < pinned->pins + pinned->pin_count; pin++)
        if (!has_pin(&whole->streams[twin], (ttg_hop){image[pin->link], pin->offset}))
            return false;
    return pinned->pin_count == whole->streams[twin].pin_count;
}

/* Fills in `images` and `order`; false where the planes differ or memory runs out. */
static bool match_planes(ttg_mirror *mirror, int plane_id) {
    const ttg_problem *problem = mirror->whole->problem;
    int others = mirror->whole->stated->message_count;
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_message *message = &problem->messages[m];
        int **image = &mirror->images[plane_of(message)], model = copy_on(message, plane_id);
        /* To a proof, a given route says less of one of several copies than of a message alone. */
        if (message->permitted)
            return false;
        if (!*image)
            *image = ttg_match_planes(problem, plane_id, plane_of(message), &mirror->arena);
        if (!*image || (m != model && !repeats(mirror->whole, m, model, *image)))
            return false;
        mirror->order[m == model ? message->siblings[0] : others++] = m;
    }
    return true;
}

static void keep_copy(ttg_message *message, int copy) {
    message->planes[0] = message->planes[copy];
    for (int c = 1; c < TTG_MAX_COPIES; c++)
        message->planes[c] = NULL;
    message->copies = 1;
}

static void keep_pins(ttg_entry *entry, int copy) {
    int kept = 0;
    for (int h = 0; h < entry->hop_count; h++)
        if (entry->hops[h].copy == copy) {
            entry->hops[kept] = entry->hops[h];
            entry->hops[kept++].copy = 0;
        }
    entry->hop_count = kept;
}

static int kept_copy(const ttg_mirror *mirror, int m) {
    return m < 0 ? 0 : mirror->whole->problem->messages[mirror->order[m]].copy;
}

/* False when memory runs out. */
static bool reduce(ttg_mirror *mirror) {
    const ttg_instance *whole = mirror->whole;
    ttg_problem *problem = mirror->problem = ttg_problem_copy(whole->stated);
    ttg_schedule *original = mirror->original =
        whole->original ? ttg_schedule_copy(whole->original) : NULL;
    if (!problem || (whole->original && !original))
        return false;
    for (int m = 0; m < problem->message_count; m++)
        keep_copy(&problem->messages[m], kept_copy(mirror, m));
    for (int e = 0; original && e < original->entry_count; e++)
        keep_pins(&original->entries[e],
                  kept_copy(mirror, ttg_find_message(problem, original->entries[e].name)));
    return ttg_problem_validate(problem, NULL) == TTG_OK &&
           ttg_instance_create(problem, original, whole->integration_cycle, &mirror->instance,
                               NULL) == TTG_OK;
}

bool ttg_mirror_find(const ttg_instance *whole, ttg_mirror **result) {
    const ttg_problem *problem = whole->problem;
    *result = NULL;
    int plane_id = problem->expanded && !whole->broken_pin && !has_direct_link(problem)
                       ? common_plane(whole)
                       : 0;
    if (!plane_id)
        return true;
    ttg_mirror *mirror = calloc(1, sizeof *mirror);
    if (!mirror)
        return false;
    mirror->whole = whole;
    mirror->order = TTG_NEW(&mirror->arena, int, problem->message_count);
    mirror->images = TTG_NEW(&mirror->arena, int *, problem->node_count + 1);
    bool alike = !mirror->arena.failed && match_planes(mirror, plane_id);
    bool allocated = alike ? reduce(mirror) : !mirror->arena.failed;
    if (alike && allocated)
        *result = mirror;
    else
        ttg_mirror_free(mirror);
    return allocated;
}

void ttg_mirror_free(ttg_mirror *mirror) {
    if (!mirror)
        return;
    ttg_instance_free(mirror->instance);
    ttg_schedule_free(mirror->original);
    ttg_problem_free(mirror->problem);
    ttg_arena_free(&mirror->arena);
    free(mirror);
}

ttg_plan *ttg_mirror_plan(const ttg_mirror *mirror, const ttg_plan *plan) {
    const ttg_problem *problem = mirror->whole->problem;
    ttg_hop *hops = calloc((size_t)problem->link_count + 1, sizeof *hops);
    ttg_plan *whole = hops ? ttg_plan_create() : NULL;
    for (int m = 0; whole && m < problem->message_count; m++) {
        const int *image = mirror->images[plane_of(&problem->messages[m])];
        int model = problem->messages[m].siblings[0];
        const ttg_placement *placement = &plan->placements.items[model];
        for (int h = 0; h < placement->hop_count; h++) {
            ttg_hop hop = ttg_plan_hops(plan, model)[h];
            hops[h] = (ttg_hop){image[hop.link], hop.offset};
        }
        if (!ttg_plan_add(whole, problem, placement->cycle, hops, placement->hop_count)) {
            ttg_plan_free(whole);
            whole = NULL;
        }
    }
    free(hops);
    return whole;
}
