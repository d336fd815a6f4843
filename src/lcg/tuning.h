/* Every tuning number of the solver and its engines. None bears on whether a proof is valid. */
#ifndef TTG_LCG_TUNING_H
#define TTG_LCG_TUNING_H

/* Search */
#define ACTIVITY_DECAY 0.95  /* per conflict; MiniSat's value */
#define RESTART_UNIT 50      /* conflicts, times the Luby sequence */
#define REPHASE_RESTARTS 8   /* so often the saved phases give way to the hint again */
#define REDUCE_INTERVAL 2000 /* conflicts between halvings of the nogoods, at first */
#define REDUCE_GROWTH 50     /* the interval grows by one for so many conflicts */
#define CORE_GLUE 2          /* nogoods on so few levels are kept for good */
#define MINIMIZE_DEPTH 24    /* deeper reasons seldom show a premise to be redundant */
#define PROBE_TRIES 8        /* conflicts allowed for deriving one root bound again */
#define FREEZE_LOOK_BACK 12  /* frames farther apart keep their order through the others */
#define MAX_TRAIL 1000000    /* entries, with the next for each hop; more means a creeping bound */
#define MAX_TRAIL_PER_HOP 16

/* Branching at the ends of a bottleneck */
#define MAX_BOTTLENECKS 4 /* more links than this are seldom nearly full */
/* of the horizon; and it has less room than the longest frame takes */
#define BOTTLENECK_LOAD 0.7
#define BLAME_DECAY 0.9      /* per restart */
#define END_DEPTH 24         /* frames at each end: by then all frames have had time to arrive */
#define MAX_END_FRAMES 64    /* looked at, of which those beyond the depth only for collisions */
#define MAX_NESTED_FRAMES 20 /* of long periods; more fill their cycles almost evenly */
#define COLD_ACTIVITY 0.01   /* of the latest bump; a less active variable waits for the ends */

/* Propagators */
#define LOOP_CHECK_RISES 8      /* a bound that rose so often on one level may be in a loop */
#define MAX_LOOP_LENGTH 64      /* longer loops are left to creep */
#define CREEPING_RISES 24       /* then energetic reasoning leaves tiny rises to the rule loop */
#define SHORT_SYMMETRY_LENGTH 8 /* or two for each residue: by then nearly all are taken up */
#define MAX_ENDS 32             /* earliest starts, and latest ends, that intervals are tried at */
#define FEW_ENDS 12    /* below the root, on most links: a third faster, and hardly weaker */
#define MAX_MODULUS 32 /* of a residue class; longer periods count by their residues */
/* residue classes of a link: enough for the moduli 1 to 32 by doubling */
#define MAX_CLASSES 72
#define MAX_KINDS 96           /* sets of allowed cycles that a link tells apart */
#define FIRST_CREDIT 50        /* runs of energetic reasoning that a link gets on trust */
#define CREDIT_PER_CONFLICT 20 /* runs earned by taking part in a conflict */
#define MAX_CREDIT 2000        /* so that a link which has stopped mattering is soon dropped */
#define FREE_RUN_ODDS 32       /* a link without credit is still tried once in so many times */
#define STALE_LOOK_BACK 64     /* waiting links among which the one with most credit goes first */

/* Cubes */
/* of the most active variables; the others seldom split evenly */
#define LOOK_AHEAD_CANDIDATES 24

/* Proofs */
#define MAX_LOG_BYTES (320 << 20)   /* keeps a run under 1 GiB */
#define MAX_PROOF_BYTES (200 << 20) /* within what the checker reads */

/* Engines */
#define MAX_SEARCH_HOPS 60000 /* on more, a search gets nowhere */
/* Work before an engine uses the steps of version 2; less with more messages, as its share is. */
#define CLASSIC_WORK (1000 * TTG_WORK_MS)
#define CLASSIC_MESSAGES 100
#define FIRST_REACH 0.3  /* of the way from the bound to the makespan: the first trial bound */
#define REACH_SHRINK 0.6 /* after a trial bound that took too long */
#define LEAST_REACH 0.05 /* after a success the reach doubles, within these two */
#define MOST_REACH 0.5
/* a trial bound gets this, and a third of all work so far */
#define TRIAL_WORK (10 * TTG_WORK_MS)

#endif
