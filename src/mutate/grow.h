/* Additions to a sample. Each gives the new item's index, or -1. */
#ifndef TTG_MUTATE_GROW_H
#define TTG_MUTATE_GROW_H

#include "mutate/case.h"

/* `stem` and a number, such that no node or message has that name; NULL when memory runs out. */
const char *ttg_case_fresh_name(ttg_case *sample, const char *stem);

int ttg_add_switch(ttg_case *sample);
int ttg_add_endpoint(ttg_case *sample);
/* A fast link in that direction alone. */
int ttg_add_one_way_link(ttg_case *sample, int from, int to);
/* The link, and the one back where neither exists yet. */
int ttg_add_link(ttg_case *sample, int from, int to);

/* To any schedule, with copies of the names. A new entry has no hops. */
int ttg_add_entry(ttg_schedule *schedule, const char *name, int64_t cycle);
int ttg_add_hop(ttg_schedule *schedule, int entry, const char *from, const char *to,
                ttg_time offset);
int ttg_add_entry_copy(ttg_schedule *schedule, int entry, const char *name);

/* A hop of the site's copy, over a new link if need be, soon after the frame is at `from`. */
int ttg_site_branch(ttg_case *sample, int from, int to);
/* Extends the site's message from `from` to a new switch on its plane, and gives that node. */
int ttg_site_branch_to_switch(ttg_case *sample, int from);
/* Makes the node a destination of the site's message. */
bool ttg_site_add_destination(ttg_case *sample, int node);
/* Extends the site's message from `from` to a new destination, and gives the hop. */
int ttg_site_branch_to_destination(ttg_case *sample, int from);
/* The same, by way of that many new switches. */
int ttg_site_branch_far(ttg_case *sample, int from, int switches);

/* When the link is free for good in both directions, leaving time for a probe to reach it. */
ttg_time ttg_link_free_from(const ttg_case *sample, int link);
/* A new message that shares only this link with others, and crosses it at `offset` in `cycle` of
 * every `period` cycles. That hop becomes the site. */
bool ttg_add_probe(ttg_case *sample, int link, int64_t wire_bytes, int64_t period, int64_t cycle,
                   ttg_time offset);

#endif
