#include "encodings/smt/script.h"

#include <inttypes.h>
#include <stdio.h>

#include "encodings/smt/constraints.h"
#include "encodings/smt/disjunctions.h"
#include "encodings/smt/narrowing/domains.h"
#include "encodings/smt/tuning.h"
#include "encodings/smt/worker.h"

/* A name may hold anything. Only printable ASCII passes, so none can end a comment's line. */
static void print_name(FILE *out, const char *name) {
    fputc('"', out);
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        if (*c >= ' ' && *c <= '~' && *c != '"' && *c != '\\')
            fputc(*c, out);
        else
            fprintf(out, "\\x%02x", *c);
    }
    fputc('"', out);
}

static void print_preface(FILE *out, const ttg_formula *formula) {
    fprintf(out,
            "; ttgap " TTG_VERSION ": is there a valid schedule in the scope %s\n"
            "; with a makespan of at most %" PRId64 " ns? \"unsat\" says that there is none.\n"
            ";\n"
            "; cycle.mM     the integration cycle (%" PRId64 " ns) of message M's first frame\n"
            "; used.mM.lL   whether its route takes link L; not declared where every route does\n"
            "; offset.mM.lL its offset there is %" PRId64 " + %" PRId64 " * this value, in ns\n"
            "; below_lK.mM.lL  that hop descends from the hop on link K, out of the source\n"
            ";\n"
            "; Moving every frame as early as its order allows puts it on that grid, which keeps\n"
            "; the sync window and the tick. The vectors are wide enough that no sum wraps.\n"
            "; Each assertion is named after its rule, messages and link. Besides the rules:\n"
            "; window   where and when a frame can be, by its shortest paths on its plane\n"
            "; horizon  the makespan in question\n"
            "; scope    a route or cycle that the scope keeps\n"
            "; An assertion that the windows make true is left out.\n;\n",
            ttg_scope_name(formula->question.scope), formula->question.horizon,
            formula->question.instance->integration_cycle, formula->grid.origin,
            formula->grid.unit);
}

static void print_legend(FILE *out, const ttg_problem *problem) {
    for (int message = 0; message < problem->message_count; message++) {
        fprintf(out, "; m%d is ", message);
        print_name(out, problem->messages[message].name);
        if (problem->messages[message].copies > 1)
            fprintf(out, ", copy %d, in the cycle of m%d", problem->messages[message].copy,
                    problem->messages[message].siblings[0]);
        fputc('\n', out);
    }
    for (int link = 0; link < problem->link_count; link++) {
        fprintf(out, "; l%d is ", link);
        print_name(out, problem->nodes[problem->links[link].from].name);
        fputs(" to ", out);
        print_name(out, problem->nodes[problem->links[link].to].name);
        fputc('\n', out);
    }
}

static void print_script(FILE *out, const ttg_formula *formula) {
    Z3_context z3 = formula->z3;
    Z3_set_ast_print_mode(z3, Z3_PRINT_SMTLIB2_COMPLIANT);
    print_preface(out, formula);
    print_legend(out, formula->problem);
    fputs("(set-info :smt-lib-version 2.6)\n(set-logic QF_BV)\n", out);
    for (int i = 0; i < formula->unknowns.count; i++) {
        Z3_ast unknown = formula->unknowns.items[i];
        fprintf(out, "(declare-const %s ", Z3_ast_to_string(z3, unknown));
        fprintf(out, "%s)\n", Z3_sort_to_string(z3, Z3_get_sort(z3, unknown)));
    }
    for (int i = 0; i < formula->statements.count; i++) {
        const ttg_statement *statement = &formula->statements.items[i];
        fprintf(out, "(assert (! %s\n  :named %s.%d))\n", Z3_ast_to_string(z3, statement->term),
                ttg_symbol_of(formula->problem, statement->source.rule, statement->source).text, i);
    }
    fputs("(check-sat)\n(exit)\n", out);
}

/* NULL where it is too large. */
static ttg_formula *encode(const ttg_question *question) {
    ttg_windows *windows;
    ttg_status status =
        ttg_windows_create(question->instance, question->scope, question->basis, question->horizon,
                           &(ttg_budget){.work = INT64_MAX}, &windows);
    ttg_worker_require(status != TTG_FAILURE);
    if (status != TTG_OK || (windows->stranded < 0 &&
                             ttg_count_rivals(ttg_domains_create(question->instance, windows)) >
                                 SMT_SCRIPT_MOST_RIVALS))
        return NULL;
    ttg_formula *formula = ttg_formula_create(question, windows);
    /* No message's rules show these two: a pin that the instance could not keep, and that no
     * makespan is negative. */
    if (question->instance->broken_pin)
        ttg_state(formula, ttg_about_message("compatibility", -1), formula->no);
    if (question->horizon < 0)
        ttg_state(formula, ttg_about_message("horizon", -1), formula->no);
    for (int message = 0; message < formula->problem->message_count && windows->stranded < 0;
         message++)
        ttg_state_message(formula, message);
    for (int link = 0; link < formula->problem->link_count; link++)
        ttg_state_disjunctions(formula, link);
    return formula;
}

char *ttg_script_of(const ttg_question *question, size_t *size) {
    char *script = NULL;
    ttg_formula *formula = encode(question);
    if (formula) {
        FILE *out = open_memstream(&script, size);
        ttg_worker_require(out);
        print_script(out, formula);
        ttg_worker_require(!ferror(out) && fclose(out) == 0);
    }
    return script;
}
