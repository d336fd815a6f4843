/* Goes through the rows of tables, and gives the row readers their cells. */
#include "import/tables/table.h"

#include <stdlib.h>
#include <string.h>

#include "import/phrase.h"

const char *ttg_table_cell(ttg_table *table, int column) {
    ttg_builder *builder = table->builder;
    builder->place.item = column >= 0 ? table->labels[column] : NULL;
    builder->place.letters = column >= 0 ? table->letters[column] : NULL;
    const char *cell = column >= 0 ? table->cells[column] : "";
    if (cell == ttg_uncomputed)
        ttg_reject(builder, "the formula has no saved value, or an error; open the workbook in a "
                            "spreadsheet program, recalculate it and save it");
    return cell;
}

const char *ttg_table_text(ttg_table *table, ttg_table_field field) {
    return ttg_table_cell(table, table->header.column_of[field]);
}

const char *ttg_table_required(ttg_table *table, ttg_table_field field) {
    const char *cell = ttg_table_text(table, field);
    if (!*cell)
        ttg_reject(table->builder, "the cell is empty; fill it in, or remove the row");
    return cell;
}

/* Skips a sign that only repeats what the column means: a limit is "at most", a BAG "at least". */
static const char *skip_sign(ttg_table_field field, const char *text) {
    static const char *const at_most[] = {"\u2264", "\u2a7d", "<=", "=<", "<"};
    static const char *const at_least[] = {"\u2265", "\u2a7e", ">=", "=>", ">"};
    bool is_least = field == TTG_FIELD_RELEASE || field == TTG_FIELD_BAG;
    if (ttg_is_digit(*text) || field == TTG_FIELD_SPEED)
        return text;
    for (int i = 0; i < TTG_COUNT(at_most); i++) {
        const char *sign = is_least ? at_least[i] : at_most[i];
        if (strncmp(text, sign, strlen(sign)) == 0)
            return text + strlen(sign);
    }
    const char *rest = ttg_skip_words(text, is_least ? "min|at least" : "max|at most|up to");
    return rest ? rest + (*rest == '.' && rest[1] == ' ') : text;
}

/* Of "64-200" or "64..200", the larger size. */
static const char *skip_range(const char *text) {
    const char *dash = ttg_skip_spaces(text + strspn(text, "0123456789"));
    const char *rest = *dash == '-'                  ? dash + 1
                       : !strncmp(dash, "..", 2)     ? dash + strspn(dash, ".")
                       : !strncmp(dash, "\u2013", 3) ? dash + 3
                                                     : text;
    return dash > text && strtoll(rest, NULL, 10) > strtoll(text, NULL, 10) ? rest : text;
}

/* One error stands for the whole column. */
static void refuse_bare_number(ttg_table *table, int c, const char *text) {
    ttg_builder *builder = table->builder;
    const ttg_table_column *column = &table->header.columns[c];
    const char *role = "";
    const ttg_vocabulary *words = ttg_vocabulary_of(table->header.kind);
    for (int t = 0; t < words->term_count; t++)
        role = words->terms[t].field == column->field ? words->terms[t].names : role;
    if (table->lacks_unit[c] && ttg_builder_ok(builder))
        builder->status = TTG_BAD_INPUT;
    table->lacks_unit[c] |= ttg_builder_ok(builder);
    ttg_reject(builder, "%s; state one in the header, or pass --column '%s=%.*s (UNIT)' with %s",
               column->remark
                   ? ttg_builder_text(builder, "the header's unit %s is unknown", column->remark)
                   : ttg_builder_text(builder, "\"%s\" has no unit", text),
               ttg_column_subject(table, c), (int)strcspn(role, "|"), role,
               column->dimension == TTG_SIZE
                   ? "bytes, bits, 16-bit words, 32-bit words, 1000 bytes or KiB"
               : column->dimension == TTG_SPEED ? "Mbit/s or Gbit/s"
                                                : "ns, us, ms or s");
}

