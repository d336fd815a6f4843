#include "heuristics/construct/levelling.h"

void ttg_level_start(ttg_leveller *leveller, int64_t patience) {
    bool free = leveller->packer.loads->solution->scope != TTG_SCOPE_FIXED_ROUTES_AND_CYCLES;
    *leveller = (ttg_leveller){leveller->packer, free ? TTG_NEVER : 0, .patience = patience};
    leveller->packer.peak = 0;
}

static void note_failure(ttg_leveller *leveller, int periods) {
    if (++leveller->failures < periods)
        return;
    leveller->descent = leveller->boldest / 2;
    leveller->boldest = leveller->failures = 0;
}

bool ttg_level_step(ttg_leveller *leveller) {
    ttg_packer *packer = &leveller->packer;
    const ttg_residue_classes *classes = &packer->loads->solution->context.classes;
    if (leveller->descent == 0)
        return false;
    if (leveller->left <= 0) {
        leveller->turn = (leveller->turn + 1) % classes->period_count;
        if (ttg_packer_aim(packer, classes->periods[leveller->turn], leveller->descent)) {
            leveller->left = leveller->patience;
            leveller->boldest = ttg_max(leveller->boldest, packer->peak - packer->target);
        }
    }
    if (leveller->left > 0 && ttg_packer_run(packer, TTG_PACK_SLICE))
        leveller->left = leveller->boldest = leveller->failures = 0;
    else if ((leveller->left -= TTG_PACK_SLICE) <= 0)
        note_failure(leveller, classes->period_count);
    return true;
}
