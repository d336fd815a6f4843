/* A lane is the cycles of one residue modulo some number. Its load is the mean over those cycles
 * of the frames that are sure to count there. Lanes whose periods are coprime belong to different
 * groups, and the groups' heaviest lanes add up. */
#ifndef TTG_LCG_PROPAGATORS_RESIDUES_H
#define TTG_LCG_PROPAGATORS_RESIDUES_H

#include "lcg/state.h"

#define MAX_LANES 72
#define MAX_KINDS 96

typedef struct {
    int group, modulus, residue;
} lane;

/* Frames that count alike: all of their allowed cycles are `residue` modulo `stride`. */
typedef struct {
    int64_t period, stride, residue;
    int group, count;
    int own_lanes; /* where the lanes modulo its period start, or -1 */
    uint8_t lanes[MAX_LANES];
    int32_t factors[MAX_LANES]; /* a nanosecond of weight adds this much to the lane */
} kind;

typedef struct ttg_residues {
    int64_t scale; /* loads count in 1/scale of a nanosecond; the lcm of the periods */
    int group_count, lane_count, kind_count;
    int64_t spans[TTG_MAX_GROUPS];
    int mean_lanes[TTG_MAX_GROUPS]; /* each group's lane of modulus 1 */
    lane lanes[MAX_LANES];
    kind *kinds[MAX_KINDS];
    struct {
        uint64_t allowed;
        int kind;
    } last_seen[]; /* by the hop's place on the link */
} ttg_residues;

/* NULL when memory runs out. */
ttg_residues *ttg_residues_of(ttg_lcg *r, int link);
/* The kind of the link's hop at this place, as things stand; -1 for a frame that is left out. */
int ttg_kind_of(ttg_lcg *r, int link, int place);

#endif
