/* The rule cycles: two messages meet exactly when their cycles are congruent modulo the gcd of
 * their periods. */
#include "lcg/propagator.h"
#include "lcg/propagators/cycles.h"

/* The cycles of `s` that are congruent to an allowed cycle of `other`. */
static uint64_t matching_cycles(const message_state *s, const message_state *other,
                                uint64_t allowed, int64_t gcd) {
    uint64_t cycles = 0;
    for (; allowed; allowed &= allowed - 1)
        cycles |= ttg_congruent_cycles(s, gcd, other->first_cycle + __builtin_ctzll(allowed));
    return cycles;
}

static void by_cycles(ttg_lcg *lcg, const meeting *meet) {
    by_rule(lcg, RULE_CYCLES);
    WITH(lcg, meet->messages[0], meet->messages[1]);
}

/* Excludes the cycles of message `side` that go against what is known of the meeting. */
static bool restrict_cycles(ttg_lcg *lcg, const meeting *meet, int side, bool meets) {
    int n = meet->messages[side ^ 1];
    const message_state *s = &lcg->messages[meet->messages[side]], *other = &lcg->messages[n];
    for (uint64_t left = s->allowed; left; left &= left - 1) {
        int i = __builtin_ctzll(left);
        uint64_t congruent = ttg_congruent_cycles(other, meet->gcd, s->first_cycle + i);
        uint64_t suitable = meets ? congruent : ~congruent;
        if (other->allowed & suitable)
            continue;
        by_cycles(lcg, meet);
        because(lcg, meets ? yes(meet->variable) : no(meet->variable));
        ttg_because_excluded(lcg, n, suitable);
        if (!ttg_imply(lcg, no(s->cycle_variable + i)))
            return false;
    }
    return true;
}

static bool on_meeting(ttg_lcg *lcg, int index) {
    const meeting *meet = &lcg->meetings.items[index];
    const message_state *a = &lcg->messages[meet->messages[0]],
                        *b = &lcg->messages[meet->messages[1]];
    lcg->budget->work -= 50;
    if (!a->allowed || !b->allowed)
        return true; /* a conflict that is still to be propagated */
    if (!is_open(lcg, meet->variable)) {
        bool meets = holds(lcg, yes(meet->variable));
        return restrict_cycles(lcg, meet, 0, meets) && restrict_cycles(lcg, meet, 1, meets);
    }
    uint64_t matching = matching_cycles(b, a, a->allowed, meet->gcd);
    uint64_t class_a = ttg_congruent_cycles(a, meet->gcd, first_allowed(a));
    bool always = !(a->allowed & ~class_a) && !(b->allowed & ~matching);
    if (!always && b->allowed & matching)
        return true;
    by_cycles(lcg, meet);
    ttg_because_excluded(lcg, meet->messages[0], always ? ~class_a : ~a->allowed);
    ttg_because_excluded(lcg, meet->messages[1], always ? ~matching : matching);
    return ttg_imply(lcg, always ? yes(meet->variable) : no(meet->variable));
}

static bool on_cycle(ttg_lcg *lcg, int m) {
    const message_state *s = &lcg->messages[m];
    for (int i = 0; i < s->meetings.count; i++)
        if (!on_meeting(lcg, s->meetings.items[i]))
            return false;
    return true;
}

const propagator ttg_meeting_propagator = {
    "meeting", .on = {[ON_CYCLE] = on_cycle, [ON_MEETING] = on_meeting}};
