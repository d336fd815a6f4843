/* The rule `dual`: at some prices per link, the routes must cost more than the links can collect.
 * It is weak duality for the routing linear program, in integers. */
#include "rules.h"

/* Puts `stamp` on the tolled links, and returns the most that they collect in a mean cycle. */
static chk_wide read_tolls(chk_replay *replay, chk_cursor list, int64_t stamp) {
    chk_wide revenue = 0;
    for (int64_t count = chk_list(&list, "the tolls", 0, CHK_MAX_LINKS); count > 0; count--) {
        chk_list(&list, "a toll", 4, 4);
        chk_link_note *toll = &replay->notes[chk_link_at(replay, &list)];
        CHK_REQUIRE(replay->run, toll->tolled != stamp, "a link has two tolls");
        toll->tolled = stamp;
        toll->price = chk_integer(&list, "a price", 1, CHK_HUGE);
        toll->from = chk_integer(&list, "a toll's start", -CHK_HUGE, CHK_HUGE);
        toll->to = chk_integer(&list, "a toll's end", toll->from, CHK_HUGE);
        CHK_REQUIRE(replay->run,
                    !__builtin_add_overflow(
                        revenue, toll->price * ((chk_wide)toll->to - toll->from), &revenue),
                    "the tolls overflow 128 bits");
    }
    return revenue;
}

/* The stamps of this rule's tolls, and of the credits of the message whose cuts are being read. */
typedef struct {
    int64_t tolled, charged;
} ledger;

/* Takes `amount` from what is left of a possible hop's cost, and returns whether that sufficed. */
static bool charge(chk_replay *replay, ledger stamps, int m, int l, int64_t amount) {
    chk_link_note *note = &replay->notes[l];
    if (note->tolled != stamps.tolled)
        return false;
    if (note->charged != stamps.charged) {
        note->charged = stamps.charged;
        note->credit = (chk_wide)note->price * chk_overlap(replay, m, l, note->from, note->to) /
                       replay->problem->messages[m].period;
    }
    note->credit -= amount;
    return note->credit >= 0;
}

/* Whether the route must take one of the links listed, and each can pay the amount. */
static bool cut_holds(chk_replay *replay, chk_cursor *list, ledger stamps, int m, int64_t amount) {
    int64_t count = chk_list(list, "a cut's links", 0, CHK_MAX_LINKS), closed = ++replay->stamp;
    for (int64_t i = 0; i < count; i++) {
        int l = chk_link_at(replay, list);
        chk_known hop = chk_hop_state(&replay->state, m, l);
        if (replay->notes[l].closed == closed || (!hop.no && !charge(replay, stamps, m, l, amount)))
            return false;
        if (count == 1 && hop.yes)
            return true;
        replay->notes[l].closed = closed;
    }
    return !chk_reaches_all(replay, m, closed);
}

bool chk_dual(chk_replay *replay, const chk_arguments *a) {
    ledger stamps = {.tolled = ++replay->stamp};
    chk_wide revenue = read_tolls(replay, a->lists[0], stamps.tolled), owed = 0;
    chk_cursor list = a->lists[1];
    int64_t previous = -1;
    for (int64_t count = chk_list(&list, "the cuts", 0, CHK_HUGE); count > 0; count--) {
        chk_list(&list, "a cut", 3, 3);
        /* In ascending order, so that no message gets its credit twice. */
        int64_t place = chk_integer(&list, "the next cut's message", chk_max(previous, 0),
                                    replay->problem->message_count - 1);
        int64_t amount = chk_integer(&list, "an amount", 1, CHK_HUGE);
        if (place != previous)
            stamps.charged = ++replay->stamp;
        previous = place;
        if (!cut_holds(replay, &list, stamps, replay->messages[place], amount))
            return false;
        owed += amount;
    }
    return owed > revenue;
}
