/* Goes through the rows of tables, and accounts for every row and column that it does not read. */
#include "import/tables/table.h"

#include <string.h>
#include <strings.h>

#include "import/phrase.h"

bool ttg_is_blank(const char *cell) {
    static const char *const blanks[] = {"",    "-",    "--", "\u2013", "\u2014",
                                         "n/a", "n.a.", "na", "none",   "null"};
    for (int i = 0; i < TTG_COUNT(blanks); i++)
        if (strcasecmp(cell, blanks[i]) == 0)
            return true;
    return false;
}

const char *ttg_table_cell(ttg_table *table, int column) {
    table->builder->place.item = column >= 0 ? table->labels[column] : NULL;
    return ttg_cell(table->row, column);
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

int64_t ttg_table_quantity(ttg_table *table, ttg_table_field field) {
    const char *cell = ttg_table_text(table, field);
    if (ttg_is_blank(cell))
        return TTG_ABSENT;
    const ttg_column *column = &table->header.columns[table->header.column_of[field]];
    return ttg_read_quantity(table->builder, cell, column->dimension, column->unit,
                             table->notation);
}

/* The same in other letter case, or a number saved as a float, such as 2.0 for node 2. */
static bool is_spelling_of(const char *typed, const char *name) {
    size_t digits = strspn(typed, "0123456789");
    if (digits > 0 && strcmp(typed + digits, ".0") == 0)
        return strlen(name) == digits && strncmp(typed, name, digits) == 0;
    return strcasecmp(typed, name) == 0;
}

int ttg_table_find_node(ttg_builder *builder, const char *name) {
    int found = ttg_builder_find_node(builder, name);
    if (found >= 0)
        return found;
    for (int node = 0; node < builder->nodes.count; node++) {
        if (!is_spelling_of(name, builder->nodes.items[node].name))
            continue;
        if (found >= 0)
            return -1;
        found = node;
    }
    if (found >= 0)
        ttg_note(builder, "\"%s\" is taken to be the node \"%s\"", name,
                 builder->nodes.items[found].name);
    return found;
}

/* A timing requirement under a header that is nearly right must not be passed over. */
static void check_unknown_column(ttg_table *table, const char *title) {
    static const struct {
        ttg_table_kind kind;
        ttg_table_field field;
        const char *word;
    } limits[] = {{TTG_TABLE_MESSAGES, TTG_FIELD_DEADLINE, "deadline"},
                  {TTG_TABLE_MESSAGES, TTG_FIELD_LATENCY, "latency"},
                  {TTG_TABLE_MESSAGES, TTG_FIELD_RELEASE, "release"},
                  {TTG_TABLE_LINKS, TTG_FIELD_DELAY, "delay"},
                  {TTG_TABLE_NODES, TTG_FIELD_SWITCH_DELAY, "delay"}};
    if (*title == '#')
        return;
    for (int i = 0; i < TTG_COUNT(limits); i++)
        if (limits[i].kind == table->header.kind && !ttg_table_has(table, limits[i].field) &&
            ttg_mentions(title, limits[i].word))
            ttg_reject(table->builder,
                       "this header is unknown, but may mean the %s; call it \"%s "
                       "(us)\" or the like, or start it with # to have the column ignored",
                       limits[i].word, limits[i].word);
}

static bool is_used(const ttg_table *table, int column) {
    for (int r = 0; r < table->row_count; r++)
        if (*ttg_cell(&table->rows[r], column))
            return true;
    return false;
}

/* Says how each column is understood. */
static void account_for_columns(ttg_table *table) {
    ttg_builder *builder = table->builder;
    const ttg_header *header = &table->header;
    const char *meanings = "";
    for (int c = 0; c < header->width; c++) {
        const char *title = ttg_table_cell(table, c);
        if (header->columns[c].field != TTG_FIELDS) {
            meanings = ttg_builder_text(builder, "%s%s \"%s\" is %s", meanings,
                                        *meanings ? "," : "", title, header->columns[c].meaning);
        } else if (is_used(table, c)) {
            check_unknown_column(table, title);
            ttg_ignore(builder, "columns", *title ? title : table->labels[c]);
        }
    }
    ttg_note(builder, "read as %s:%s", ttg_table_name(header->kind), meanings);
    ttg_table_cell(table, header->rival);
    if (header->rival >= 0)
        ttg_reject(builder,
                   "an earlier column also gives %s; remove one, or start its header with #",
                   header->columns[header->rival].meaning);
    if (header->missing)
        ttg_reject(builder,
                   "this looks like the header of %s, but no column gives %s; add one or "
                   "rename it",
                   ttg_table_name(header->kind), header->missing);
}

/* Whether the cell is a row that was pasted in with another delimiter, or within quotation marks.
 */
static bool holds_a_row(const ttg_table *table, const char *cell) {
    int pieces = 1;
    for (const char *at = cell; (at = strpbrk(at, ",;\t|")); at++)
        pieces++;
    return pieces >= ttg_min(table->header.known, 4);
}

/* A caption, a comment or a total. */
static bool is_remark(const ttg_table *table, const char **start) {
    const ttg_row *row = table->row;
    for (int c = row->width - 1; c >= 0; c--)
        if (*row->cells[c])
            *start = row->cells[c];
    bool goes_nowhere = !*ttg_cell(row, table->header.column_of[TTG_FIELD_TO]);
    if (strncmp(*start, "# ", 2) == 0)
        return true;
    if (row->filled == 1 && holds_a_row(table, *start))
        ttg_reject(table->builder,
                   "the whole row is in one cell; separate its cells as in the header, "
                   "or start it with \"# \" if it is a comment");
    return row->filled == 1 || (goes_nowhere && ttg_is_one_of(*start, "total|totals|sum"));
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

static void read_table(ttg_table *table) {
    static void (*const read_row[])(ttg_table *) = {
        [TTG_TABLE_NODES] = ttg_read_node_row,
        [TTG_TABLE_LINKS] = ttg_read_link_row,
        [TTG_TABLE_TSNKIT_TOPOLOGY] = ttg_read_tsnkit_link_row,
        [TTG_TABLE_MESSAGES] = ttg_read_message_row,
        [TTG_TABLE_TSNKIT_TASKS] = ttg_read_message_row};
    ttg_builder *builder = table->builder;
    table->row = table->titles;
    builder->place = (ttg_place){table->file, "row", table->row->number, NULL};
    account_for_columns(table);
    bool some_fit = false;
    for (int r = 0; r < table->row_count; r++)
        some_fit |= table->rows[r].width == table->titles->width;
    for (int r = 0; r < table->row_count && ttg_builder_ok(builder); r++) {
        table->row = &table->rows[r];
        builder->place = (ttg_place){table->file, "row", table->row->number, NULL};
        const char *start = "";
        if (is_remark(table, &start)) {
            ttg_note_here(builder, "ignored the row that starts with \"%s\"", start);
            continue;
        }
        check_width(table, some_fit && table->delimiter == ',');
        read_row[table->header.kind](table);
    }
    ttg_note_ignored(builder);
}

void ttg_read_tables(ttg_builder *builder, const ttg_tables *tables) {
    for (ttg_table_kind kind = 0; kind < TTG_TABLE_KINDS; kind++)
        for (int s = 0; s < tables->count && ttg_builder_ok(builder); s++)
            if (tables->items[s]->header.kind == kind)
                read_table(tables->items[s]);
}
