#include "import/tables/header.h"

#include <stdio.h>
#include <string.h>

#include "import/phrase.h"

#define MOST_AFFIXES 3
#define MOST_HEADER_BYTES 200

/* A column's rank: the user's word beats a precise name, that a vague one, and then a bare name one
 * with a suffix. */
enum { RANK_BARE = 1, RANK_PRECISE = 2, RANK_CHOSEN = 4 };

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

const ttg_unit *ttg_unit_in_title(const char *title) {
    const ttg_unit *unit = unit_in_remark(title + strcspn(title, "(["));
    for (; !unit && *(title = ttg_skip_punctuation(title)); title = ttg_word_end(title))
        if (strlen(title) > 1) /* "Side B" is not in bytes */
            unit = ttg_find_unit(title, strlen(title));
    return unit;
}

static const ttg_unit *usual_unit(const ttg_term *term) {
    return ttg_find_unit(term->unit, strlen(term->unit));
}

/* A remark may turn the name into something else: "Latency (min)", "Size (without FCS)". */
static bool read_remark(const char *remark, const ttg_term *term, ttg_table_column *column) {
    if (term->dimension != TTG_TEXT &&
        ttg_has_phrase(remark, "min|minimum|typ|typical|avg|average|mean|measured|actual"))
        return false;
    bool is_udp = term->dimension == TTG_SIZE && ttg_has_phrase(remark, "udp");
    if (term->dimension == TTG_SIZE &&
        ttg_has_phrase(remark, "incl|including|with|excl|excluding|without") &&
        (is_udp || term->field != TTG_FIELD_PAYLOAD))
        return false;
    if (is_udp && (term->field == TTG_FIELD_PAYLOAD || term->field == TTG_FIELD_SIZE))
        column->field = TTG_FIELD_UDP, column->meaning = "the UDP payload's size";
    if ((column->unit = unit_in_remark(remark)))
        return ttg_unit_measures(column->unit, term->dimension);
    column->rank &= ~RANK_BARE;
    if (ttg_is_one_of(remark, "max|maximum|udp|udp payload"))
        column->unit = usual_unit(term);
    else
        column->remark = remark;
    return true;
}

/* Reads what follows the name: nothing, a unit, a receiver's number or a remark in brackets. */
static bool read_tail(const char *name, const char *tail, const ttg_term *term,
                      ttg_table_column *column) {
    tail = ttg_skip_spaces(tail + strspn(tail, "._ "));
    const char *number = tail + strspn(tail, "#- ");
    if (ttg_is_digit(*number) &&
        (term->field == TTG_FIELD_TO || term->field == TTG_FIELD_LATENCY)) {
        column->several = true;
        column->rank &= ~RANK_BARE;
        tail = ttg_skip_spaces(ttg_word_end(number));
    }
    if (*tail == '(' || *tail == '[')
        return read_remark(tail, term, column);
    if (!ttg_has_word(tail)) {
        const ttg_unit *itself = ttg_find_unit(name, strlen(name)); /* a column called "Mbps" */
        column->unit = itself && ttg_unit_measures(itself, term->dimension) ? itself : NULL;
        column->unit = column->unit ? column->unit : usual_unit(term);
        return true;
    }
    column->unit = ttg_find_unit(tail, strlen(tail));
    return column->unit && ttg_unit_measures(column->unit, term->dimension);
}

