/* A question as bit-vector logic: its unknowns, the terms made of them, and what is stated about
 * them. This runs in a worker only: a failure of Z3 or of an allocation ends the process. */
#ifndef TTG_ENCODINGS_SMT_FORMULA_H
#define TTG_ENCODINGS_SMT_FORMULA_H

#include <z3.h>

#include "bounds/question.h"
#include "encodings/smt/grid.h"

/* A message on a link that it may use. Times are in steps of the grid. */
typedef struct {
    int message, link;
    int from, to;
    int64_t earliest, latest; /* `offset` lies between them, used or not */
    int64_t length;           /* its duration, rounded up */
    bool sure;
    Z3_ast used, offset;
} ttg_smt_hop;

typedef struct {
    ttg_smt_hop **items;
    int count;
} ttg_smt_hops;

/* The rule behind a statement, and what it is about; -1 where an index does not apply. */
typedef struct {
    const char *rule;
    int message, link, other_message;
} ttg_source;

typedef struct {
    ttg_source source;
    Z3_ast term;
} ttg_statement;

typedef struct {
    Z3_context z3;
    Z3_ast yes, no;
    ttg_arena arena;
    ttg_question question;
    const ttg_problem *problem;
    ttg_grid grid;
    int64_t last_step; /* no offset is later */
    unsigned width;    /* of an offset; it holds twice the last step */
    Z3_ast *cycles;    /* by message; its copies have the same */
    ttg_smt_hops *of_message, *on_link;
    Z3_ast_map witnesses; /* from each comparison to its witness; NULL where it stands for itself */
    TTG_VECTOR(Z3_ast) unknowns;
    TTG_VECTOR(ttg_statement) statements;
} ttg_formula;

/* Declares the unknowns and states their windows. The question's basis must outlive the calls
 * that state rules. */
ttg_formula *ttg_formula_create(const ttg_question *question, const ttg_windows *windows);
void ttg_formula_free(ttg_formula *formula);

/* Narrows the unknowns to windows that lie within the present ones, and hold under this horizon.
 * Marks the links on which anything changed. */
void ttg_formula_tighten(ttg_formula *formula, const ttg_windows *windows, ttg_time horizon,
                         bool *changed);

/* The plan that a model describes. */
ttg_plan *ttg_formula_plan(const ttg_formula *formula, Z3_model model);

/* NULL where the message cannot use the link. */
const ttg_smt_hop *ttg_formula_hop(const ttg_formula *formula, int message, int link);

void ttg_state(ttg_formula *formula, ttg_source source, Z3_ast term);
Z3_ast ttg_new_flag(ttg_formula *formula, const char *role, ttg_source source);

/* An SMT-LIB symbol such as offset.m3_airspeed.l0_A_SW1. The indices make it unique; the names
 * are cut down to letters and digits. */
typedef struct {
    char text[192];
} ttg_symbol;
ttg_symbol ttg_symbol_of(const ttg_problem *problem, const char *role, ttg_source source);

static inline ttg_source ttg_about_message(const char *rule, int message) {
    return (ttg_source){rule, message, -1, -1};
}

static inline ttg_source ttg_about_hop(const char *rule, const ttg_smt_hop *hop) {
    return (ttg_source){rule, hop->message, hop->link, -1};
}

/* Only switches forward, and a tree never turns back. */
static inline bool ttg_may_continue(const ttg_formula *formula, const ttg_smt_hop *parent,
                                    const ttg_smt_hop *child) {
    return parent->to == child->from && formula->problem->nodes[parent->to].is_switch &&
           parent->from != child->to;
}

static inline int64_t ttg_period_of(const ttg_formula *formula, int message) {
    return formula->question.instance->streams[message].period;
}

#endif
