/* Goes through the rows of tables, and accounts for every row and column that it does not read. */
#include "import/sheet.h"

#include <string.h>
#include <strings.h>

#include "import/words.h"

bool ttg_is_blank(const char *cell) {
    static const char *const blanks[] = {"",    "-",    "--", "\u2013", "\u2014",
                                         "n/a", "n.a.", "na", "none",   "null"};
    for (int i = 0; i < TTG_COUNT(blanks); i++)
        if (strcasecmp(cell, blanks[i]) == 0)
            return true;
    return false;
}

const char *ttg_sheet_cell(ttg_sheet *sheet, int column) {
    sheet->sketch->place.item = column >= 0 ? sheet->labels[column] : NULL;
    return ttg_cell(sheet->row, column);
}

const char *ttg_sheet_text(ttg_sheet *sheet, ttg_sheet_field field) {
    return ttg_sheet_cell(sheet, sheet->header.column_of[field]);
}

const char *ttg_sheet_required(ttg_sheet *sheet, ttg_sheet_field field) {
    const char *cell = ttg_sheet_text(sheet, field);
    if (!*cell)
        ttg_reject(sheet->sketch, "the cell is empty; fill it in, or remove the row");
    return cell;
}

int64_t ttg_sheet_quantity(ttg_sheet *sheet, ttg_sheet_field field) {
    const char *cell = ttg_sheet_text(sheet, field);
    if (ttg_is_blank(cell))
        return TTG_ABSENT;
    const ttg_column *column = &sheet->header.columns[sheet->header.column_of[field]];
    return ttg_read_quantity(sheet->sketch, cell, column->dimension, column->unit, sheet->notation);
}

/* The same in other letter case, or a number saved as a float, such as 2.0 for node 2. */
static bool is_spelling_of(const char *typed, const char *name) {
    size_t digits = strspn(typed, "0123456789");
    if (digits > 0 && strcmp(typed + digits, ".0") == 0)
        return strlen(name) == digits && strncmp(typed, name, digits) == 0;
    return strcasecmp(typed, name) == 0;
}

int ttg_sheet_find_node(ttg_sketch *sketch, const char *name) {
    int found = ttg_sketch_find_node(sketch, name);
    if (found >= 0)
        return found;
    for (int node = 0; node < sketch->nodes.count; node++) {
        if (!is_spelling_of(name, sketch->nodes.items[node].name))
            continue;
        if (found >= 0)
            return -1;
        found = node;
    }
    if (found >= 0)
        ttg_note(sketch, "\"%s\" is taken to be the node \"%s\"", name,
                 sketch->nodes.items[found].name);
    return found;
}

/* A timing requirement under a header that is nearly right must not be passed over. */
static void check_unknown_column(ttg_sheet *sheet, const char *title) {
    static const struct {
        ttg_sheet_kind kind;
        ttg_sheet_field field;
        const char *word;
    } limits[] = {{TTG_SHEET_MESSAGES, TTG_FIELD_DEADLINE, "deadline"},
                  {TTG_SHEET_MESSAGES, TTG_FIELD_LATENCY, "latency"},
                  {TTG_SHEET_MESSAGES, TTG_FIELD_RELEASE, "release"},
                  {TTG_SHEET_LINKS, TTG_FIELD_DELAY, "delay"},
                  {TTG_SHEET_NODES, TTG_FIELD_SWITCH_DELAY, "delay"}};
    if (*title == '#')
        return;
    for (int i = 0; i < TTG_COUNT(limits); i++)
        if (limits[i].kind == sheet->header.kind && !ttg_sheet_has(sheet, limits[i].field) &&
            ttg_mentions(title, limits[i].word))
            ttg_reject(sheet->sketch,
                       "this header is unknown, but may mean the %s; call it \"%s "
                       "(us)\" or the like, or start it with # to have the column ignored",
                       limits[i].word, limits[i].word);
}

static bool is_used(const ttg_sheet *sheet, int column) {
    for (int r = 0; r < sheet->row_count; r++)
        if (*ttg_cell(&sheet->rows[r], column))
            return true;
    return false;
}