static bool match_term(const char *text, const char *below, const ttg_term *term, bool precise,
                       ttg_table_column *column) {
    const char *tail = ttg_skip_words(text, precise ? term->names : term->vague_names);
    if (!tail)
        return false;
    *column = (ttg_table_column){term->field, term->meaning, term->dimension,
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

static ttg_table_column match_column(const char *title, const char *below,
                                     const ttg_vocabulary *words) {
    ttg_table_column best = {.field = TTG_FIELDS, .rank = -1}, column;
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
    if (best.remark) /* it pointed into the narrowed copy */
        best.remark = title + strcspn(title, "([");
    return best;
}

bool ttg_is_known_title(ttg_table_kind kind, const char *title) {
    return match_column(title, "", ttg_vocabulary_of(kind)).field != TTG_FIELDS;
}

/* --column names a column by its title, or by its table and letters. A role is any known title. */
static ttg_table_column choose_column(const ttg_builder *builder, int c, const char *title,
                                      const char *below, const ttg_vocabulary *words) {
    char position[2 * sizeof(ttg_label)];
    snprintf(position, sizeof position, "%s %s", words->word, ttg_column_letters(c).text);
    const ttg_override *override = ttg_builder_override(builder, position, true);
    if (!override && *title)
        override = ttg_builder_override(builder, title, true);
    if (override && ttg_is_one_of(override->role, "ignore"))
        return (ttg_table_column){.field = TTG_FIELDS, .override = override};
    ttg_table_column column = match_column(override ? override->role : "", "", words);
    if (!override || column.field == TTG_FIELDS)
        return match_column(title, below, words);
    const ttg_unit *unit = ttg_unit_in_title(title);
    if (unit && !ttg_unit_in_title(override->role) && ttg_unit_measures(unit, column.dimension))
        column.unit = unit;
    column.override = override;
    column.rank = RANK_CHOSEN | RANK_PRECISE;
    column.several = column.field == TTG_FIELD_TO || column.field == TTG_FIELD_LATENCY;
    return column;
}

/* Gives the column its field, unless an earlier one has a better claim. */
static void claim_field(ttg_header *header, const ttg_row *row, int c) {
    ttg_table_column *column = &header->columns[c];
    int *holder = &header->column_of[column->field];
    if (*holder < 0) {
        *holder = c;
        header->known++;
        return;
    }
    ttg_table_column *held = &header->columns[*holder];
    if (column->field == TTG_FIELD_PORT ||
        (header->kind == TTG_TABLE_MESSAGES &&
         (column->several || held->several ||
          (column->field == TTG_FIELD_TO && strcmp(row->cells[c], row->cells[*holder]) == 0))))
        return;
    if (column->rank == held->rank && column->field != TTG_FIELD_NAME)
        header->rival = c;
    else if (column->rank > held->rank)
        held->field = TTG_FIELDS, *holder = c;
    else
        column->field = TTG_FIELDS;
}

static bool has_stated_size(const ttg_header *header) {
    return ttg_header_has(header, TTG_FIELD_PAYLOAD) || ttg_header_has(header, TTG_FIELD_FRAME) ||
           ttg_header_has(header, TTG_FIELD_WIRE) || ttg_header_has(header, TTG_FIELD_UDP);
}

const char *ttg_header_missing(const ttg_header *header) {
    const ttg_vocabulary *words = ttg_vocabulary_of(header->kind);
    for (const ttg_term *term = words->terms; term < words->terms + words->term_count; term++) {
        bool replaced =
            (term->field == TTG_FIELD_PERIOD && ttg_header_has(header, TTG_FIELD_BAG)) ||
            ((term->field == TTG_FIELD_FROM || term->field == TTG_FIELD_TO) &&
             ttg_header_has(header, TTG_FIELD_NODE_MARK));
        if (term->required && !ttg_header_has(header, term->field) && !replaced)
            return term->meaning;
    }
    bool sized = has_stated_size(header) || ttg_header_has(header, TTG_FIELD_SIZE);
    return header->kind == TTG_TABLE_MESSAGES && !sized ? "the size, such as \"Payload (bytes)\""
                                                        : NULL;
}

static void read_as(const ttg_builder *builder, ttg_table_kind kind, const ttg_row *row,
                    const ttg_row *below, ttg_header *header) {
    header->kind = kind;
    header->width = (int)ttg_min(row->width, TTG_MAX_COLUMNS);
    header->known = 0;
    header->rival = -1;
    for (int field = 0; field < TTG_FIELDS; field++)
        header->column_of[field] = -1;
    for (int c = 0; c < header->width; c++) {
        header->columns[c] = choose_column(
            builder, c, row->cells[c], below ? ttg_cell(below, c) : "", ttg_vocabulary_of(kind));
        if (header->columns[c].field != TTG_FIELDS)
            claim_field(header, row, c);
    }
}

static bool is_precise(const ttg_header *header, ttg_table_field field) {
    return ttg_header_has(header, field) &&
           header->columns[header->column_of[field]].rank >= RANK_PRECISE;
}

/* A messages table may have the same header, but not a numbered source and a list in brackets. */
static bool is_tsnkit_task(const ttg_header *header, const ttg_row *below) {
    if (ttg_header_missing(header) || !below)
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
        return ttg_header_missing(header) ? -1 : CERTAIN;
    case TTG_TABLE_TSNKIT_TASKS:
        return is_tsnkit_task(header, below) ? CERTAIN : -1;
    case TTG_TABLE_MESSAGES:
        if (is_precise(header, TTG_FIELD_PERIOD) || is_precise(header, TTG_FIELD_BAG) ||
            (sized && !ttg_header_missing(header)))
            return NEARLY_CERTAIN;
        return sized || !ttg_header_missing(header) ? LIKELY : NONE;
    case TTG_TABLE_LINKS:
        return ttg_header_missing(header)                ? NONE
               : ttg_header_has(header, TTG_FIELD_SPEED) ? VERY_LIKELY
                                                         : POSSIBLE;
    default:
        return ttg_header_missing(header) ? NONE : POSSIBLE;
    }
}

void ttg_header_read(const ttg_builder *builder, const ttg_row *row, const ttg_row *below,
                     ttg_header *header) {
    ttg_table_kind best = TTG_TABLE_NODES;
    int best_score = -1;
    for (ttg_table_kind kind = 0; kind < TTG_TABLE_KINDS; kind++) {
        read_as(builder, kind, row, below, header);
        int score = likelihood(header, below) * (TTG_FIELDS + 1) + header->known;
        if (score >= best_score)
            best = kind, best_score = score;
    }
    read_as(builder, best, row, below, header);
}
