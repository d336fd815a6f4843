#include "heuristics/justify.h"
#include "heuristics/search.h"
#include "model/verify.h"

enum { ROUNDS = 3 };

/* No leg moves later, so only a latency can break; a trip that has one stays where it is. */
static void pin_latent_trips(ttg_draft *draft) {
    for (ttg_trip *trip = draft->trips; trip < draft->trips + draft->problem->message_count; trip++)
        for (int i = 0; trip->bound && i < trip->count; i++)
            trip->legs[i].pin = trip->legs[i].offset;
}

static bool pack(ttg_draft *draft, const ttg_plan *plan) {
    ttg_sequence sequence;
    ttg_timetable table;
    bool packed = ttg_draft_adopt(draft, plan) && ttg_sequence_init(&sequence, draft) &&
                  ttg_timetable_init(&table, draft);
    if (packed)
        pin_latent_trips(draft);
    for (int round = 0; packed && round < ROUNDS && draft->budget->work > 0; round++)
        packed = ttg_sequence_load(&sequence) && ttg_pack_early(&sequence, &table);
    return packed;
}

ttg_status ttg_polish(const ttg_instance *instance, const ttg_plan *plan, ttg_budget *budget,
                      ttg_plan **polished) {
    ttg_draft draft;
    bool ready = ttg_draft_init(&draft, instance, 0);
    draft.budget = budget;
    *polished = ready && pack(&draft, plan) ? ttg_draft_to_plan(&draft) : NULL;
    ttg_arena_free(&draft.arena);
    /* Merged lanes can make frames seem to meet, and so push them later. */
    if (*polished && (*polished)->makespan <= plan->makespan &&
        ttg_verify_plan(instance, *polished, NULL) == TTG_OK)
        return TTG_OK;
    ttg_plan_free(*polished);
    *polished = ttg_plan_copy(plan);
    return *polished ? TTG_OK : TTG_FAILURE;
}
