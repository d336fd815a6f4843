/* The routing LP, by Dantzig-Wolfe decomposition and column generation (Dantzig and Wolfe,
 * "Decomposition principle for linear programs", 1960): divide each demand among routes so that the
 * longest head + mean load + tail of an open link is least.
 *
 * The demands are dealt into a few blocks. Each round puts prices on the links, routes every
 * demand cheaply, and offers each block's loads as one column. The master mixes the columns; it
 * has a row for each open link and each block, however many messages there are.
 *
 * Each copy counts as a message on its plane. That copies keep apart is left out, which can only
 * lower the optimum. */
#ifndef TTG_ENCODINGS_LP_COLUMNS_H
#define TTG_ENCODINGS_LP_COLUMNS_H

#include "bounds/dual_ascent.h"
#include "encodings/lp/demands.h"
#include "encodings/lp/linear.h"

typedef struct {
    int block, round;
    double weight; /* in the master's last solution */
} ttg_column;

typedef struct {
    const ttg_demands *demands;
    ttg_ascent ascent;
    ttg_lp *master;
    int block_count, round_count;
    TTG_VECTOR(ttg_column) columns;
    TTG_VECTOR(double) prices; /* by round and open link; a round's add up to 1 */
    int best_round;            /* whose prices give `lower` */
    double lower, upper;       /* on the LP's optimum, in nanoseconds */
    bool finished;

    double unit;      /* of the master's loads */
    double smoothing; /* how far the next prices stay with the best ones */
    double *duals;    /* by row of the master */
    double *loads;    /* by open link */
} ttg_columns;

/* There is at least one demand. False when memory runs out; call ttg_columns_free either way. */
bool ttg_columns_init(ttg_columns *columns, const ttg_demands *demands, ttg_arena *arena);
void ttg_columns_free(ttg_columns *columns);

/* One round. TTG_UNKNOWN where the budget ends it or lp_solve gives up; what the earlier rounds
 * found then still stands. TTG_FAILURE without memory. */
ttg_status ttg_columns_round(ttg_columns *columns, ttg_budget *budget);

static inline const double *ttg_columns_prices(const ttg_columns *columns, int round) {
    return columns->prices.items + (ptrdiff_t)round * columns->demands->open_count;
}

/* A cheap route for the message, in columns->ascent, at prices by open link that add up to at most
 * 1. It takes an optional link that is `barred` (by link; may be NULL) only if it must. Returns a
 * lower bound on the price of its optional hops per volume; -1 without a route. */
double ttg_columns_route(ttg_columns *columns, int message, const double *prices,
                         const bool *barred, ttg_budget *budget);

#endif
