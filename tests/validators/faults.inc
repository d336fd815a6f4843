/* FAULT(name, the rule to blame, whether other rules suffer too): what the validator does wrong. */
FAULT(COUNTS_MESSAGES, "completeness", false)    /* compares the number of messages, not the names */
FAULT(KEEPS_LAST_ENTRY, "completeness", false)   /* a repeated message overwrites the first */
FAULT(SKIPS_UNKNOWN, "completeness", false)      /* ignores messages that the problem lacks */
FAULT(FOLDS_CASE, "completeness", false)         /* compares names without regard to case */
FAULT(ENDPOINTS_FORWARD, "route", false)         /* lets any node forward */
FAULT(ALLOWS_DEAD_ENDS, "route", false)          /* never asks whether a hop leads anywhere */
FAULT(ONE_DESTINATION, "route", false)           /* is content to reach the first destination */
FAULT(ALLOWS_REJOINING, "route", false)          /* lets two hops enter a node */
FAULT(ALL_LINKS_TWO_WAY, "route", true)          /* ignores "bidirectional": false */
FAULT(IGNORES_GIVEN_ROUTE, "route", false)
FAULT(GIVEN_ROUTE_BY_LENGTH, "route", false)     /* compares only the number of hops */
FAULT(PARENTS_FIRST, "route", false)             /* looks for a hop's parent only before it */
FAULT(ONE_FIRST_HOP, "route", true)              /* wants a single hop from the source */
FAULT(NO_PRECISION, "precedence", false)
FAULT(CUT_THROUGH, "precedence", false)          /* counts from the parent's start */
FAULT(STRICT_PRECEDENCE, "precedence", false)    /* > for >= */
FAULT(DEFAULT_DELAY_ONLY, "precedence", false)   /* ignores a switch's own delay */
FAULT(ZERO_DELAY_IS_UNSET, "precedence", false)
FAULT(CHILD_DURATION, "precedence", true)        /* takes the duration on the wrong link */
FAULT(ROUNDS_DOWN, "precedence", true)           /* truncates durations */
FAULT(FLOAT_DURATION, "precedence", true)        /* rounds up a floating-point quotient */
FAULT(NO_PADDING, "precedence", true)            /* forgets the minimum payload */
FAULT(NO_PREAMBLE, "precedence", true)           /* takes frame_bytes for wire_bytes */
FAULT(NO_SYNC_WINDOW, "compactness", false)
FAULT(SYNC_IN_CYCLE_ZERO, "compactness", false)  /* compares the window with absolute time */
FAULT(END_WITHOUT_DELAY, "compactness", false)   /* fits the frame's end, not its arrival */
FAULT(NARROW_OFFSETS, "compactness", true)       /* keeps offsets in 32 bits */
FAULT(TICK_ON_FIRST_HOP, "tick", false)
FAULT(TICKS_RUN_ON, "tick", false)               /* counts ticks from the start of the period */
FAULT(RELEASE_MODULO_CYCLE, "release", false)
FAULT(RELEASE_ON_ONE_HOP, "release", false)      /* checks only the hop that is listed first */
FAULT(DEADLINE_IGNORES_CYCLE, "deadline", false)
FAULT(DEADLINE_ON_ONE_BRANCH, "deadline", false) /* checks only the first destination */
FAULT(DEADLINE_FROM_RELEASE, "deadline", false)
FAULT(STRICT_DEADLINE, "deadline", false)        /* < for <= */
FAULT(LATENCY_FROM_EARLIEST, "latency", false)   /* measures every path from the first departure */
FAULT(LATENCY_TO_LAST_START, "latency", false)   /* leaves out the last hop's transit */
FAULT(ZERO_LATENCY_IS_UNSET, "latency", false)
FAULT(SAME_CYCLE_ONLY, "contention", false)      /* compares first occurrences alone */
FAULT(EVERY_CYCLE_MEETS, "contention", false)
FAULT(MODULO_SHORTER_PERIOD, "contention", false) /* for the gcd */
FAULT(UNROLLS_LONGER_PERIOD, "contention", false) /* for the lcm */
FAULT(UNROLLS_1000_CYCLES, "contention", false)
FAULT(TOUCHING_CLASHES, "contention", false)     /* closed intervals */
FAULT(HALF_DUPLEX, "contention", false)          /* takes a link's two directions for one */
FAULT(ONE_WAY_OVERLAP, "contention", false)      /* assumes that frames are listed by offset */
FAULT(IGNORES_PINNED_CYCLE, "compatibility", false)
FAULT(PINS_NEED_HOPS, "compatibility", false)    /* skips a message with no pinned hops */
FAULT(DROPS_NO_PINS, "compatibility", false)
FAULT(DROPS_ONLY_LEAVES, "compatibility", false) /* keeps a pin whose children are all dropped */
FAULT(DROPS_MISSING_HOPS, "compatibility", false) /* compares only hops that both files have */
FAULT(TRUSTS_DURATION, "claim", false)
FAULT(MAKESPAN_TO_ARRIVAL, "claim", false)
FAULT(GAP_NEEDS_MAKESPAN, "claim", false)        /* checks the gap only against a stated makespan */
FAULT(IGNORES_CYCLE_CLAIM, "claim", false)
/* From here on, only a case of version 2 can show the fault. */
FAULT(IGNORES_COPY_KEY, "redundancy", true)      /* takes every hop for one of copy 0 */
FAULT(ONE_COPY_WILL_DO, "redundancy", false)     /* checks only the copies that are there */
FAULT(SKIPS_EXTRA_COPIES, "redundancy", false)
FAULT(SHARES_SWITCHES, "redundancy", false)      /* compares only the copies' links */
FAULT(SHARES_DIRECT_LINKS, "redundancy", false)  /* compares only the copies' switches */
FAULT(NEIGHBOURS_ONLY, "redundancy", false)      /* compares each copy only with the one before */
FAULT(NO_PLANE_IS_ANY, "redundancy", false)      /* lets a copy through a switch of no plane */
FAULT(PLANES_IN_ANY_ORDER, "redundancy", false)
FAULT(PLANES_NEED_COPIES, "redundancy", false)   /* ignores the plane of a single copy */
FAULT(SKEW_OF_OFFSETS, "skew", false)            /* for arrivals */
FAULT(SIGNED_SKEW, "skew", false)                /* expects copy 0 to be first */
FAULT(STRICT_SKEW, "skew", false)                /* < for <= */
FAULT(ZERO_SKEW_IS_UNSET, "skew", false)
FAULT(SKEW_TO_FIRST, "skew", false)              /* compares each copy only with copy 0 */
FAULT(SKEW_ACROSS_DESTINATIONS, "skew", false)
FAULT(GIVEN_ROUTE_FOR_ONE_COPY, "route", false)  /* ignores the given route of several copies */
FAULT(LATENCY_OF_FIRST_COPY, "latency", false)
FAULT(STORES_ALWAYS, "precedence", false)        /* ignores cut_through_bytes */
FAULT(OUTRUNS_PARENT, "precedence", false)       /* lacks the condition on a frame's end */
FAULT(HEADER_BEYOND_FRAME, "precedence", false)  /* waits for more bytes than the frame has */
FAULT(HEADER_ROUNDS_DOWN, "precedence", true)
FAULT(TOGETHER_IN_SWITCHES, "together", false)   /* ignores the key on an endpoint */
FAULT(TOGETHER_ACROSS_COPIES, "together", false)
FAULT(TOGETHER_AT_THE_END, "together", false)    /* compares the hops' ends */
FAULT(NO_ORDER_MARGIN, "order", false)           /* ignores the precision */
FAULT(ALLOWS_TIES, "order", false)               /* the margin is the precision, even if 0 */
FAULT(ORDER_BY_START, "order", false)            /* compares the parents' offsets */
FAULT(ORDER_BY_ARRIVAL, "order", false)          /* even in a cut-through switch */
FAULT(ORDER_IN_ALL_CYCLES, "order", false)
FAULT(ORDER_IN_SAME_CYCLE, "order", false)       /* compares first occurrences alone */
FAULT(ONE_QUEUE_A_SWITCH, "order", false)        /* compares frames on different ports */
FAULT(PINS_OF_FIRST_COPY, "compatibility", false)
FAULT(KEEPS_GONE_COPIES, "compatibility", false) /* keeps the pins of a copy that is no more */
