#include "encodings/versions.h"

#include <lpsolve/lp_lib.h>
#include <stdio.h>
#include <z3.h>

ttg_solver_versions ttg_find_solver_versions(void) {
    ttg_solver_versions versions;
    unsigned z3[4];
    int lp[4];
    Z3_get_version(&z3[0], &z3[1], &z3[2], &z3[3]);
    lp_solve_version(&lp[0], &lp[1], &lp[2], &lp[3]);
    snprintf(versions.z3, sizeof versions.z3, "%u.%u.%u", z3[0], z3[1], z3[2]);
    snprintf(versions.lp_solve, sizeof versions.lp_solve, "%d.%d.%d.%d", lp[0], lp[1], lp[2],
             lp[3]);
    return versions;
}