/* Says how each column is understood. */
static void account_for_columns(ttg_sheet *sheet) {
    ttg_sketch *sketch = sheet->sketch;
    const ttg_header *header = &sheet->header;
    const char *meanings = "";
    for (int c = 0; c < header->width; c++) {
        const char *title = ttg_sheet_cell(sheet, c);
        if (header->columns[c].field != TTG_FIELDS) {
            meanings = ttg_sketch_text(sketch, "%s%s \"%s\" is %s", meanings, *meanings ? "," : "",
                                       title, header->columns[c].meaning);
        } else if (is_used(sheet, c)) {
            check_unknown_column(sheet, title);
            ttg_ignore(sketch, "columns", *title ? title : sheet->labels[c]);
        }
    }
    ttg_note(sketch, "read as %s:%s", ttg_sheet_name(header->kind), meanings);
    ttg_sheet_cell(sheet, header->rival);
    if (header->rival >= 0)
        ttg_reject(sketch,
                   "an earlier column also gives %s; remove one, or start its header with #",
                   header->columns[header->rival].meaning);
    if (header->missing)
        ttg_reject(sketch,
                   "this looks like the header of %s, but no column gives %s; add one or "
                   "rename it",
                   ttg_sheet_name(header->kind), header->missing);
}

/* Whether the cell is a row that was pasted in with another delimiter, or within quotation marks.
 */
static bool holds_a_row(const ttg_sheet *sheet, const char *cell) {
    int pieces = 1;
    for (const char *at = cell; (at = strpbrk(at, ",;\t|")); at++)
        pieces++;
    return pieces >= ttg_min(sheet->header.known, 4);
}

/* A caption, a comment or a total. */
static bool is_remark(const ttg_sheet *sheet, const char **start) {
    const ttg_row *row = sheet->row;
    for (int c = row->width - 1; c >= 0; c--)
        if (*row->cells[c])
            *start = row->cells[c];
    bool goes_nowhere = !*ttg_cell(row, sheet->header.column_of[TTG_FIELD_TO]);
    if (strncmp(*start, "# ", 2) == 0)
        return true;
    if (row->filled == 1 && holds_a_row(sheet, *start))
        ttg_reject(sheet->sketch,
                   "the whole row is in one cell; separate its cells as in the header, "
                   "or start it with \"# \" if it is a comment");
    return row->filled == 1 || (goes_nowhere && ttg_is_one_of(*start, "total|totals|sum"));
}

/* A delimiter inside a cell that is not quoted shifts the cells after it. Where those are empty,
 * the only sign is that the row is longer than the header while others are not. */
static void check_width(ttg_sheet *sheet, bool others_fit) {
    const ttg_row *row = sheet->row;
    bool spills = others_fit && row->width > sheet->titles->width;
    for (int c = sheet->header.width; c < row->width; c++)
        spills |= *row->cells[c] != '\0';
    if (spills)
        ttg_reject(sheet->sketch,
                   "the row has %d cells but the header %d; put a cell that contains "
                   "'%c' in quotation marks, or give the extra column a header",
                   row->width, sheet->header.width, sheet->delimiter);
}

static void read_sheet(ttg_sheet *sheet) {
    static void (*const read_row[])(ttg_sheet *) = {
        [TTG_SHEET_NODES] = ttg_read_node_row,
        [TTG_SHEET_LINKS] = ttg_read_link_row,
        [TTG_SHEET_TSNKIT_TOPOLOGY] = ttg_read_tsnkit_link_row,
        [TTG_SHEET_MESSAGES] = ttg_read_message_row,
        [TTG_SHEET_TSNKIT_TASKS] = ttg_read_message_row};
    ttg_sketch *sketch = sheet->sketch;
    sheet->row = sheet->titles;
    sketch->place = (ttg_place){sheet->file, "row", sheet->row->number, NULL};
    account_for_columns(sheet);
    bool some_fit = false;
    for (int r = 0; r < sheet->row_count; r++)
        some_fit |= sheet->rows[r].width == sheet->titles->width;
    for (int r = 0; r < sheet->row_count && ttg_sketch_ok(sketch); r++) {
        sheet->row = &sheet->rows[r];
        sketch->place = (ttg_place){sheet->file, "row", sheet->row->number, NULL};
        const char *start = "";
        if (is_remark(sheet, &start)) {
            ttg_note_here(sketch, "ignored the row that starts with \"%s\"", start);
            continue;
        }
        check_width(sheet, some_fit && sheet->delimiter == ',');
        read_row[sheet->header.kind](sheet);
    }
    ttg_note_ignored(sketch);
}

void ttg_read_sheets(ttg_sketch *sketch, const ttg_sheets *sheets) {
    for (ttg_sheet_kind kind = 0; kind < TTG_SHEET_KINDS; kind++)
        for (int s = 0; s < sheets->count && ttg_sketch_ok(sketch); s++)
            if (sheets->items[s]->header.kind == kind)
                read_sheet(sheets->items[s]);
}
