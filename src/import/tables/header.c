#include "import/tables/header.h"

#include <string.h>

#include "import/phrase.h"
#include "import/tables/vocabulary.h"

#define MOST_AFFIXES 3
#define MOST_HEADER_BYTES 200

/* A column's rank: a precise name beats a vague one, and then a bare name one with a suffix. */
enum { RANK_BARE = 1, RANK_PRECISE = 2 };

const char *ttg_table_name(ttg_table_kind kind) {
    return ttg_vocabulary_of(kind)->name;
}

/* The unit in a remark such as "(nominal) [ms]" or "(ms, at most)". */
static const ttg_unit *unit_in_remark(const char *remark) {
    for (size_t length; *remark; remark += length + (remark[length] != '\0')) {
        length = strcspn(remark, "()[],;");
        const ttg_unit *unit = ttg_find_unit(remark, length);
        if (unit)
            return unit;
    }
    return NULL;
}

/* Reads what follows the name: nothing, a unit, a destination's number or a remark in brackets. */
static bool read_tail(const char *name, const char *tail, const ttg_term *term,
                      ttg_column *column) {
    tail = ttg_skip_spaces(tail + strspn(tail, "._ "));
    bool remark = *tail == '(' || *tail == '[';
    if (!remark && !ttg_has_word(tail)) {
        const ttg_unit *itself = ttg_find_unit(name, strlen(name)); /* a column called "Mbps" */
        column->unit = itself ? itself : ttg_find_unit(term->unit, strlen(term->unit));
        return true;
    }
    column->unit = remark ? unit_in_remark(tail) : ttg_find_unit(tail, strlen(tail));
    if (column->unit)
        return ttg_unit_measures(column->unit, term->dimension);
    column->rank &= ~RANK_BARE;
    column->numbered = term->field == TTG_FIELD_TO && !tail[strspn(tail, "#-0123456789")];
    return remark || column->numbered;
}

static bool match_term(const char *text, const char *below, const ttg_term *term, bool precise,
                       ttg_column *column) {
    const char *tail = ttg_skip_words(text, precise ? term->names : term->vague_names);
    if (!tail)
        return false;
    *column = (ttg_column){term->field, term->meaning, term->dimension,
                           .rank = (precise ? RANK_PRECISE : 0) | RANK_BARE};
    for (int i = 0; i < MOST_AFFIXES && ttg_skip_words(tail, term->suffixes); i++) {
        tail = ttg_skip_words(tail, term->suffixes);
        column->rank &= ~RANK_BARE;
    }
    /* A "Rate" of 100 Mbit/s is no period, and a "Length" of 3 m no size. */
    const ttg_unit *found = precise || term->dimension == TTG_TEXT ? NULL : ttg_unit_in(below);
    return read_tail(text, tail, term, column) &&
           (!found || ttg_unit_measures(found, term->dimension));
}

/* East Asian keyboards type full-width forms, U+FF01 to U+FF5E, for ASCII's signs and letters. */
static void narrow(const char *text, char *narrowed) {
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        int wide = at[0] == 0xef && at[1] && at[2] ? (at[1] - 0xbc) * 64 + at[2] - 0x80 : 0;
        bool is_wide = wide >= 0x01 && wide <= 0x5e;
        *narrowed++ = (char)(is_wide ? ' ' + wide : *at);
        at += is_wide ? 2 : 0;
    }
    *narrowed = '\0';
}

static ttg_column match_column(const char *title, const char *below, const ttg_vocabulary *words) {
    ttg_column best = {.field = TTG_FIELDS, .rank = -1}, column;
    if (*title == '#' || strlen(title) > MOST_HEADER_BYTES)
        return best;
    char narrowed[MOST_HEADER_BYTES + 1];
    narrow(title, narrowed);
    const char *text = narrowed;
    for (int i = 0; i <= MOST_AFFIXES && text; i++, text = ttg_skip_words(text, words->prefixes))
        for (const ttg_term *term = words->terms; term < words->terms + words->term_count; term++)
            if ((match_term(text, below, term, true, &column) ||
                 match_term(text, below, term, false, &column)) &&
                (column.rank & RANK_PRECISE) > (best.rank < 0 ? -1 : best.rank & RANK_PRECISE))
                best = column;
    return best;
}

