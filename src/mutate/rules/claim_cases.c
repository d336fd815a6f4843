/* What a schedule says about itself. These edits come after the figures are made true. */
#include "mutate/mutation.h"

enum { CYCLE, MAKESPAN, GAP, PERIOD, DURATION };
/* In place of an error in nanoseconds. */
enum { ZEROED = 1000, DOUBLED };

static ttg_time *figure(const ttg_case *draft, int which) {
    ttg_schedule *schedule = draft->schedule;
    ttg_time *figures[] = {&schedule->integration_cycle, &schedule->makespan, &schedule->gap,
                           &ttg_site_entry(draft)->period,
                           &ttg_site_entry(draft)->hops[draft->hop].duration};
    return figures[which];
}

/* States figure with[0], off by with[1]: among the true ones, or with[2], as the only one. */
static bool misstate(ttg_case *draft) {
    ttg_time truth = *figure(draft, draft->with[0]);
    if (truth == TTG_UNSTATED) /* a makespan past the cycle leaves no gap to state */
        return false;
    if (draft->with[2]) {
        draft->claims = false;
        ttg_case_restate(draft);
    }
    ttg_time lie = draft->with[1] == ZEROED    ? 0
                   : draft->with[1] == DOUBLED ? 2 * truth
                                               : truth + draft->with[1];
    *figure(draft, draft->with[0]) = draft->past ? lie : truth;
    return lie > 0 || draft->with[1] == ZEROED;
}

static bool shift_makespan(ttg_schedule *schedule, ttg_time error) {
    if (schedule->gap == TTG_UNSTATED)
        return false;
    schedule->makespan += error;
    schedule->gap -= error;
    return schedule->gap >= 0;
}

static bool misstate_consistently(ttg_case *draft) {
    return shift_makespan(draft->schedule, draft->with[0]);
}

/* The last arrival comes after the makespan, by the link's delay. */
static bool end_on_delayed_link(ttg_case *draft) {
    ttg_site_move(draft, draft->hop, ttg_round_up(draft->schedule->makespan, draft->problem->tick));
    ttg_case_restate(draft);
    return shift_makespan(draft->schedule, draft->past * ttg_site_wire(draft, draft->hop)->delay);
}

/* The problem states no cycle. The schedule's own is the gcd of the periods, or with[0], less. */
static bool leave_cycle_unstated(ttg_case *draft) {
    ttg_problem *problem = draft->problem;
    ttg_time common = 0;
    for (int m = 0; m < problem->message_count; m++) {
        if (draft->with[0])
            problem->messages[m].period *= 2;
        common = ttg_gcd(common, problem->messages[m].period);
    }
    ttg_case_restate(draft);
    problem->integration_cycle = 0;
    return draft->with[0] || common == draft->schedule->integration_cycle;
}

static bool add_bounds(ttg_case *draft) {
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        draft->schedule->lower_bound[scope] = ttg_site_duration(draft, draft->hop);
    return true;
}

static bool add_keys(ttg_case *draft) {
    return draft->spelling.extra_keys = true;
}

static bool state_nothing(ttg_case *draft) {
    draft->claims = false;
    ttg_case_restate(draft);
    return true;
}

static const ttg_mutation rows[] = {
    {"stated", .traits = TTG_CLAIMS, .valid = "every optional figure is stated, and true"},
    {"makespan", misstate, WITH(MAKESPAN, -1, true), .traits = TTG_CLAIMS,
     .valid = "only the makespan is stated",
     .invalid = "the makespan, stated alone, is 1 ns too low"},
    {"duration", misstate, WITH(DURATION, -1), .traits = TTG_CLAIMS,
     .invalid = "a duration is 1 ns too low",
     TWISTS(TTG_FIRST, TTG_LAST | TTG_MULTICAST, TTG_COPIED)},
    {"unknown-keys", add_keys, .valid = "the schedule has unknown keys, and the problem comments"},
    {"cycle", misstate, WITH(CYCLE, 1, true),
     .invalid = "the integration cycle is 1 ns above the problem's"},
    {"gap", misstate, WITH(GAP, 1, true), .traits = TTG_CLAIMS, .valid = "only the gap is stated",
     .invalid = "the gap, stated alone, is 1 ns too high"},
    {"period", misstate, WITH(PERIOD, 1), .traits = TTG_CLAIMS,
     .invalid = "a period is 1 ns too high"},
    {"unstated", state_nothing, .valid = "no optional figure is stated"},
    {"flattering", misstate_consistently, WITH(-1), .traits = TTG_CLAIMS,
     .invalid = "makespan and gap add up, but the makespan is 1 ns too low"},
    {"modest", misstate_consistently, WITH(1), .traits = TTG_CLAIMS,
     .invalid = "makespan and gap add up, but the makespan is 1 ns too high"},
    {"arrival", end_on_delayed_link,
     .traits = TTG_CLAIMS | TTG_LAST | TTG_DELAYED | TTG_LATER_CYCLE,
     .valid = "the makespan ends with the last frame, before its link's delay",
     .invalid = "the makespan includes the last link's delay", TWISTS(TTG_COPIED)},
    {"makespan-high", misstate, WITH(MAKESPAN, 1), .traits = TTG_CLAIMS,
     .invalid = "the makespan is 1 ns too high"},
    {"gap-low", misstate, WITH(GAP, -1), .traits = TTG_CLAIMS,
     .invalid = "the gap is 1 ns too low"},
    {"duration-high", misstate, WITH(DURATION, 1, true), .traits = TTG_CLAIMS,
     .valid = "only one duration is stated",
     .invalid = "a duration, stated alone, is 1 ns too high"},
    {"period-low", misstate, WITH(PERIOD, -1), .traits = TTG_CLAIMS,
     .invalid = "a period is 1 ns too low"},
    {"period-doubled", misstate, WITH(PERIOD, DOUBLED), .traits = TTG_CLAIMS,
     .invalid = "a period is doubled"},
    {"cycle-low", misstate, WITH(CYCLE, -1, true),
     .invalid = "the integration cycle is 1 ns below the problem's"},
    {"makespan-zero", misstate, WITH(MAKESPAN, ZEROED), .traits = TTG_CLAIMS,
     .invalid = "the makespan is 0, which is not the same as unstated"},
    {"gap-zero", misstate, WITH(GAP, ZEROED), .traits = TTG_CLAIMS,
     .invalid = "the gap is 0, which is not the same as unstated"},
    {"cycle-by-gcd", leave_cycle_unstated, WITH(false),
     .valid = "the problem states no cycle, and the schedule's is the gcd of the periods"},
    {"cycle-by-schedule", leave_cycle_unstated, WITH(true),
     .valid = "the problem states no cycle, and the schedule's divides the gcd of the periods"},
    {"bounds", add_bounds, .traits = TTG_CLAIMS, .valid = "the schedule states lower bounds"},
};

const ttg_mutations ttg_claim_mutations = {rows, TTG_COUNT(rows)};
