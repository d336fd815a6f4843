#include "heuristics/search.h"

ttg_status ttg_polish(const ttg_instance *instance, const ttg_plan *plan, ttg_budget *budget,
                      ttg_plan **polished) {
    (void)instance;
    (void)budget;
    *polished = ttg_plan_copy(plan);
    return *polished ? TTG_OK : TTG_FAILURE;
}
