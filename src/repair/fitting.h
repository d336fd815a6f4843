/* Offsets along a route that displace little. The hop on the fullest link, the pivot, gets its
 * cheapest offset first. The hops before it then go as late, and all others as early, as they can
 * go free; where they cannot, they too take the cheapest. */
#ifndef TTG_REPAIR_FITTING_H
#define TTG_REPAIR_FITTING_H

#include "repair/occupancy.h"

typedef struct {
    ttg_occupancy *occupancy;
    struct ttg_hop_window *windows; /* by hop */
    /* The copy at hand, its hops, and the times that all its paths keep to. */
    int message;
    ttg_position *position;
    int begin, end;
    ttg_time leave_from, arrive_by;
    int64_t allowance; /* what it may still displace, and one more */
} ttg_fitter;

/* False without memory. It lives in the occupancy's arena. */
bool ttg_fitter_init(ttg_fitter *fitter, ttg_occupancy *occupancy);

/* Sets the position's offsets so that it obeys every rule on the message alone, and gives the cost
 * of what it displaces. Where that is not below `limit`, the offsets mean nothing. */
int64_t ttg_fit(ttg_fitter *fitter, int message, ttg_position *position, int64_t limit);

#endif
