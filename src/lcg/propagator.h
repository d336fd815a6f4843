/* The interface of a propagator. A new rule is one file in propagators/, named in the table of
 * propagate.c. Each handler infers what follows from one kind of event, and returns false on a
 * conflict. Any of them may be NULL. */
#ifndef TTG_LCG_PROPAGATOR_H
#define TTG_LCG_PROPAGATOR_H

#include "lcg/trail.h"

/* What the subject of each event is. */
typedef enum {
    ON_START,    /* a message, once */
    ON_HORIZON,  /* a message, when the horizon falls */
    ON_EARLIEST, /* a hop, not unused, whose earliest offset rose */
    ON_LATEST,   /* a hop, not unused, whose latest offset fell */
    ON_USED,     /* a hop; also each that is used from the start */
    ON_UNUSED,   /* a hop */
    ON_CYCLE,    /* a message that took or lost a cycle */
    ON_MEETING,  /* a meeting that was decided */
    ON_ORDER,    /* a pair of which one order was decided */
    ON_LINK,     /* a link that was marked stale, once all other events are handled */
    EVENT_COUNT
} event;

typedef bool handler(ttg_lcg *lcg, int subject);

typedef struct {
    const char *name;
    handler *on[EVENT_COUNT];
    bool (*applies)(const ttg_problem *problem); /* NULL for always */
} propagator;

#endif
