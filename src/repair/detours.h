/* Random routes for all copies of a message, which avoid each other and the busy links. */
#ifndef TTG_REPAIR_DETOURS_H
#define TTG_REPAIR_DETOURS_H

#include "analysis/pathfinder.h"
#include "repair/occupancy.h"

typedef enum {
    TTG_ROUTE_PINNED,    /* through all its pins, which its hops are then to keep */
    TTG_ROUTE_NEAR_PINS, /* along the pinned links where it can */
    TTG_ROUTE_NEAR_PLAN, /* along those of the model plan where it can */
    TTG_ROUTE_FREELY
} ttg_route_style;

typedef struct {
    ttg_occupancy *occupancy;
    const ttg_plan *model; /* any valid plan; may be NULL */
    bool meshed;           /* otherwise no message has a choice of routes */
    ttg_pathfinder finder;
    struct ttg_link_mark *links;
    struct ttg_node_mark *nodes;
    int message_round, copy_round;
    int copy; /* at hand, among the instance's messages */
} ttg_detours;

/* False without memory. It lives in the occupancy's arena. */
bool ttg_detours_init(ttg_detours *detours, ttg_occupancy *occupancy);

/* Sets the position's hops, but for their offsets. False where it finds no route. */
bool ttg_draw_route(ttg_detours *detours, int message, ttg_route_style style,
                    ttg_position *position);

#endif
