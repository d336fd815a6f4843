/* Double justification (Valls, Ballestín and Quintanilla, "Justification and RCPSP: a technique
 * that pays", 2005): every send in turn goes into the last hole that it fits, and then into the
 * first. One round moves thousands of sends, which a large schedule needs. Single sends cannot
 * overtake each other in a queue, so a network with `in_order` switches does without. */
#ifndef TTG_HEURISTICS_LOCAL_SEARCH_JUSTIFY_H
#define TTG_HEURISTICS_LOCAL_SEARCH_JUSTIFY_H

#include "heuristics/construct/timetable.h"
#include "heuristics/local_search/sequence.h"

/* The forward pass of the sequence must be up to date. It leaves a new order, whose passes are not.
 * False without memory or when stopped. */
bool ttg_justify(ttg_sequence *sequence, ttg_timetable *table);

#endif
