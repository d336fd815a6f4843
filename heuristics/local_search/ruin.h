/* The ruin of ruin and recreate: takes a few related messages out of a sequence, late ones and
 * those that share their links. */
#ifndef TTG_HEURISTICS_LOCAL_SEARCH_RUIN_H
#define TTG_HEURISTICS_LOCAL_SEARCH_RUIN_H

#include "heuristics/local_search/sequence.h"

typedef struct {
    ttg_sequence *sequence;
    ttg_route saved[TTG_MAX_RUIN]; /* copies of the routes that were taken out */
    int count;
    bool *taken;                     /* for each message */
    int *late, late_count, capacity; /* the ranks of the hops that are late */
} ttg_ruin;

/* This and ttg_ruin_survey are false without memory. */
bool ttg_ruin_init(ttg_ruin *ruin, ttg_sequence *sequence);
/* Notes which hops are late, while the sequence's offsets and dues are up to date. */
bool ttg_ruin_survey(ttg_ruin *ruin, ttg_time lateness);
/* Starts with that message, or for -1 with a late one. The sequence must have the order that was
 * surveyed. */
void ttg_ruin_some(ttg_ruin *ruin, int message);

#endif
