/* Edits of the copies and planes of the site's message. Each gives false or -1 where it fails. */
#ifndef TTG_MUTATE_REPLICATE_H
#define TTG_MUTATE_REPLICATE_H

#include "mutate/case.h"

/* Adds a last copy, which passes a new switch. */
bool ttg_site_add_copy(ttg_case *sample);
/* Keeps only copy 0, without its plane. */
void ttg_site_drop_copies(ttg_case *sample);
/* Gives each copy the plane of its switches, and names a new one for switches without. */
bool ttg_site_add_planes(ttg_case *sample);

/* Extends a copy from `from` to a new switch on its plane, and gives that node. */
int ttg_copy_branch_to_switch(ttg_case *sample, int copy, int from);
/* Extends a copy by one hop, and gives the hop. */
int ttg_copy_branch(ttg_case *sample, int copy, int from, int to);
/* The copy's hop into the node. */
int ttg_copy_hop_into(const ttg_case *sample, int copy, int node);

/* Numbers the copies backwards, in an entry of the site's message. */
void ttg_reverse_copies(const ttg_case *sample, ttg_entry *entry);
/* Lists the planes of the site's message backwards. */
void ttg_reverse_planes(ttg_case *sample);

#endif
