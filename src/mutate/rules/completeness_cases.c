/* Messages that are missing, repeated or unknown, and cycles out of range. */
#include "mutate/mutation.h"

enum { ANY_ONE, FIRST_ONE, LAST_ONE, ALL };

static bool omit(ttg_case *sample) {
    ttg_schedule *schedule = sample->schedule;
    const int index[] = {sample->message, 0, schedule->entry_count - 1};
    if (sample->with[0] == ALL)
        schedule->entry_count = 0;
    else
        TTG_REMOVE(schedule->entries, schedule->entry_count, index[sample->with[0]]);
    return true;
}

enum { EXACT_COPY, NEXT_CYCLE, IN_PLACE_OF_ANOTHER };

static bool repeat(ttg_case *sample) {
    ttg_schedule *schedule = sample->schedule;
    int count = schedule->entry_count;
    int copy = ttg_add_entry_copy(schedule, sample->message, ttg_site_entry(sample)->name);
    if (copy < 0)
        return false;
    if (sample->with[0] == NEXT_CYCLE)
        schedule->entries[copy].cycle++;
    if (sample->with[0] == IN_PLACE_OF_ANOTHER)
        TTG_REMOVE(schedule->entries, schedule->entry_count, (sample->message + 1) % count);
    return sample->with[0] != IN_PLACE_OF_ANOTHER || count > 1;
}

/* A message that would be valid, if the problem had it. */
static bool add_stranger(ttg_case *sample) {
    int link = ttg_site_link(sample, sample->hop);
    if (!ttg_add_probe(sample, link, 100, 1, 0, ttg_link_free_from(sample, link)))
        return false;
    if (!sample->with[0])
        ttg_site_entry(sample)->hop_count = 0;
    sample->problem->message_count--;
    return true;
}

static bool change_case(ttg_case *sample) {
    char *name = ttg_arena_string(&sample->schedule->arena, ttg_site_entry(sample)->name);
    if (!name)
        return false;
    name[0] = (char)(name[0] >= 'A' && name[0] <= 'z' ? name[0] ^ ('a' - 'A') : name[0]);
    ttg_site_entry(sample)->name = name;
    return true;
}

/* Two more messages, with names that careless code takes for one. */
static bool add_lookalikes(ttg_case *sample) {
    static const char *const names[][2] = {
        {"Flap", "flap"},
        {"7", "07"},
        {"Höhe \"α\" \\ <a&b>, 'c'", "Höhe \"β\" \\ <a&b>, 'c'"},
        {"cabin/forward/left/door/emergency-slide/pressure-sensor/channel-a/sample-1",
         "cabin/forward/left/door/emergency-slide/pressure-sensor/channel-a/sample-2"}};
    int link = ttg_site_link(sample, sample->hop);
    for (int i = 0; i < 2; i++) {
        if (!ttg_add_probe(sample, link, 100, 1, 0, ttg_link_free_from(sample, link)))
            return false;
        ttg_site_message(sample)->name = ttg_site_entry(sample)->name = names[sample->with[0]][i];
    }
    sample->schedule->entry_count -= sample->past;
    return true;
}

static bool use_last_cycle(ttg_case *sample) {
    int64_t period = ttg_site_message(sample)->period / sample->problem->integration_cycle;
    ttg_site_entry(sample)->cycle = period - 1 + sample->past;
    return true;
}

static bool use_first_cycle(ttg_case *sample) {
    ttg_site_entry(sample)->cycle = -sample->past;
    return true;
}

static bool wrap_cycle(ttg_case *sample) {
    ttg_site_entry(sample)->cycle += INT64_C(1) << 32;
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