int64_t ttg_table_figure(ttg_table *table, int c, const char *text) {
    if (ttg_is_blank(text))
        return TTG_ABSENT;
    const ttg_table_column *column = &table->header.columns[c];
    text = skip_sign(column->field, text);
    if (column->dimension == TTG_SIZE)
        text = skip_range(text);
    if (!column->unit && !text[strspn(text, "0123456789.,' ")] && strpbrk(text, "123456789"))
        refuse_bare_number(table, c, text);
    return ttg_read_quantity(table->builder, text, column->dimension, column->unit,
                             table->notation);
}

int64_t ttg_table_quantity(ttg_table *table, ttg_table_field field) {
    return ttg_table_figure(table, table->header.column_of[field], ttg_table_text(table, field));
}

static bool is_among(const ttg_table *table, int c, ttg_table_field first, ttg_table_field last) {
    return table->header.columns[c].field >= first && table->header.columns[c].field <= last;
}

bool ttg_table_lacks(const ttg_table *table, ttg_table_field first, ttg_table_field last) {
    for (int c = 0; c < table->header.width; c++)
        if (is_among(table, c, first, last) && *table->cells[c])
            return false;
    return true;
}

static void take_above(ttg_table *table, int c) {
    table->cells[c] = table->above[c];
    ttg_builder_charge(table->builder, (int64_t)strlen(table->above[c]));
}

void ttg_table_inherit(ttg_table *table, ttg_table_field first, ttg_table_field last) {
    if (!ttg_table_lacks(table, first, last))
        return;
    for (int c = 0; c < table->header.width; c++)
        if (is_among(table, c, first, last) && *table->above[c]) {
            take_above(table, c);
            ttg_note(table->builder, "an empty cell under \"%s\" is taken as the one above",
                     ttg_column_subject(table, c));
        }
}

int ttg_table_find_node(ttg_builder *builder, const char *name) {
    int node = ttg_builder_find_spelling(builder, name);
    if (node >= 0 && strcmp(name, ttg_builder_name(builder, node)) != 0)
        ttg_note(builder, "\"%s\" is taken to be the node \"%s\"", name,
                 ttg_builder_name(builder, node));
    return node;
}

static bool is_ditto(const char *cell) {
    static const char *const marks[] = {"\"", "''", "\u3003", "\u201d", "-\"-"};
    for (int i = 0; i < TTG_COUNT(marks); i++)
        if (strcmp(cell, marks[i]) == 0)
            return true;
    return !ttg_is_digit(*cell) && ttg_is_one_of(cell, "ditto|idem|as above|same as above");
}

static void start_row(ttg_table *table, const ttg_row *row) {
    table->row = row;
    table->builder->place = (ttg_place){table->body.file, "row", .number = row->number};
    for (int c = 0; c < table->header.width; c++) {
        const char *cell = ttg_cell(row, c);
        ttg_table_field field = table->header.columns[c].field;
        table->above[c] = table->cells[c] ? table->cells[c] : "";
        table->cells[c] = cell;
        if (cell == ttg_merged_up || (field != TTG_FIELDS && is_ditto(cell) && *table->above[c]))
            take_above(table, c);
        else if (cell == ttg_merged_left && field != TTG_FIELDS && field != TTG_FIELD_TO && c > 0)
            table->cells[c] = table->cells[c - 1];
    }
}

/* A delimiter inside a cell that is not quoted shifts the cells after it. Where those are empty,
 * the only sign is that the row is longer than the header while others are not. */
static void check_width(ttg_table *table, bool others_fit) {
    const ttg_row *row = table->row;
    bool spills = others_fit && row->width > table->titles->width;
    for (int c = table->header.width; c < row->width; c++)
        spills |= *row->cells[c] != '\0';
    if (spills)
        ttg_reject(table->builder,
                   "the row has %d cells but the header %d; put a cell that contains "
                   "'%c' in quotation marks, or give the extra column a header",
                   row->width, table->header.width, table->delimiter);
}

/* "Status: deleted", or "Enabled: no". */
static bool is_left_out(ttg_table *table) {
    int c = table->header.column_of[TTG_FIELD_STATUS];
    if (c >= 0 && !*table->cells[c] && table->header.kind == TTG_TABLE_MESSAGES &&
        ttg_table_lacks(table, TTG_FIELD_NAME, TTG_FIELD_FROM))
        take_above(table, c); /* a further receiver of the message above */
    const char *status = c >= 0 ? table->cells[c] : "";
    bool out = ttg_is_withdrawn(status) ||
               (ttg_is_no(status) && !ttg_has_phrase(ttg_cell(table->titles, c), "status"));
    if (out)
        ttg_note_here(table->builder, "left out, as its status is \"%s\"", status);
    return out;
}