/* Gives the column its field, unless an earlier one has a better claim. */
static void claim_field(ttg_header *header, int c) {
    ttg_column *column = &header->columns[c];
    int *holder = &header->column_of[column->field];
    if (*holder < 0) {
        *holder = c;
        header->known++;
        return;
    }
    ttg_column *held = &header->columns[*holder];
    if (column->numbered && header->kind == TTG_TABLE_MESSAGES)
        return;
    if (column->rank == held->rank && column->field != TTG_FIELD_NAME)
        header->rival = c;
    else if (column->rank > held->rank)
        held->field = TTG_FIELDS, *holder = c;
    else
        column->field = TTG_FIELDS;
}

static bool has(const ttg_header *header, ttg_table_field field) {
    return header->column_of[field] >= 0;
}

static bool has_stated_size(const ttg_header *header) {
    return has(header, TTG_FIELD_PAYLOAD) || has(header, TTG_FIELD_FRAME) ||
           has(header, TTG_FIELD_WIRE);
}

static void read_as(ttg_table_kind kind, const ttg_row *row, const ttg_row *below,
                    ttg_header *header) {
    const ttg_vocabulary *words = ttg_vocabulary_of(kind);
    header->kind = kind;
    header->width = (int)ttg_min(row->width, TTG_MAX_COLUMNS);
    header->known = 0;
    header->rival = -1;
    for (int field = 0; field < TTG_FIELDS; field++)
        header->column_of[field] = -1;
    for (int c = 0; c < header->width; c++) {
        header->columns[c] = match_column(row->cells[c], below ? ttg_cell(below, c) : "", words);
        if (header->columns[c].field != TTG_FIELDS)
            claim_field(header, c);
    }
    bool sized = has_stated_size(header) || has(header, TTG_FIELD_SIZE);
    header->missing =
        kind == TTG_TABLE_MESSAGES && !sized ? "the size, such as \"Payload (bytes)\"" : NULL;
    for (int t = words->term_count - 1; t >= 0; t--)
        if (words->terms[t].required && !has(header, words->terms[t].field))
            header->missing = words->terms[t].meaning;
}

static bool is_precise(const ttg_header *header, ttg_table_field field) {
    return has(header, field) && header->columns[header->column_of[field]].rank >= RANK_PRECISE;
}

/* A messages table may have the same header, but not a numbered source and a list in brackets. */
static bool is_tsnkit_task(const ttg_header *header, const ttg_row *below) {
    if (header->missing || !below)
        return false;
    const char *source = ttg_cell(below, header->column_of[TTG_FIELD_FROM]);
    return *ttg_cell(below, header->column_of[TTG_FIELD_TO]) == '[' &&
           !source[strspn(source, ".0123456789")];
}

/* Links and messages both have a source and a destination, so other columns must decide. */
static int likelihood(const ttg_header *header, const ttg_row *below) {
    enum { NONE, POSSIBLE, LIKELY, VERY_LIKELY, NEARLY_CERTAIN, CERTAIN };
    bool sized = is_precise(header, TTG_FIELD_SIZE) || has_stated_size(header);
    switch (header->kind) {
    case TTG_TABLE_TSNKIT_TOPOLOGY:
        return header->missing ? -1 : CERTAIN;
    case TTG_TABLE_TSNKIT_TASKS:
        return is_tsnkit_task(header, below) ? CERTAIN : -1;
    case TTG_TABLE_MESSAGES:
        if (is_precise(header, TTG_FIELD_PERIOD) || (sized && !header->missing))
            return NEARLY_CERTAIN;
        return sized || !header->missing ? LIKELY : NONE;
    case TTG_TABLE_LINKS:
        return header->missing ? NONE : has(header, TTG_FIELD_SPEED) ? VERY_LIKELY : POSSIBLE;
    default:
        return header->missing ? NONE : POSSIBLE;
    }
}

void ttg_header_read(const ttg_row *row, const ttg_row *below, ttg_header *header) {
    ttg_table_kind best = TTG_TABLE_NODES;
    int best_score = -1;
    for (ttg_table_kind kind = 0; kind < TTG_TABLE_KINDS; kind++) {
        read_as(kind, row, below, header);
        int score = likelihood(header, below) * (TTG_FIELDS + 1) + header->known;
        if (score >= best_score)
            best = kind, best_score = score;
    }
    read_as(best, row, below, header);
}
