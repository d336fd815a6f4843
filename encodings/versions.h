/* The versions of the solvers that this program is running with. */
#ifndef TTG_ENCODINGS_VERSIONS_H
#define TTG_ENCODINGS_VERSIONS_H

typedef struct {
    char z3[48], lp_solve[48];
} ttg_solver_versions;

ttg_solver_versions ttg_find_solver_versions(void);

#endif