static void read_row(ttg_table *table, bool others_fit) {
    static void (*const readers[])(ttg_table *) = {[TTG_TABLE_NODES] = ttg_read_node_row,
                                                   [TTG_TABLE_LINKS] = ttg_read_link_row,
                                                   [TTG_TABLE_TSNKIT_TOPOLOGY] =
                                                       ttg_read_tsnkit_link_row,
                                                   [TTG_TABLE_MESSAGES] = ttg_read_message_row,
                                                   [TTG_TABLE_TSNKIT_TASKS] = ttg_read_message_row};
    ttg_builder *builder = table->builder;
    if (ttg_is_remark(table) || is_left_out(table)) {
        table->name_above = NULL;
        return;
    }
    if (table->row->struck) {
        ttg_table_cell(table, table->row->struck - 1);
        ttg_reject(builder, "text is struck through, which may mean that it no longer holds; "
                            "delete it, or remove the line");
    }
    check_width(table, others_fit);
    int messages = builder->messages.count;
    readers[table->header.kind](table);
    if (!ttg_builder_ok(builder) && builder->messages.count > messages)
        ttg_builder_drop_message(builder);
}

static void read_table(ttg_table *table) {
    ttg_builder *builder = table->builder;
    const ttg_rows *body = &table->body;
    builder->place = (ttg_place){body->file, "row", .number = table->titles->number};
    if (table->earlier_page) { /* its last captions still hold, and include any above this header */
        table->traffic = table->earlier_page->traffic;
        table->plane = table->earlier_page->plane;
    }
    ttg_settle_columns(table);
    if (table->header.kind >= TTG_TABLE_MESSAGES && ttg_builder_ok(builder))
        ttg_builder_has_network(builder);
    if (!ttg_builder_ok(builder))
        return;
    bool some_fit = false;
    for (int r = 0; r < body->count; r++)
        some_fit |= body->rows[r].width == table->titles->width;
    for (int r = 0; r < body->count && ttg_builder_recover(builder); r++) {
        start_row(table, &body->rows[r]);
        read_row(table, some_fit && table->delimiter == ',');
    }
    builder->place = (ttg_place){body->file, "row", .number = table->titles->number};
    ttg_check_other_columns(table);
    ttg_builder_recover(builder);
    ttg_note_ignored(builder);
}

static void read_kinds(ttg_builder *builder, const ttg_tables *all, ttg_table_kind first,
                       ttg_table_kind last) {
    for (ttg_table_kind kind = first; kind <= last; kind++)
        for (int t = 0; t < all->tables.count && ttg_builder_ok(builder); t++)
            if (all->tables.items[t]->header.kind == kind)
                read_table(all->tables.items[t]);
}

void ttg_read_tables(ttg_builder *builder, ttg_tables *tables) {
    tables->joinable_index = json_object();
    tables->deliveries = json_object();
    ttg_builder_got(builder, tables->joinable_index && tables->deliveries);
    for (int t = 0; t < tables->tables.count; t++)
        tables->has_periods |= ttg_table_has(tables->tables.items[t], TTG_FIELD_PERIOD);
    read_kinds(builder, tables, TTG_TABLE_NODES, TTG_TABLE_TSNKIT_TOPOLOGY);
    if (builder->faults.count > 0 && builder->links.count == 0)
        return;
    for (int i = 0; i < tables->loose.count && ttg_builder_ok(builder); i++) {
        ttg_check_loose_rows(builder, &tables->loose.items[i]);
        ttg_builder_recover(builder);
    }
    read_kinds(builder, tables, TTG_TABLE_MESSAGES, TTG_TABLE_TSNKIT_TASKS);
    if (builder->faults.count == 0)
        ttg_check_joined(builder, tables);
}

void ttg_tables_free(ttg_tables *tables) {
    free(tables->tables.items);
    free(tables->loose.items);
    free(tables->joinables.items);
    json_decref(tables->joinable_index);
    json_decref(tables->deliveries);
}
