/* ttg_prove: the clause-learning solver on one cube. */
#include <string.h>

#include "base/error.h"
#include "format/file.h"
#include "solve/cubes/part.h"
#include "solve/pool.h"

static const char *result_path(const char *part, ttg_arena *arena) {
    const char *slash = strrchr(part, '/');
    return ttg_arena_format(arena, "%.*s" TTG_RESULT_PREFIX "%s",
                            slash ? (int)(slash + 1 - part) : 0, part, ttg_part_label(part));
}

/* A job that a queue runs twice must not replace a finished result with an unfinished one. */
static bool is_closed_already(const ttg_part *part, const char *path) {
    ttg_part earlier = {0};
    bool closed = ttg_part_read(path, &earlier, NULL) == TTG_OK && earlier.proof &&
                  ttg_parts_are_akin(part, &earlier) &&
                  memcmp(&part->cube, &earlier.cube, sizeof part->cube) == 0 &&
                  (!earlier.schedule || earlier.proof->bound >= earlier.schedule->makespan);
    ttg_part_free(&earlier);
    return closed;
}

static ttg_status prove(ttg_clock *clock, const ttg_part *part, ttg_incumbent *incumbent,
                        const char *path, ttg_error **error) {
    ttg_phase phase = {.lineup = TTG_LINEUP_CUBE,
                       .share = 1,
                       .scope = TTG_SCOPE_GLOBAL,
                       .certify = true,
                       .cube = &part->cube};
    ttg_status status = ttg_pool_run(clock, &phase, incumbent, error);
    bool closed =
        ttg_incumbent_certified(incumbent, TTG_SCOPE_GLOBAL) >= ttg_incumbent_target(incumbent);
    if (status == TTG_OK && !closed && incumbent->failure)
        return TTG_FAIL(error, TTG_FAILURE, "%s", incumbent->failure);
    if (status == TTG_OK && (closed || !is_closed_already(part, path)))
        status = ttg_part_write(part, incumbent,
                                closed ? incumbent->proofs[TTG_SCOPE_GLOBAL] : NULL, path, error);
    if (status == TTG_OK && !closed)
        return TTG_FAIL(error, TTG_UNKNOWN,
                        "the part is still open; raise the limit, or split the part again");
    return status;
}

ttg_status ttg_prove(ttg_solver *solver, const char *path, ttg_error **error) {
    ttg_clock clock = ttg_clock_start(solver);
    ttg_arena arena = {0};
    ttg_part part = {0};
    ttg_result *result = NULL;
    const char *output = result_path(path, &arena);
    ttg_status status = output ? ttg_part_read(path, &part, error) : ttg_out_of_memory(error);
    if (status == TTG_OK && !is_closed_already(&part, output)) {
        status = ttg_file_check_writable(output, error);
        if (status == TTG_OK)
            status = ttg_part_open(&part, solver, &result, error);
        if (status == TTG_OK)
            status = prove(&clock, &part, &result->incumbent, output, error);
    }
    atomic_store(&solver->interrupted, false);
    ttg_result_free(result);
    ttg_part_free(&part);
    ttg_arena_free(&arena);
    return status;
}
