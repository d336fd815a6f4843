/* The circumstances in which a mutation is made. A fault often shows in only some of them. */
#ifndef TTG_MUTATE_TRAITS_H
#define TTG_MUTATE_TRAITS_H

#include "mutate/case.h"

enum {
    /* The site's hop... */
    TTG_FIRST = 1 << 0,     /* leaves the source */
    TTG_FORWARDED = 1 << 1, /* leaves a switch */
    TTG_DEEP = 1 << 2,      /* is at least the third of its path */
    TTG_INNER = 1 << 3,     /* enters a switch */
    TTG_LAST = 1 << 4,      /* enters a destination */
    /* Its message... */
    TTG_MULTICAST = 1 << 5,
    TTG_FORKED = 1 << 6,      /* leaves the source over several links */
    TTG_LATER_CYCLE = 1 << 7, /* is not in cycle 0 */
    TTG_SPARE_CYCLE = 1 << 8, /* is not due within its own cycle */
    /* The problem... */
    TTG_DELAYED = 1 << 9,  /* has a delay on the site's link, and a precision */
    TTG_BARE = 1 << 10,    /* leaves every optional setting out */
    TTG_TICKED = 1 << 11,  /* has a tick above 1 */
    TTG_OFFBEAT = 1 << 12, /* has a tick that does not divide the cycle */
    TTG_LONG = 1 << 13,    /* has offsets past 32 bits */
    TTG_PADDED = 1 << 14,  /* gives the site's message the smallest frame */
    TTG_FRAME = 1 << 15,   /* states sizes as frame_bytes */
    TTG_PAYLOAD = 1 << 16, /* or as payload_bytes */
    /* The schedule... */
    TTG_CLAIMS = 1 << 17,   /* states its optional figures */
    TTG_PINNED = 1 << 18,   /* has itself for an original */
    TTG_LEADING = 1 << 19,  /* lists the site's message, hop and destination first */
    TTG_TRAILING = 1 << 20, /* or last */
    TTG_REVERSED = 1 << 21, /* lists every message's hops backwards */
    /* Of version 2. The site's message... */
    TTG_COPIED = 1 << 22,     /* has copies, and the site's hop is of the last */
    TTG_THIRD_COPY = 1 << 23, /* has at least three */
    TTG_PLANED = 1 << 24,     /* keeps to planes */
    TTG_RENUMBERED = 1 << 25, /* has its copies numbered backwards in the end */
    TTG_TRAITS = 26
};

#define TTG_TRAITS_OF_VERSION_2 (TTG_COPIED | TTG_THIRD_COPY | TTG_PLANED | TTG_RENUMBERED)
#define TTG_HOP_TRAITS (TTG_FIRST | TTG_FORWARDED | TTG_DEEP | TTG_INNER | TTG_LAST)

/* Of the trait 1 << bit: a word for names, and a phrase for descriptions. */
const char *ttg_trait_word(int bit);
const char *ttg_trait_phrase(int bit);

/* Before the mutation: chooses a hop of the site's message, or with `roam`, of a later one that
 * suits better. It varies the problem to supply the traits that are lacking. */
bool ttg_traits_prepare(ttg_case *sample, unsigned traits, bool roam);
/* After it: puts the lists in the order that the traits ask for. */
void ttg_traits_arrange(ttg_case *sample, unsigned traits);

#endif
