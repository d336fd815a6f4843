/* The tuning numbers of the construction, the local search and the polish. None bears on validity.
 * The charges to a budget are not here: each estimates the nanoseconds of the loop beside it. */
#ifndef TTG_HEURISTICS_SEARCH_TUNING_H
#define TTG_HEURISTICS_SEARCH_TUNING_H

// clang-format off
/* Memory. Beyond these limits cycles are merged, which may cost makespan but never validity. */
#define TTG_MAX_PERIODS             32         /* every hop reads one residue class for each */
#define TTG_MAX_RESIDUES            4093       /* of one period; a prime, so that merged ones mix
                                                * evenly */
#define TTG_MAX_CLASSES             (1 << 21)  /* on all links together */
#define TTG_MAX_SLOTS               256        /* cycles whose loads are told apart */
#define TTG_MAX_LOADS               (1 << 20)  /* slots on all links together */

/* Routing. */
#define TTG_START_TRIES             200        /* pins or other copies can defeat the quickest
                                                * route; each try has more noise */
#define TTG_NEGOTIATIONS            6          /* turns for each copy; after that a new try with
                                                * other noise does better */
#define TTG_INTRUSION_PRICE         100        /* times the price, for another copy's switch:
                                                * dearer than any way round */
#define TTG_IDLE_PRICE              0.01       /* of an idle link, so that no frame takes a
                                                * detour for nothing */
#define TTG_FAR_NOISE               4          /* stretches prices enough to give a really
                                                * different route */
#define TTG_NEAR_NOISE              0.2        /* only breaks near ties between routes */

/* Load balancing. */
#define TTG_SWEEPS                  5          /* over all messages; more of them gain little */
#define TTG_GREEDY_SWEEPS           4          /* the same for the greedy stages */
#define TTG_SWEEP_WIDTH             0.15       /* of the peak: at first, links well below it
                                                * count too */
#define TTG_SWEEP_NARROWING         0.1        /* of the width, over all sweeps */
#define TTG_LIGHT_COST              0.2        /* of the mean: a route that costs less has too
                                                * little to gain from a search */
#define TTG_COST_MEMORY             0.01       /* the weight of the latest cost in that mean */
#define TTG_BALANCE_CYCLES          32         /* tried for a message; a cycle is cheap to price */
#define TTG_BALANCE_STEPS           40         /* rounds of exchanges, each with a narrower width */
#define TTG_EXCHANGES               0.15       /* for each message in a round */
#define TTG_EXCHANGE_NARROWING      0.2        /* the width ends at this part of a frame */
#define TTG_MAX_EXCHANGE            4          /* messages; larger exchanges seldom succeed */
#define TTG_EXCHANGE_REROUTES       0.5        /* the others only change cycles, which is cheaper */
#define TTG_EXCHANGE_TOLERANCE      0.003      /* a rise of the potential that is accepted, to
                                                * leave local optima */
#define TTG_DRAWS                   100        /* to find a message on a given link */
#define TTG_THOROUGH_SIZE           1e7        /* messages times links; a route costs a search,
                                                * so larger problems get no exchanges */

/* Bin packing. */
#define TTG_POOL_SAMPLE             16         /* waiting items that compete for a bin */
#define TTG_BIN_SAMPLE              6          /* the bin's own that do; each one more doubles
                                                * the subsets */
#define TTG_SUBSET_STEPS            2000       /* enough for all triples; larger bins have sums
                                                * to spare */
#define TTG_URGE                    0.3        /* of a bin's part of the slack: what an item
                                                * gains in a sweep */
#define TTG_URGE_RANGE              1000       /* less will do where most of the slack is lost in
                                                * any packing */
#define TTG_STIR_INTERVAL           20         /* sweeps before more bins open; most closings
                                                * come sooner */
#define TTG_STIR_SWEEPS             3          /* they stay open this long, or they would close
                                                * as they were */
#define TTG_STIR_BINS               2          /* at most; each must be closed again */
#define TTG_PACK_SLICE              500000     /* work between two looks at the budget */
#define TTG_PACK_PATIENCE           1000000    /* work for an attempt; it grows if the packing is
                                                * all that counts */
#define TTG_MAX_PACK_PATIENCE       1000000000 /* after about a second, a fresh attempt does
                                                * better than an old one */
#define TTG_FRESH_PACK_CHANCE       0.2        /* that the next packing starts afresh, since it
                                                * moves only one period at a time */

/* List scheduling. */
#define TTG_PLACE_CYCLES            8          /* tried for a message that comes late */
#define TTG_PLACE_ROUTES            3          /* likewise */
#define TTG_RANK_WIDTH              0.6        /* within a period, wide trees go first */
#define TTG_RANK_LENGTH             0.3        /* then short frames go to the two ends */
#define TTG_RANK_NOISE              0.1        /* and later passes differ a little */

