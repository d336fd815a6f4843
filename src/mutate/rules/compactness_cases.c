/* Hops at the two ends of the integration cycle. */
#include "mutate/mutation.h"

static bool start_at_window(ttg_case *sample) {
    ttg_site_move(sample, sample->hop, sample->problem->sync_window - sample->past);
    return true;
}

/* Makes the window end at the site, having put that before every other hop. */
static bool widen_window(ttg_case *sample) {
    ttg_time first = TTG_NEVER;
    for (int e = 0; e < sample->schedule->entry_count; e++)
        for (int h = 0; h < sample->schedule->entries[e].hop_count; h++)
            first = ttg_min(first, sample->schedule->entries[e].hops[h].offset);
    first =
        ttg_round_down(first - ttg_site_duration(sample, sample->hop) - 1, sample->problem->tick);
    ttg_site_move(sample, sample->hop, first);
    sample->problem->sync_window = first + sample->past;
    return first > 0;
}

static bool arrive_at_end(ttg_case *sample) {
    ttg_time spare = sample->problem->integration_cycle - ttg_site_arrival(sample, sample->hop);
    ttg_site_move(sample, sample->hop, ttg_site_offset(sample, sample->hop) + spare + sample->past);
    return true;
}

static bool spill_into_next_cycle(ttg_case *sample) {
    ttg_time cycle = sample->problem->integration_cycle;
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++)
        if (sample->with[0] || h == sample->hop)
            ttg_site_move(sample, h, ttg_site_offset(sample, h) + cycle);
    return true;
}

static const ttg_mutation rows[] = {
    {"sync-window", widen_window, .traits = TTG_FIRST,
     .valid = "a hop starts as the sync window ends",
     .invalid = "a hop starts 1 ns inside the sync window",
     TWISTS(TTG_LATER_CYCLE, TTG_FORKED | TTG_LEADING, TTG_FORKED | TTG_TRAILING, TTG_DELAYED,
            TTG_COPIED)},
    {"cycle-end", arrive_at_end, .traits = TTG_LAST | TTG_SPARE_CYCLE,
     .valid = "a frame arrives as its cycle ends",
     .invalid = "a frame arrives 1 ns after its cycle ends",
     TWISTS(TTG_DELAYED, TTG_LATER_CYCLE, TTG_MULTICAST | TTG_LEADING, TTG_MULTICAST | TTG_TRAILING,
            TTG_BARE, TTG_LONG, TTG_COPIED)},
    {"cycle-start", start_at_window, .traits = TTG_FIRST | TTG_LATER_CYCLE | TTG_BARE,
     .valid = "a hop has offset 0, and there is no sync window", .invalid = "a hop has offset -1"},
    {"next-cycle", spill_into_next_cycle, WITH(false),
     .traits = TTG_LAST | TTG_FORWARDED | TTG_SPARE_CYCLE,
     .invalid = "a frame waits in a switch until the next cycle"},
    {"whole-cycle-late", spill_into_next_cycle, WITH(true), .traits = TTG_SPARE_CYCLE,
     .invalid = "a message's offsets count from the start of the cycle before"},
    {"long", .traits = TTG_LONG, .valid = "the cycle and the offsets need more than 32 bits"},
    {"bare", .traits = TTG_BARE, .valid = "the problem leaves every optional setting out"},
};

const ttg_mutations ttg_compactness_mutations = {rows, TTG_COUNT(rows)};
