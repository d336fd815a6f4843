/* A residue class is the cycles of one residue modulo some number. Its load is the mean over those
 * cycles of the frames that are sure to count there. Classes whose periods are coprime belong to
 * different groups, and the groups' heaviest classes add up. */
#ifndef TTG_LCG_PROPAGATORS_RESIDUES_H
#define TTG_LCG_PROPAGATORS_RESIDUES_H

#include "lcg/state.h"

typedef struct {
    int group, modulus, residue;
} residue_class;

/* Frames that count alike: all of their allowed cycles are `residue` modulo `stride`. */
typedef struct {
    int64_t period, stride, residue;
    int group, count;
    int own_classes; /* where the classes modulo its period start, or -1 */
    uint8_t classes[MAX_CLASSES];
    int32_t factors[MAX_CLASSES]; /* a nanosecond of weight adds this much to the class */
} kind;

typedef struct ttg_residues {
    int64_t scale; /* loads count in 1/scale of a nanosecond; the lcm of the periods */
    int group_count, class_count, kind_count;
    int64_t spans[TTG_MAX_GROUPS];
    int mean_classes[TTG_MAX_GROUPS]; /* each group's class of modulus 1 */
    residue_class classes[MAX_CLASSES];
    kind *kinds[MAX_KINDS];
    struct {
        uint64_t allowed;
        int kind;
        bool known;
    } last_seen[]; /* by the hop's place on the link */
} ttg_residues;

/* NULL when memory runs out. */
ttg_residues *ttg_residues_of(ttg_lcg *lcg, int link);
int ttg_update_kind(ttg_lcg *lcg, int link, int place);

/* The kind of the link's hop at this place, as things stand; -1 for a frame that is left out. */
static inline int kind_of(ttg_lcg *lcg, int link, int place, const message_state *s) {
    const ttg_residues *set = lcg->links[link].residues;
    bool known = set->last_seen[place].known && set->last_seen[place].allowed == s->allowed;
    return known ? set->last_seen[place].kind : ttg_update_kind(lcg, link, place);
}

#endif
