/* The files of a proof in parts, by cube and conquer (lcg/split.h).
 *
 * All are of one kind: a problem, a cube of its schedules, the best schedule known, and perhaps a
 * proof of a bound within that cube. `whole` has the empty cube and the proof that the split
 * reached by itself. A `part-*` has no proof, and its `result-*` is the same with one. Each is a
 * MessagePack map followed by its SHA-256, so that damage never passes for a result. */
#ifndef TTG_SOLVE_CUBES_PART_H
#define TTG_SOLVE_CUBES_PART_H

#include "lcg/proof.h"
#include "lcg/split.h"
#include "solve/result.h"

#define TTG_WHOLE_NAME "whole"
#define TTG_PART_PREFIX "part-"
#define TTG_RESULT_PREFIX "result-"

/* Starts as {0}, and owns all that it points to. */
typedef struct {
    ttg_bytes problem, original; /* as MessagePack files; the second is empty without one */
    ttg_lcg_cube cube;
    ttg_schedule *schedule; /* of the instance that is searched; may be NULL */
    ttg_proof *proof;       /* may be NULL */
} ttg_part;

/* Free the part whatever the status. */
ttg_status ttg_part_read(const char *path, ttg_part *part, ttg_error **error);
void ttg_part_free(ttg_part *part);

/* Writes the part's problem and cube, with the incumbent's plan and, unless NULL, that proof. */
ttg_status ttg_part_write(const ttg_part *part, const ttg_incumbent *incumbent,
                          const ttg_proof *proof, const char *path, ttg_error **error);

/* Sets the problem and the original (may be NULL). */
ttg_status ttg_part_describe(ttg_part *part, const ttg_problem *problem,
                             const ttg_schedule *original, ttg_error **error);

/* Whether the proofs of both may be joined: their steps number the same messages and links, and
 * assume the same of symmetry. */
bool ttg_parts_are_akin(const ttg_part *a, const ttg_part *b);

/* A result for the part's problem, with its schedule as the incumbent. Free it whatever the status.
 */
ttg_status ttg_part_open(const ttg_part *part, const ttg_solver *solver, ttg_result **result,
                         ttg_error **error);
/* Verifies the part's schedule, if it has one, and enters it. */
ttg_status ttg_part_offer(const ttg_part *part, ttg_incumbent *incumbent, ttg_error **error);

/* What follows the folders and the prefix of a part's path. */
const char *ttg_part_label(const char *path);

#endif
