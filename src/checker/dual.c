/* The rule `dual`: at some prices per link, the routes must cost more than the links can collect.
 * It is weak duality for the routing linear program, in integers. */
#include "replay.h"

/* The stamps of this rule's multipliers, and of the credits of the message whose cuts are being
 * read. */
typedef struct {
    int64_t priced, charged;
} stamp_pair;

/* Returns the most that the multipliers collect in a mean cycle. */
static wide read_multipliers(replay *r, cursor *in, int64_t stamp) {
    wide revenue = 0;
    for (int64_t count = chk_list(in, "the multipliers", 0, MAX_LINKS); count > 0; count--) {
        chk_list(in, "a multiplier", 4, 4);
        link_note *note = &r->notes[chk_link_at(r, in)];
        REQUIRE(r, note->priced != stamp, "a link has two multipliers");
        note->priced = stamp;
        note->price = chk_integer(in, "a price", 1, BIG);
        note->from = chk_integer(in, "a multiplier's start", -BIG, BIG);
        note->to = chk_integer(in, "a multiplier's end", note->from, BIG);
        wide most = note->price * ((wide)note->to - note->from);
        REQUIRE(r, !__builtin_add_overflow(revenue, most, &revenue),
                "the multipliers overflow 128 bits");
    }
    return revenue;
}

/* Takes `amount` from what is left of a possible hop's cost, and returns whether that sufficed. */
static bool charge(replay *r, stamp_pair stamps, int m, int l, int64_t amount) {
    link_note *note = &r->notes[l];
    if (note->priced == stamps.priced && note->charged != stamps.charged) {
        wide overlap = chk_overlap(r, m, l, note->from, note->to);
        note->credit = note->price * overlap / r->p->messages[m].period;
        note->charged = stamps.charged;
    }
    return note->priced == stamps.priced && (note->credit -= amount) >= 0;
}

/* Whether the route must take one of the links listed, and each can pay the amount. */
static bool cut_holds(replay *r, cursor *in, stamp_pair stamps, int m, int64_t amount) {
    int64_t count = chk_list(in, "a cut's links", 0, MAX_LINKS), closed = ++r->stamp;
    for (int64_t i = 0; i < count; i++) {
        int l = chk_link_at(r, in);
        known hop = chk_hop_state(r, m, l);
        if (r->notes[l].closed == closed || (!hop.no && !charge(r, stamps, m, l, amount)))
            return false;
        if (count == 1 && hop.yes)
            return true;
        r->notes[l].closed = closed;
    }
    return !chk_reaches_all(r, m, closed);
}

bool chk_dual(replay *r, const terms *a) {
    stamp_pair stamps = {.priced = ++r->stamp};
    wide revenue = read_multipliers(r, &a->lists[0], stamps.priced), owed = 0;
    cursor *in = &a->lists[1];
    for (int64_t count = chk_list(in, "the cuts", 0, BIG), last = -1; count > 0; count--) {
        chk_list(in, "a cut", 3, 3);
        /* In ascending order, so that no message gets its credit twice. */
        int64_t place = chk_integer(in, "a cut's message", MAX(last, 0), r->p->message_count - 1);
        int64_t amount = chk_integer(in, "an amount", 1, BIG);
        stamps.charged = place == last ? stamps.charged : ++r->stamp;
        last = place;
        if (!cut_holds(r, in, stamps, r->messages[place], amount))
            return false;
        owed += amount;
    }
    return owed > revenue;
}
