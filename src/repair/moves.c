#include "repair/moves.h"

bool ttg_pins_are_broken(const ttg_instance *instance, int m) {
    const ttg_stream *stream = &instance->streams[m];
    const ttg_message *message = &instance->problem->messages[m];
    if (!stream->pinned)
        return false;
    int lost = 0;
    for (int h = 0; h < stream->entry->hop_count; h++)
        lost += stream->kept[h];
    for (int c = 0; c < message->copies; c++)
        lost -= instance->streams[message->siblings[c]].pin_count;
    return lost > 0 || stream->first_cycle < 0 || stream->first_cycle >= stream->period;
}

ttg_time ttg_pins_end(const ttg_instance *instance, int m) {
    const ttg_message *message = &instance->problem->messages[m];
    ttg_time end = 0;
    for (int c = 0; c < message->copies; c++) {
        const ttg_stream *stream = &instance->streams[message->siblings[c]];
        for (int p = 0; p < stream->pin_count; p++)
            end = ttg_max(end, stream->pins[p].offset +
                                   ttg_duration(instance->problem, m, stream->pins[p].link));
    }
    return end;
}

static bool copy_keeps_pins(const ttg_stream *stream, const ttg_plan *plan, int copy) {
    for (int p = 0; p < stream->pin_count; p++) {
        const ttg_hop *hop = ttg_plan_find(plan, copy, stream->pins[p].link);
        if (!hop || hop->offset != stream->pins[p].offset)
            return false;
    }
    return !stream->pinned || plan->placements.items[copy].cycle == stream->first_cycle;
}

int ttg_list_moved(const ttg_instance *instance, const ttg_plan *plan, bool *moved) {
    int count = 0;
    for (int m = 0; m < instance->stated->message_count; m++) {
        const ttg_message *message = &instance->problem->messages[m];
        moved[m] = ttg_pins_are_broken(instance, m);
        for (int c = 0; c < message->copies; c++)
            moved[m] |= !copy_keeps_pins(&instance->streams[message->siblings[c]], plan,
                                         message->siblings[c]);
        count += moved[m];
    }
    return count;
}

/* RC messages bear on no schedule, so they go too. */
static ttg_problem *reduce(const ttg_problem *problem, const ttg_role *roles) {
    ttg_arena arena = {0};
    ttg_problem view = *problem;
    view.messages = TTG_NEW(&arena, ttg_message, problem->message_count);
    view.message_count = view.rc_message_count = 0;
    for (int m = 0; view.messages && m < problem->message_count; m++)
        if (roles[m] != TTG_LEAVE_OUT)
            view.messages[view.message_count++] = problem->messages[m];
    ttg_problem *reduced = view.messages ? ttg_problem_copy(&view) : NULL;
    ttg_arena_free(&arena);
    if (reduced && ttg_problem_validate(reduced, NULL) != TTG_OK) {
        ttg_problem_free(reduced);
        return NULL;
    }
    return reduced;
}

bool ttg_relax(const ttg_instance *instance, const ttg_role *roles, ttg_relaxed *relaxed) {
    const ttg_problem *problem = instance->stated;
    *relaxed = (ttg_relaxed){.problem = problem, .original = *instance->original};
    ttg_schedule *original = &relaxed->original;
    original->arena = (ttg_arena){0};
    original->entries = TTG_NEW(&original->arena, ttg_entry, problem->message_count);
    original->entry_count = 0;
    bool whole = problem->rc_message_count == 0;
    for (int m = 0; original->entries && m < problem->message_count; m++) {
        whole &= roles[m] != TTG_LEAVE_OUT;
        if (roles[m] == TTG_KEEP_PINS && instance->streams[m].pinned)
            original->entries[original->entry_count++] = *instance->streams[m].entry;
    }
    if (!whole)
        relaxed->problem = relaxed->reduced = reduce(problem, roles);
    return original->entries && relaxed->problem;
}

void ttg_relaxed_free(ttg_relaxed *relaxed) {
    ttg_problem_free(relaxed->reduced);
    ttg_arena_free(&relaxed->original.arena);
}
