/* Makes cubes: searches each for a short while, and divides the one that looks hardest on a
 * variable that is active in its conflicts and has consequences either way. */
#include <stdlib.h>
#include <string.h>

#include "lcg/facts.h"
#include "lcg/heap.h"
#include "lcg/lcg.h"
#include "lcg/propagate.h"

typedef struct {
    ttg_fact fact;   /* to divide it on */
    double hardness; /* 0 where it is not to be divided */
} outlook;

/* How many predicates follow from this one; 0 if a conflict does. */
static double look_ahead(ttg_lcg *lcg, predicate f) {
    int before = lcg->trail.count;
    int implied = ttg_push_decision(lcg, f) && ttg_propagate(lcg) ? lcg->trail.count - before : 0;
    ttg_backtrack(lcg, 0);
    return implied;
}

static int choose_variable(ttg_lcg *lcg) {
    int candidates[LOOK_AHEAD_CANDIDATES], count = 0, best = -1;
    double best_score = -1;
    ttg_backtrack(lcg, 0);
    for (; lcg->heap.count > 0 && count < LOOK_AHEAD_CANDIDATES; ttg_heap_pop(lcg))
        if (lcg->variables.items[lcg->heap.items[0]].kind != VAR_OFFSET &&
            is_open(lcg, lcg->heap.items[0]))
            candidates[count++] = lcg->heap.items[0];
    for (int i = 0; i < count && can_go_on(lcg); i++) {
        int var = candidates[i];
        double score = look_ahead(lcg, yes(var));
        score *= look_ahead(lcg, no(var)) * lcg->variables.items[var].activity;
        if (score > best_score) {
            best_score = score;
            best = var;
        }
    }
    return best;
}

/* With `whole`, the cube is the question itself, and its symmetries are yet to be chosen. */
static bool survey(const ttg_question *question, ttg_lcg_cube *cube, bool whole, int64_t work,
                   ttg_budget *budget, outlook *result) {
    ttg_budget slice = {work, budget->stop};
    ttg_lcg *lcg = whole ? ttg_lcg_create(question, false, &slice)
                         : ttg_lcg_in_cube(question, cube, false, &slice);
    ttg_status status = lcg ? ttg_lcg_run(lcg, &slice, NULL, NULL) : TTG_FAILURE;
    bool open = status == TTG_UNKNOWN && can_go_on(lcg) && cube->count < TTG_MAX_CUBE_SIZE;
    int var = open ? choose_variable(lcg) : -1;
    *result = (outlook){0};
    if (var >= 0)
        *result =
            (outlook){ttg_fact_of(lcg, yes(var)),
                      (double)(lcg->statistics.glue + 1) / (double)(lcg->statistics.conflicts + 1)};
    if (lcg && whole)
        cube->symmetries = lcg->symmetries;
    bool sound = lcg && !lcg->failed && status != TTG_FAILURE;
    ttg_lcg_free(lcg);
    budget->work -= work - slice.work;
    return sound;
}

static int hardest(const outlook *outlooks, int count) {
    int best = 0;
    for (int i = 1; i < count; i++)
        best = outlooks[i].hardness > outlooks[best].hardness ? i : best;
    return best;
}

ttg_status ttg_split(const ttg_question *question, const ttg_lcg_cube *within, int most,
                     ttg_budget *budget, ttg_lcg_cube *cubes, int *count) {
    if (ttg_lcg_size(question->instance, question->scope, question->basis) > TTG_MAX_HOPS)
        return TTG_UNKNOWN;
    outlook *outlooks = calloc((size_t)most, sizeof *outlooks);
    int64_t work = budget->work / (2 * (int64_t)most);
    cubes[0] = within ? *within : (ttg_lcg_cube){0};
    bool sound = outlooks && survey(question, cubes, !within, work, budget, outlooks);
    for (*count = 1; sound && *count < most; ++*count) {
        int at = hardest(outlooks, *count);
        if (outlooks[at].hardness == 0)
            break;
        memmove(cubes + at + 1, cubes + at, (size_t)(*count - at) * sizeof *cubes);
        memmove(outlooks + at + 1, outlooks + at, (size_t)(*count - at) * sizeof *outlooks);
        for (int i = at; i < at + 2 && sound; i++) {
            outlooks[i].fact.items[0] += i - at; /* the second gets the denial */
            cubes[i].facts[cubes[i].count++] = outlooks[i].fact;
            sound = survey(question, &cubes[i], false, work, budget, &outlooks[i]);
        }
    }
    free(outlooks);
    return sound ? TTG_OK : TTG_FAILURE;
}
