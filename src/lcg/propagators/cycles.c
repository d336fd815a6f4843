/* Each message takes one cycle, and the rule cycles. */
#include "lcg/propagators/rules.h"

void ttg_because_excluded(ttg_lcg *r, int m, uint64_t cycles) {
    const stream *s = &r->streams[m];
    if (s->cycle_count == 0)
        return;
    uint64_t rest = ttg_all_cycles(s->cycle_count) & ~cycles;
    if (__builtin_popcountll(rest) == 1 &&
        holds(r, yes(s->cycle_variable + __builtin_ctzll(rest)))) {
        because(r, yes(s->cycle_variable + __builtin_ctzll(rest)));
        return;
    }
    for (int i = 0; i < s->cycle_count; i++)
        if (cycles >> i & 1)
            because(r, no(s->cycle_variable + i));
}

uint64_t ttg_congruent_cycles(const stream *s, int64_t modulus, int64_t residue) {
    uint64_t cycles = 0;
    int64_t i = (residue - s->first_cycle) % modulus;
    for (i += i < 0 ? modulus : 0; i < s->cycle_count; i += modulus)
        cycles |= UINT64_C(1) << i;
    return cycles;
}

bool ttg_choose_one_cycle(ttg_lcg *r, int m) {
    const stream *s = &r->streams[m];
    int chosen = s->cycle_count - 1;
    while (chosen >= 0 && !holds(r, yes(s->cycle_variable + chosen)))
        chosen--;
    if (chosen < 0 && __builtin_popcountll(s->allowed) <= 1) {
        chosen = s->allowed ? __builtin_ctzll(s->allowed) : 0;
        by_rule(r, RULE_STATE);
        ttg_because_excluded(r, m, ~(UINT64_C(1) << chosen));
        return ttg_imply(r, yes(s->cycle_variable + chosen));
    }
    for (int i = 0; chosen >= 0 && i < s->cycle_count; i++) {
        if (i == chosen || !(s->allowed >> i & 1))
            continue;
        by_rule(r, RULE_STATE);
        because(r, yes(s->cycle_variable + chosen));
        if (!ttg_imply(r, no(s->cycle_variable + i)))
            return false;
    }
    return true;
}

/* The cycles of `s` that are congruent to an allowed cycle of `other`. */
static uint64_t matching_cycles(const stream *s, const stream *other, uint64_t allowed,
                                int64_t gcd) {
    uint64_t cycles = 0;
    for (; allowed; allowed &= allowed - 1)
        cycles |= ttg_congruent_cycles(s, gcd, other->first_cycle + __builtin_ctzll(allowed));
    return cycles;
}

static void by_cycles(ttg_lcg *r, const meeting *meet) {
    by_rule(r, RULE_CYCLES);
    WITH(r, meet->messages[0], meet->messages[1]);
}

/* Excludes the cycles of message `side` that go against what is known of the meeting. */
static bool restrict_cycles(ttg_lcg *r, const meeting *meet, int side, bool meets) {
    int n = meet->messages[side ^ 1];
    const stream *s = &r->streams[meet->messages[side]], *other = &r->streams[n];
    for (uint64_t left = s->allowed; left; left &= left - 1) {
        int i = __builtin_ctzll(left);
        uint64_t congruent = ttg_congruent_cycles(other, meet->gcd, s->first_cycle + i);
        uint64_t suitable = meets ? congruent : ~congruent;
        if (other->allowed & suitable)
            continue;
        by_cycles(r, meet);
        because(r, meets ? yes(meet->variable) : no(meet->variable));
        ttg_because_excluded(r, n, suitable);
        if (!ttg_imply(r, no(s->cycle_variable + i)))
            return false;
    }
    return true;
}

bool ttg_update_meeting(ttg_lcg *r, const meeting *meet) {
    const stream *a = &r->streams[meet->messages[0]], *b = &r->streams[meet->messages[1]];
    r->budget->work -= 50;
    if (!a->allowed || !b->allowed)
        return true; /* a conflict that is still to be propagated */
    if (!is_open(r, meet->variable)) {
        bool meets = holds(r, yes(meet->variable));
        return restrict_cycles(r, meet, 0, meets) && restrict_cycles(r, meet, 1, meets);
    }
    uint64_t matching = matching_cycles(b, a, a->allowed, meet->gcd);
    uint64_t class_a = ttg_congruent_cycles(a, meet->gcd, first_allowed(a));
    bool always = !(a->allowed & ~class_a) && !(b->allowed & ~matching);
    if (!always && b->allowed & matching)
        return true;
    by_cycles(r, meet);
    ttg_because_excluded(r, meet->messages[0], always ? ~class_a : ~a->allowed);
    ttg_because_excluded(r, meet->messages[1], always ? ~matching : matching);
    return ttg_imply(r, always ? yes(meet->variable) : no(meet->variable));
}
