/* Offsets on and off the devices' grid. */
#include "mutate/mutation.h"

static bool nudge(ttg_case *sample) {
    ttg_site_entry(sample)->hops[sample->hop].offset += sample->with[0];
    return true;
}

static bool nudge_message(ttg_case *sample) {
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++)
        ttg_site_entry(sample)->hops[h].offset += sample->with[0];
    return true;
}

/* Puts every hop on a grid that runs on through the period, which the true one does not. */
static bool count_from_period(ttg_case *sample) {
    ttg_time tick = sample->problem->tick;
    for (int e = 0; e < sample->schedule->entry_count; e++) {
        ttg_entry *entry = &sample->schedule->entries[e];
        ttg_time start = entry->cycle * sample->problem->integration_cycle;
        for (int h = 0; h < entry->hop_count; h++)
            entry->hops[h].offset += sample->past * (ttg_round_up(start, tick) - start);
    }
    return ttg_site_cycle_start(sample) % tick != 0;
}

static bool shift_window(ttg_case *sample) {
    ttg_problem *problem = sample->problem;
    problem->sync_window = ttg_round_down(problem->sync_window, problem->tick) + 1;
    return true;
}

static const ttg_mutation rows[] = {
    {"on", .traits = TTG_TICKED, .valid = "every offset is on a tick above 1 ns"},
    {"after", nudge, WITH(1), .traits = TTG_TICKED, .invalid = "an offset is 1 ns after a tick",
     TWISTS(TTG_FIRST, TTG_FORWARDED | TTG_INNER, TTG_LAST | TTG_MULTICAST, TTG_LONG, TTG_COPIED)},
    {"restart", count_from_period, .traits = TTG_OFFBEAT | TTG_LATER_CYCLE,
     .valid = "ticks restart with each cycle, which is no multiple of them",
     .invalid = "offsets are on ticks that run on from the start of the period"},
    {"before", nudge, WITH(-1), .traits = TTG_TICKED, .invalid = "an offset is 1 ns before a tick"},
    {"message", nudge_message, WITH(1), .traits = TTG_TICKED,
     .invalid = "all of a message's offsets are 1 ns after a tick"},
    {"window", shift_window, .traits = TTG_TICKED,
     .valid = "the sync window ends between two ticks"},
};

const ttg_mutations ttg_tick_mutations = {rows, TTG_COUNT(rows)};