/* Ruin and recreate. */
#define TTG_MAX_RUIN                8          /* messages; each costs two passes to put back */
#define TTG_RUIN_GROWTH             0.5        /* the chance of one more, so most moves are small */
#define TTG_LATE_PART               0.7        /* of the worst lateness: from here on a hop
                                                * counts as late */
#define TTG_LATE_CHANCE             0.8        /* that a move starts at a late hop; the rest make
                                                * room */
#define TTG_JUMP_CHANCE             0.2        /* that the next message is a late one, not a
                                                * rival on the link */
#define TTG_MOVE_CYCLES             4          /* tried for a message; each needs its own search
                                                * for places */
#define TTG_SKIP_CHANCE             0.1        /* that a cycle is passed over, so that the best
                                                * does not always win */
#define TTG_REROUTE_CHANCE          0.6        /* that a second route is tried */
#define TTG_QUICK_CHANCE            0.3        /* that this route is a quick one, not a light one */
#define TTG_ROUTE_WIDTH             0.05       /* of the peak: light routes avoid the links that
                                                * are this close to it */
#define TTG_PLACINGS                3          /* tried for each route and cycle */
#define TTG_ANCHOR_CHANCE           0.3        /* that a placing starts from any hop, not the
                                                * tightest */
#define TTG_TIE_ATTEMPTS            2          /* to place a route; the second knows what the
                                                * ties asked of the first */
#define TTG_HARM_SPREAD             0.1        /* the weight of all hops' lateness, beside the
                                                * worst */
#define TTG_HARM_MARGIN             1.5        /* harm is an estimate, so a move goes on up to
                                                * this times its limit */
#define TTG_MAX_ROUNDS              1000       /* forward passes for the ties of a new order to
                                                * settle */
#define TTG_SORTED_RUN              32         /* sends that are sorted by insertion, which beats
                                                * merging below that */
#define TTG_SPARE_ROUNDS            4          /* that a move may take, beyond half as many again
                                                * as before */
#define TTG_JUSTIFY_CHANCE          1e-4       /* for each message: the more there are, the less
                                                * one of them matters */
#define TTG_MAX_JUSTIFY_CHANCE      0.1        /* a justification costs as much as several moves */
#define TTG_VAST                    5000       /* messages; above this a move achieves too little
                                                * for its passes */
#define TTG_VAST_JUSTIFY_CHANCE     0.5        /* the limit there; moves in between keep it from
                                                * a fixed point */

/* Annealing. Temperatures are in mean frames. */
#define TTG_COST_SPREAD             0.02       /* the weight of each link's lateness, so that
                                                * progress on one shows */
#define TTG_FIRST_RUN_STEPS         1000       /* short, for a good schedule soon */
#define TTG_RUN_GROWTH              5          /* each run is longer than the last by one part in
                                                * this many */
#define TTG_PATIENCE                2          /* fruitless runs before a search counts as
                                                * stalled */
#define TTG_LEAST_HEAT              0.04       /* at the start of a run */
#define TTG_HEAT_RANGE              8          /* problems differ this much in the heat that they
                                                * need */
#define TTG_COLD                    0.005      /* at the end of a run */
#define TTG_FEW_MESSAGES            100        /* above this, heat falls and fresh starts get
                                                * rare */
#define TTG_HEAT_DECAY              0.6        /* disorder adds up along a link, about as a
                                                * square root */
#define TTG_FOLLOW_CHANCE           0.25       /* at least, that a stalled search goes on from
                                                * the best plan */
#define TTG_AIM_FRAMES              0.3        /* the target is this far below the record */
#define TTG_AIM_SLACK               0.8        /* and this part of the way to the peak load */
#define TTG_MOVES_PER_AIM           5          /* kept moves between two looks at pins and
                                                * deadlines, which cost a pass */
#define TTG_AMBITION_GROWTH         1.2        /* it halves on a miss, so most of the time the
                                                * order is valid */
#define TTG_LEAST_AMBITION          0.001      /* lets it grow again from nothing */

/* The polish. */
#define TTG_POLISH_STEPS            60         /* for each message that can move */
#define TTG_STRAIGHTEN_ROUNDS       20         /* tries for a detour, each with other messages
                                                * out of the way */
#define TTG_POLISH_HEAT             0.02       /* low, since the start is good already */
#define TTG_WAIT_SHARE              0.1        /* of the budget is kept for removing waits, which
                                                * takes no search */
#define TTG_WAIT_ROUNDS             2          /* a message that moves may leave room for an
                                                * earlier one */
#define TTG_IDLE_WEIGHT             0.01       /* of the time at which an idle link falls silent */
#define TTG_BUSY_WEIGHT             0.3        /* the same for the busiest link, a later
                                                * increment's likely bottleneck */
#define TTG_WEIGHT_POWER            4          /* only links close to the peak count as busy */
// clang-format on

#endif
