#include "encodings/smt/terms.h"

Z3_ast ttg_not(const ttg_formula *formula, Z3_ast term) {
    if (term == formula->yes || term == formula->no)
        return term == formula->yes ? formula->no : formula->yes;
    return Z3_mk_not(formula->z3, term);
}

Z3_ast ttg_and(const ttg_formula *formula, Z3_ast a, Z3_ast b) {
    if (a == formula->no || b == formula->yes)
        return a;
    if (b == formula->no || a == formula->yes)
        return b;
    return Z3_mk_and(formula->z3, 2, (Z3_ast[]){a, b});
}

Z3_ast ttg_or(const ttg_formula *formula, Z3_ast a, Z3_ast b) {
    if (a == formula->yes || b == formula->no)
        return a;
    if (b == formula->yes || a == formula->no)
        return b;
    return Z3_mk_or(formula->z3, 2, (Z3_ast[]){a, b});
}

Z3_ast ttg_implies(const ttg_formula *formula, Z3_ast condition, Z3_ast consequence) {
    return ttg_or(formula, ttg_not(formula, condition), consequence);
}

unsigned ttg_width_for(int64_t most) {
    unsigned width = 1;
    while (most >> width > 0)
        width++;
    return width;
}

static int64_t largest_value(const ttg_formula *formula, Z3_ast vector) {
    return (INT64_C(1) << Z3_get_bv_sort_size(formula->z3, Z3_get_sort(formula->z3, vector))) - 1;
}

static Z3_ast numeral_like(const ttg_formula *formula, Z3_ast vector, int64_t value) {
    return Z3_mk_int64(formula->z3, value, Z3_get_sort(formula->z3, vector));
}

Z3_ast ttg_at_least(const ttg_formula *formula, Z3_ast vector, int64_t value) {
    if (value <= 0 || value > largest_value(formula, vector))
        return value <= 0 ? formula->yes : formula->no;
    return Z3_mk_bvuge(formula->z3, vector, numeral_like(formula, vector, value));
}

Z3_ast ttg_at_most(const ttg_formula *formula, Z3_ast vector, int64_t value) {
    if (value < 0 || value >= largest_value(formula, vector))
        return value < 0 ? formula->no : formula->yes;
    return Z3_mk_bvule(formula->z3, vector, numeral_like(formula, vector, value));
}

Z3_ast ttg_equals(const ttg_formula *formula, Z3_ast vector, int64_t value) {
    int64_t constant;
    if (value < 0 || value > largest_value(formula, vector))
        return formula->no;
    if (Z3_is_numeral_ast(formula->z3, vector) &&
        Z3_get_numeral_int64(formula->z3, vector, &constant))
        return constant == value ? formula->yes : formula->no;
    return Z3_mk_eq(formula->z3, vector, numeral_like(formula, vector, value));
}

static Z3_ast plus(const ttg_formula *formula, Z3_ast offset, int64_t steps) {
    return steps > 0 ? Z3_mk_bvadd(formula->z3, offset, numeral_like(formula, offset, steps))
                     : offset;
}

static Z3_ast bits_of(const ttg_formula *formula, Z3_ast vector, unsigned low, unsigned count) {
    return Z3_mk_extract(formula->z3, low + count - 1, low, vector);
}

static void state_never(ttg_formula *formula, Z3_ast a, Z3_ast b, Z3_ast c) {
    Z3_context z3 = formula->z3;
    Z3_ast all = Z3_mk_bvand(z3, a, Z3_mk_bvand(z3, b, c));
    ttg_state(formula, ttg_about_message("witness", -1), ttg_equals(formula, all, 0));
}

/* Bit k of the witness may be set only if a ≤ b in their lowest k bits. That blasts to three
 * clauses a bit; a comparison that must also be right when false takes four times as many. */
static Z3_ast witness_at_most(ttg_formula *formula, Z3_ast a, Z3_ast b, unsigned width) {
    Z3_context z3 = formula->z3;
    Z3_ast witness = Z3_mk_fresh_const(z3, "witness", Z3_mk_bv_sort(z3, width + 1));
    Z3_ast claimed = bits_of(formula, witness, 1, width);
    Z3_ast unsupported = Z3_mk_bvnot(z3, bits_of(formula, witness, 0, width));
    Z3_ast a_high = bits_of(formula, a, 0, width);
    Z3_ast b_low = Z3_mk_bvnot(z3, bits_of(formula, b, 0, width));
    state_never(formula, claimed, a_high, b_low);
    state_never(formula, claimed, a_high, unsupported);
    state_never(formula, claimed, b_low, unsupported);
    return ttg_equals(formula, bits_of(formula, witness, width, 1), 1);
}

/* Neither side exceeds `most`. */
static Z3_ast compare(ttg_formula *formula, Z3_ast a, Z3_ast b, int64_t most) {
    Z3_context z3 = formula->z3;
    Z3_ast plain = Z3_mk_bvule(z3, a, b);
    if (!formula->witnesses)
        return plain;
    if (!Z3_ast_map_contains(z3, formula->witnesses, plain))
        Z3_ast_map_insert(z3, formula->witnesses, plain,
                          witness_at_most(formula, a, b, ttg_width_for(most)));
    return Z3_ast_map_find(z3, formula->witnesses, plain);
}

Z3_ast ttg_apart(ttg_formula *formula, const ttg_smt_hop *first, ttg_time distance,
                 const ttg_smt_hop *second) {
    int64_t steps = ttg_ceil_div(distance, formula->grid.unit);
    if (first->latest + steps <= second->earliest)
        return formula->yes;
    if (first->earliest + steps > second->latest)
        return formula->no;
    /* Now |steps| and both offsets are at most the last step, so neither side can wrap. */
    int64_t most = ttg_max(first->latest + ttg_max(steps, 0), second->latest + ttg_max(-steps, 0));
    return compare(formula, plus(formula, first->offset, steps),
                   plus(formula, second->offset, -steps), most);
}

Z3_ast ttg_precedes(ttg_formula *formula, const ttg_smt_hop *first, const ttg_smt_hop *second) {
    return ttg_apart(formula, first, first->length * formula->grid.unit, second);
}

Z3_ast ttg_residue(const ttg_formula *formula, int message, int64_t modulus) {
    Z3_context z3 = formula->z3;
    Z3_ast cycle = formula->cycles[message];
    unsigned width = ttg_width_for(modulus - 1);
    if (modulus == 1)
        return Z3_mk_int(z3, 0, Z3_mk_bv_sort(z3, width));
    if (modulus == ttg_period_of(formula, message))
        return cycle;
    Z3_ast rest = Z3_mk_bvurem(z3, cycle, numeral_like(formula, cycle, modulus));
    return Z3_mk_extract(z3, width - 1, 0, rest);
}

Z3_ast ttg_meet(const ttg_formula *formula, int message, int other) {
    int64_t modulus = ttg_gcd(ttg_period_of(formula, message), ttg_period_of(formula, other));
    if (modulus == 1)
        return formula->yes;
    return Z3_mk_eq(formula->z3, ttg_residue(formula, message, modulus),
                    ttg_residue(formula, other, modulus));
}
