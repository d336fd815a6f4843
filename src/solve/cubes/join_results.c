/* ttg_join: the best schedule and the bound that a folder's results support. */
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>

#include "base/error.h"
#include "lcg/lcg.h"
#include "solve/cubes/cover.h"

typedef struct {
    ttg_part whole;
    ttg_result *result;
    TTG_VECTOR(ttg_part) results, parts;
    TTG_VECTOR(const char *) paths; /* of the parts */
} join;

/* TTG_BAD_INPUT for a file that cannot serve this proof. */
static ttg_status read_akin(join *j, const char *path, ttg_part *part, ttg_error **error) {
    ttg_incumbent *incumbent = &j->result->incumbent;
    ttg_status status = ttg_part_read(path, part, error);
    if (status != TTG_OK)
        return status;
    if (!ttg_parts_are_akin(part, &j->whole) ||
        !ttg_cube_is_valid(incumbent->instance, &part->cube))
        return TTG_FAIL(error, TTG_BAD_INPUT, "%s: it belongs to another problem or split", path);
    status = ttg_part_offer(part, incumbent, error);
    if (status == TTG_BAD_INPUT)
        ttg_error_locate(error, path);
    return status;
}

/* Only the cube and the proof are needed from here on. */
static bool keep(join *j, ttg_part *part, const char *path, bool is_result) {
    ttg_part lean = {.cube = part->cube, .proof = is_result ? part->proof : NULL};
    if (is_result ? !TTG_PUSH(j->results, lean)
                  : !(TTG_PUSH(j->parts, lean) && TTG_PUSH(j->paths, path)))
        return false;
    if (is_result)
        part->proof = NULL;
    return true;
}

static bool add_file(join *j, const char *folder, const char *name) {
    ttg_incumbent *incumbent = &j->result->incumbent;
    bool is_result = strncmp(name, TTG_RESULT_PREFIX, strlen(TTG_RESULT_PREFIX)) == 0;
    if (!is_result && ttg_part_label(name) == name)
        return true;
    const char *path = ttg_arena_format(&incumbent->arena, "%s/%s", folder, name);
    ttg_part part = {0};
    ttg_error *error = NULL;
    ttg_status status = path ? read_akin(j, path, &part, &error) : TTG_FAILURE;
    if (status == TTG_OK && !keep(j, &part, path, is_result))
        status = TTG_FAILURE;
    if (status == TTG_BAD_INPUT)
        ttg_incumbent_note(incumbent, ttg_arena_format(&incumbent->arena, "left out %s",
                                                       ttg_error_message(error)));
    ttg_error_free(error);
    ttg_part_free(&part);
    return status != TTG_FAILURE;
}

static ttg_status read_folder(join *j, const char *folder, ttg_error **error) {
    struct dirent **names;
    int count = scandir(folder, &names, NULL, alphasort);
    if (count < 0)
        return TTG_FAIL(error, TTG_FAILURE, "%s: cannot list the folder: %s", folder,
                        strerror(errno));
    bool read = true;
    for (int i = 0; i < count; i++) {
        read = read && add_file(j, folder, names[i]->d_name);
        free(names[i]);
    }
    free(names);
    return read ? TTG_OK
                : TTG_FAIL(error, TTG_FAILURE,
                           "%s: cannot read its files: out of memory, or a failing disk", folder);
}

static bool was_split_again(const join *j, const ttg_lcg_cube *cube) {
    for (const ttg_part *p = j->parts.items; p < j->parts.items + j->parts.count; p++)
        if (p->cube.count > cube->count && ttg_cube_is_within(&p->cube, cube))
            return true;
    return false;
}

static bool list_open_parts(const join *j, ttg_cover cover) {
    ttg_result *result = j->result;
    for (int i = 0; i < j->parts.count; i++) {
        const ttg_lcg_cube *cube = &j->parts.items[i].cube;
        if (ttg_cover_bound(cover, cube) < ttg_incumbent_target(&result->incumbent) &&
            !was_split_again(j, cube) && !TTG_PUSH(result->open_parts, j->paths.items[i]))
            return false;
    }
    return true;
}

/* False when memory runs out. */
static bool join_proofs(join *j) {
    ttg_incumbent *incumbent = &j->result->incumbent;
    ttg_cover cover = {j->results.items, j->results.count};
    ttg_incumbent_merge(incumbent, TTG_SCOPE_GLOBAL, NULL,
                        &(ttg_finding){.proof = j->whole.proof, .prover = "lcg"});
    j->whole.proof = NULL;
    ttg_cover_sort(cover);
    ttg_time bound = ttg_cover_bound(cover, &j->whole.cube);
    if (bound > ttg_incumbent_certified(incumbent, TTG_SCOPE_GLOBAL)) {
        ttg_finding joined = {.proof = ttg_cover_proof(cover, bound), .prover = "lcg"};
        if (!joined.proof)
            return false;
        ttg_incumbent_merge(incumbent, TTG_SCOPE_GLOBAL, NULL, &joined);
    }
    return ttg_incumbent_settled(incumbent, TTG_SCOPE_GLOBAL) || list_open_parts(j, cover);
}

static ttg_status gather(join *j, const ttg_solver *solver, const char *folder, ttg_error **error) {
    ttg_arena arena = {0};
    const char *path = ttg_arena_format(&arena, "%s/" TTG_WHOLE_NAME, folder);
    ttg_status status = path ? ttg_part_read(path, &j->whole, error) : ttg_out_of_memory(error);
    if (status == TTG_OK && j->whole.cube.count > 0)
        status =
            TTG_FAIL(error, TTG_BAD_INPUT,
                     "%s: it is only a part; put back the file that `ttgap split` wrote", path);
    ttg_arena_free(&arena);
    if (status == TTG_OK)
        status = ttg_part_open(&j->whole, solver, &j->result, error);
    if (status == TTG_OK)
        status = read_folder(j, folder, error);
    return status != TTG_OK || join_proofs(j) ? status : ttg_out_of_memory(error);
}

ttg_status ttg_join(ttg_solver *solver, const char *folder, ttg_result **result,
                    ttg_error **error) {
    join j = {0};
    ttg_status status = gather(&j, solver, folder, error);
    for (int i = 0; i < j.results.count; i++)
        ttg_part_free(&j.results.items[i]);
    free(j.results.items);
    free(j.parts.items);
    free(j.paths.items);
    ttg_part_free(&j.whole);
    ttg_clock clock = ttg_clock_start(solver);
    *result = j.result;
    return ttg_result_finish(result, status, solver, &clock, error);
}

const char *ttg_result_open_part(const ttg_result *result, size_t index) {
    return index < (size_t)result->open_parts.count ? result->open_parts.items[index] : NULL;
}
