/* What a schedule says about itself. These edits come after the figures are made true. */
#include "mutate/mutation.h"

enum { CYCLE, MAKESPAN, GAP, PERIOD, DURATION };
/* In place of an error in nanoseconds. */
enum { ZEROED = 1000, DOUBLED };

static ttg_time *figure(const ttg_case *sample, int which) {
    ttg_schedule *schedule = sample->schedule;
    ttg_time *figures[] = {&schedule->integration_cycle, &schedule->makespan, &schedule->gap,
                           &ttg_site_entry(sample)->period,
                           &ttg_site_entry(sample)->hops[sample->hop].duration};
    return figures[which];
}

/* States figure with[0], off by with[1]: among the true ones, or with[2], as the only one. */
static bool misstate(ttg_case *sample) {
    ttg_time truth = *figure(sample, sample->with[0]);
    if (truth == TTG_UNSTATED) /* a makespan past the cycle leaves no gap to state */
        return false;
    if (sample->with[2]) {
        sample->claims = false;
        ttg_case_restate(sample);
    }
    ttg_time lie = sample->with[1] == ZEROED    ? 0
                   : sample->with[1] == DOUBLED ? 2 * truth
                                                : truth + sample->with[1];
    *figure(sample, sample->with[0]) = sample->past ? lie : truth;
    return lie > 0 || sample->with[1] == ZEROED;
}

static bool shift_makespan(ttg_schedule *schedule, ttg_time error) {
    if (schedule->gap == TTG_UNSTATED)
        return false;
    schedule->makespan += error;
    schedule->gap -= error;
    return schedule->gap >= 0;
}

static bool misstate_consistently(ttg_case *sample) {
    return shift_makespan(sample->schedule, sample->with[0]);
}

/* The last arrival comes after the makespan, by the link's delay. */
static bool end_on_delayed_link(ttg_case *sample) {
    ttg_site_move(sample, sample->hop,
                  ttg_round_up(sample->schedule->makespan, sample->problem->tick));
    ttg_case_restate(sample);
    return shift_makespan(sample->schedule,
                          sample->past * ttg_site_cable(sample, sample->hop)->delay);
}

/* The problem states no cycle. The schedule's own is the gcd of the periods, or with[0], less. */
static bool leave_cycle_unstated(ttg_case *sample) {
    ttg_problem *problem = sample->problem;
    ttg_time common = 0;
    for (int m = 0; m < problem->message_count; m++) {
        if (sample->with[0])
            problem->messages[m].period *= 2;
        common = ttg_gcd(common, problem->messages[m].period);
    }
    ttg_case_restate(sample);
    problem->integration_cycle = 0;
    return sample->with[0] || common == sample->schedule->integration_cycle;
}

static bool add_bounds(ttg_case *sample) {
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        sample->schedule->lower_bound[scope] = ttg_site_duration(sample, sample->hop);
    return true;
}

static bool add_keys(ttg_case *sample) {
    return sample->spelling.extra_keys = true;
}

static bool state_nothing(ttg_case *sample) {
    sample->claims = false;
    ttg_case_restate(sample);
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
