/* Messages that are missing, repeated or unknown, and cycles out of range. */
#include "mutate/mutation.h"

enum { ANY_ONE, FIRST_ONE, LAST_ONE, ALL };

static bool omit(ttg_case *draft) {
    ttg_schedule *schedule = draft->schedule;
    const int index[] = {draft->message, 0, schedule->entry_count - 1};
    if (draft->with[0] == ALL)
        schedule->entry_count = 0;
    else
        TTG_REMOVE(schedule->entries, schedule->entry_count, index[draft->with[0]]);
    return true;
}

enum { EXACT_COPY, NEXT_CYCLE, IN_PLACE_OF_ANOTHER };

static bool repeat(ttg_case *draft) {
    ttg_schedule *schedule = draft->schedule;
    int count = schedule->entry_count;
    int copy = ttg_add_entry_copy(schedule, draft->message, ttg_site_entry(draft)->name);
    if (copy < 0)
        return false;
    if (draft->with[0] == NEXT_CYCLE)
        schedule->entries[copy].cycle++;
    if (draft->with[0] == IN_PLACE_OF_ANOTHER)
        TTG_REMOVE(schedule->entries, schedule->entry_count, (draft->message + 1) % count);
    return draft->with[0] != IN_PLACE_OF_ANOTHER || count > 1;
}

/* A message that would be valid, if the problem had it. */
static bool add_stranger(ttg_case *draft) {
    int link = ttg_site_link(draft, draft->hop);
    if (!ttg_add_probe(draft, link, 100, 1, 0, ttg_link_free_from(draft, link)))
        return false;
    if (!draft->with[0])
        ttg_site_entry(draft)->hop_count = 0;
    draft->problem->message_count--;
    return true;
}

static bool change_case(ttg_case *draft) {
    char *name = ttg_arena_string(&draft->schedule->arena, ttg_site_entry(draft)->name);
    if (!name)
        return false;
    name[0] = (char)(name[0] >= 'A' && name[0] <= 'z' ? name[0] ^ ('a' - 'A') : name[0]);
    ttg_site_entry(draft)->name = name;
    return true;
}

/* Two more messages, with names that careless code takes for one. */
static bool add_lookalikes(ttg_case *draft) {
    static const char *const names[][2] = {
        {"Flap", "flap"},
        {"7", "07"},
        {"Höhe \"α\" \\ <a&b>, 'c'", "Höhe \"β\" \\ <a&b>, 'c'"},
        {"cabin/forward/left/door/emergency-slide/pressure-sensor/channel-a/sample-1",
         "cabin/forward/left/door/emergency-slide/pressure-sensor/channel-a/sample-2"}};
    int link = ttg_site_link(draft, draft->hop);
    for (int i = 0; i < 2; i++) {
        if (!ttg_add_probe(draft, link, 100, 1, 0, ttg_link_free_from(draft, link)))
            return false;
        ttg_site_message(draft)->name = ttg_site_entry(draft)->name = names[draft->with[0]][i];
    }
    draft->schedule->entry_count -= draft->past;
    return true;
}

static bool use_last_cycle(ttg_case *draft) {
    int64_t period = ttg_site_message(draft)->period / draft->problem->integration_cycle;
    ttg_site_entry(draft)->cycle = period - 1 + draft->past;
    return true;
}

static bool use_first_cycle(ttg_case *draft) {
    ttg_site_entry(draft)->cycle = -draft->past;
    return true;
}

static bool wrap_cycle(ttg_case *draft) {
    ttg_site_entry(draft)->cycle += INT64_C(1) << 32;
    return true;
}

static const ttg_mutation rows[] = {
    {"missing", omit, WITH(ANY_ONE), .invalid = "a message is missing"},
    {"last-cycle", use_last_cycle, .valid = "a message is in the last cycle of its period",
     .invalid = "a message's cycle equals its period", TWISTS(TTG_LATER_CYCLE),
     .implied = 1u << TTG_RULE_DEADLINE},
    {"repeated", repeat, WITH(EXACT_COPY), .invalid = "a message appears twice, identically"},
    {"unknown", add_stranger, WITH(true),
     .invalid = "the schedule has a message that the problem lacks"},
    {"first-cycle", use_first_cycle, .valid = "a message is in cycle 0",
     .invalid = "a message is in cycle -1", .implied = 1u << TTG_RULE_RELEASE},
    {"replaced", repeat, WITH(IN_PLACE_OF_ANOTHER),
     .invalid = "one message is missing and another repeated, so the count is right"},
    {"repeated-apart", repeat, WITH(NEXT_CYCLE), .traits = TTG_SPARE_CYCLE,
     .invalid = "a message appears twice, in different cycles"},
    {"unknown-empty", add_stranger, WITH(false),
     .invalid = "an unknown message without hops appears"},
    {"missing-first", omit, WITH(FIRST_ONE), .invalid = "the first message is missing"},
    {"missing-last", omit, WITH(LAST_ONE), .invalid = "the last message is missing"},
    {"missing-all", omit, WITH(ALL), .invalid = "the schedule has no messages"},
    {"misspelt", change_case, .invalid = "a message's name is in the wrong case"},
    {"wrapped-cycle", wrap_cycle, .invalid = "a message's cycle is 2^32 too high",
     .implied = 1u << TTG_RULE_DEADLINE},
    {"names-by-case", add_lookalikes, .valid = "two names differ only in case",
     .invalid = "of two messages whose names differ only in case, one is missing"},
    {"names-numeric", add_lookalikes, WITH(1), .valid = "two names spell the same number"},
    {"names-unusual", add_lookalikes, WITH(2),
     .valid = "names hold quotes, spaces and non-ASCII letters"},
    {"names-long", add_lookalikes, WITH(3), .valid = "two long names differ only at the end"},
    {"later-cycle", .traits = TTG_LATER_CYCLE, .valid = "a message is in a cycle other than 0"},
};

const ttg_mutations ttg_completeness_mutations = {rows, TTG_COUNT(rows)};
