/* ttg_split_problem and ttg_split_part: from a problem or a part to smaller parts. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "format/file.h"
#include "lcg/lcg.h"
#include "solve/cubes/part.h"
#include "solve/pool.h"
#include "solve/tuning.h"
#include "solve/watchdog.h"

typedef struct {
    ttg_solver *solver;
    ttg_clock clock;
    ttg_arena arena;
    const char *folder, *whole; /* paths */
    ttg_part part;              /* what is being split */
    ttg_result *result;
    ttg_lcg_cube *cubes;
    int most, count;
} split;

static ttg_status begin(split *s, ttg_solver *solver, const char *folder, int parts,
                        ttg_error **error) {
    *s = (split){
        .solver = solver, .clock = ttg_clock_start(solver), .folder = folder, .most = parts};
    if (parts < 1 || parts > TTG_MAX_PARTS)
        return TTG_FAIL(error, TTG_BAD_INPUT, "the number of parts must be from 1 to %d",
                        TTG_MAX_PARTS);
    s->whole = ttg_arena_format(&s->arena, "%s/" TTG_WHOLE_NAME, folder);
    s->cubes = TTG_NEW(&s->arena, ttg_lcg_cube, parts);
    if (s->arena.failed)
        return ttg_out_of_memory(error);
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return TTG_FAIL(error, TTG_BAD_INPUT, "%s: cannot make the folder: %s", folder,
                        strerror(errno));
    return ttg_file_check_writable(s->whole, error);
}

static ttg_status end(split *s, ttg_status status, int *written) {
    *written = status == TTG_OK ? s->count : 0;
    atomic_store(&s->solver->interrupted, false);
    ttg_result_free(s->result);
    ttg_part_free(&s->part);
    ttg_arena_free(&s->arena);
    return status;
}

/* An interrupt ends the search, not the split, which then makes do with the cubes that it has. */
static ttg_status find_cubes(split *s, const ttg_lcg_cube *within, ttg_error **error) {
    const ttg_incumbent *incumbent = &s->result->incumbent;
    ttg_question question = {.instance = incumbent->instance,
                             .scope = TTG_SCOPE_GLOBAL,
                             .basis = ttg_plan_of(incumbent->best),
                             .horizon = ttg_incumbent_target(incumbent) - 1};
    int64_t end = ttg_clock_end(&s->clock);
    ttg_watchdog watchdog;
    if (ttg_watchdog_start(&watchdog, ttg_clock_deadline(&s->clock, end) + GRACE_SECONDS,
                           &s->solver->interrupted, error) != TTG_OK)
        return TTG_FAILURE;
    /* Work runs slower than the clock on a busy machine, and cubes cut short are uneven. */
    ttg_budget budget = {(end - ttg_clock_now(&s->clock)) / 2, &watchdog.stop};
    ttg_status status = ttg_split(&question, within, s->most, &budget, s->cubes, &s->count);
    ttg_watchdog_end(&watchdog);
    if (status == TTG_UNKNOWN)
        return TTG_FAIL(error, TTG_UNKNOWN,
                        "the problem is too large for the clause-learning solver, in parts too");
    return status == TTG_OK ? TTG_OK : ttg_out_of_memory(error);
}

/* Equal widths make the names sort as their numbers do. */
static ttg_status write_parts(split *s, const char *parent, ttg_error **error) {
    int width = snprintf(NULL, 0, "%d", s->count);
    ttg_status status = TTG_OK;
    for (int i = 0; status == TTG_OK && i < s->count; i++) {
        const char *path = ttg_arena_format(&s->arena, "%s/" TTG_PART_PREFIX "%s%s%0*d", s->folder,
                                            parent, *parent ? "-" : "", width, i + 1);
        s->part.cube = s->cubes[i];
        status = path ? ttg_part_write(&s->part, &s->result->incumbent, NULL, path, error)
                      : ttg_out_of_memory(error);
    }
    return status;
}

static ttg_status write_whole(split *s, ttg_error **error) {
    const ttg_incumbent *incumbent = &s->result->incumbent;
    s->part.cube = (ttg_lcg_cube){.symmetries = s->cubes[0].symmetries};
    return ttg_part_write(&s->part, incumbent, incumbent->proofs[TTG_SCOPE_GLOBAL], s->whole,
                          error);
}

static ttg_status refuse_folder(const split *s, ttg_error **error) {
    return TTG_FAIL(error, TTG_BAD_INPUT,
                    "%s: the folder holds another split; choose a new folder, or empty this one",
                    s->folder);
}

static ttg_status search(split *s, ttg_error **error) {
    ttg_phase phase = {.lineup = TTG_LINEUP_WITHOUT_SMT,
                       .share = SPLIT_SEARCH_SHARE,
                       .scope = TTG_SCOPE_GLOBAL,
                       .certify = true};
    ttg_incumbent *incumbent = &s->result->incumbent;
    ttg_status status = ttg_pool_run(&s->clock, &phase, incumbent, error);
    atomic_store(&s->solver->interrupted, false);
    if (status == TTG_OK)
        status = ttg_incumbent_audit(incumbent, error);
    if (status == TTG_OK &&
        ttg_incumbent_certified(incumbent, TTG_SCOPE_GLOBAL) < ttg_incumbent_target(incumbent))
        status = find_cubes(s, NULL, error);
    return status;
}

ttg_status ttg_split_problem(ttg_solver *solver, const ttg_problem *problem,
                             const ttg_schedule *original, const char *folder, int parts,
                             int *written, ttg_error **error) {
    split s;
    ttg_status status = begin(&s, solver, folder, parts, error);
    if (status == TTG_OK && access(s.whole, F_OK) == 0)
        status = refuse_folder(&s, error);
    if (status == TTG_OK)
        status = ttg_part_describe(&s.part, problem, original, error);
    if (status == TTG_OK)
        status = ttg_part_open(&s.part, solver, &s.result, error);
    if (status == TTG_OK)
        status = search(&s, error);
    if (status == TTG_OK)
        status = write_parts(&s, "", error);
    return end(&s, status == TTG_OK ? write_whole(&s, error) : status, written);
}

static ttg_status check_folder(const split *s, ttg_error **error) {
    ttg_part whole = {0};
    ttg_status status = ttg_part_read(s->whole, &whole, error);
    if (status == TTG_OK && !ttg_parts_are_akin(&whole, &s->part))
        status = refuse_folder(s, error);
    ttg_part_free(&whole);
    return status;
}

ttg_status ttg_split_part(ttg_solver *solver, const char *part, const char *folder, int parts,
                          int *written, ttg_error **error) {
    split s;
    ttg_status status = begin(&s, solver, folder, parts, error);
    bool joinable = status == TTG_OK && access(s.whole, F_OK) == 0;
    if (status == TTG_OK)
        status = ttg_part_read(part, &s.part, error);
    if (status == TTG_OK && joinable)
        status = check_folder(&s, error);
    if (status == TTG_OK)
        status = ttg_part_open(&s.part, solver, &s.result, error);
    if (status == TTG_OK)
        status = find_cubes(&s, &s.part.cube, error);
    if (status == TTG_OK)
        status = write_parts(&s, ttg_part_label(part), error);
    return end(&s, status == TTG_OK && !joinable ? write_whole(&s, error) : status, written);
}
