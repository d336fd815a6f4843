/* Rows that are no nodes, links or messages: captions, totals, footnotes, settings and covers. */
#include <string.h>

#include "import/phrase.h"
#include "import/planes.h"
#include "import/tables/table.h"
#include "import/traffic_class.h"

/* A longer line is prose, and heads no section. */
#define LONGEST_CAPTION 80
#define TOTAL "total|totals|subtotal|subtotals|grand total|sum|summe|sous total"

static const struct {
    ttg_import_option option;
    ttg_dimension dimension;
    const char *names;
} settings[] = {
    {TTG_IMPORT_INTEGRATION_CYCLE, TTG_TIME, "integration cycle|integration cycle duration"},
    {TTG_IMPORT_SWITCH_DELAY, TTG_TIME, "switch delay|switch latency|switching delay"},
    {TTG_IMPORT_SYNC_WINDOW, TTG_TIME, "sync window|synchronisation window|synchronization window"},
    {TTG_IMPORT_PRECISION, TTG_TIME, "precision|clock precision"},
    {TTG_IMPORT_TICK, TTG_TIME, "tick|schedule granularity"},
    {TTG_IMPORT_MAX_SKEW, TTG_TIME, "max skew|maximum skew|skew max"},
    {TTG_IMPORT_LINK_SPEED, TTG_SPEED, "link speed|link rate|link bandwidth"},
};

static int next_filled(const ttg_row *row, int column) {
    while (++column < row->width && !*row->cells[column])
        continue;
    return column;
}

typedef struct {
    int index; /* in `settings` */
    const char *value;
    const ttg_unit *unit;
} setting;

static bool parse_setting(const ttg_row *row, bool needs_unit, setting *found) {
    int first = ttg_first_filled(row), second = next_filled(row, first), s = 0;
    const char *label = row->cells[first], *rest = NULL;
    while (s < TTG_COUNT(settings) && !(rest = ttg_skip_words(label, settings[s].names)))
        s++;
    if (!rest)
        return false;
    size_t length = strcspn(rest, ":=");
    const ttg_unit *unit = ttg_find_unit(rest, length);
    const char *value = rest[length] ? ttg_skip_spaces(rest + length + 1) : "";
    value = *value ? value : ttg_cell(row, second);
    const char *beside = ttg_cell(row, next_filled(row, second));
    bool plain = unit || ttg_skip_punctuation(rest) >= rest + length;
    unit = unit ? unit : ttg_find_unit(beside, strlen(beside));
    *found = (setting){s, value, unit};
    return plain && ttg_is_digit(*value) && (!needs_unit || unit || ttg_unit_in(value));
}

bool ttg_read_setting(ttg_builder *builder, const ttg_row *row, bool needs_unit) {
    setting found;
    if (!parse_setting(row, needs_unit, &found))
        return false;
    int s = found.index;
    const char *flag = ttg_import_flag(settings[s].option);
    ttg_builder_move(builder, "row", row->number);
    if (builder->options[settings[s].option]) {
        ttg_note_here(builder, "ignored, as %s is given", flag);
        return true;
    }
    int64_t *stated = &builder->stated[settings[s].option];
    ttg_notation notation = {ttg_chosen_decimal_mark(builder), '.', false};
    int64_t read =
        ttg_read_quantity(builder, found.value, settings[s].dimension, found.unit, notation);
    if (*stated != TTG_ABSENT && *stated != read)
        ttg_reject(builder, "another row gives another value; remove one, or pass %s", flag);
    *stated = read;
    ttg_note_here(builder, "read as %s %s", flag, found.value);
    return true;
}

static bool is_comment(const char *start) {
    return strncmp(start, "# ", 2) == 0;
}

/* "2.4 us", "us" and "Forwarding (us)" */
static bool has_time_unit(const char *cell) {
    const char *bracket = strpbrk(cell, "([");
    const ttg_unit *unit = ttg_unit_in(bracket ? bracket : cell);
    return unit && ttg_unit_measures(unit, TTG_TIME);
}

/* A number with a unit of time or a setting's name, in a row that is not read as a setting. */
static bool is_stray_setting(const ttg_row *row) {
    bool number = false, meaning = false;
    for (int c = 0; c < row->width; c++) {
        number |= ttg_is_digit(*row->cells[c]);
        meaning |= has_time_unit(row->cells[c]);
        for (int s = 0; s < TTG_COUNT(settings); s++)
            meaning |= ttg_is_one_of(row->cells[c], settings[s].names);
    }
    return number && meaning && !parse_setting(row, false, &(setting){0});
}

static bool is_comment_row(const ttg_row *row) {
    return is_comment(row->cells[ttg_first_filled(row)]);
}

/* A cover may well name one device, so this is the row that names the second. */
static const ttg_row *find_named_nodes(ttg_builder *builder, const ttg_rows *loose) {
    int named = 0;
    for (const ttg_row *row = loose->rows; row < loose->rows + loose->count; row++) {
        for (int c = 0; !is_comment_row(row) && c < row->width; c++)
            named += ttg_names_nodes(builder, row->cells[c]);
        if (named > 1)
            return row;
    }
    return NULL;
}

static const ttg_row *find_stray_setting(const ttg_rows *loose) {
    for (const ttg_row *row = loose->rows; row < loose->rows + loose->count; row++)
        if (!is_comment_row(row) && is_stray_setting(row))
            return row;
    return NULL;
}

void ttg_check_loose_rows(ttg_builder *builder, const ttg_rows *loose) {
    const ttg_row *naming = find_named_nodes(builder, loose);
    const ttg_row *row = naming ? naming : find_stray_setting(loose);
    if (!row)
        return;
    builder->place = (ttg_place){.file = loose->file};
    ttg_builder_move(builder, "row", row->number);
    const char *remedy = loose->sheet
                             ? ttg_builder_text(builder, "pass --ignore-sheet '%s'", loose->sheet)
                             : "start each with \"# \"";
    if (naming)
        ttg_reject(builder,
                   "these rows name nodes, but stand under no header that ttgap knows; give them "
                   "one, name their columns with --column, or %s",
                   remedy);
    else
        ttg_reject(builder,
                   "this looks like a setting, but is none that ttgap can read; write Integration "
                   "cycle, Switch delay, Sync window, Precision, Tick, Max skew or Link speed and "
                   "then its value, or if such rows do not matter, %s",
                   remedy);
}

bool ttg_is_withdrawn(const char *status) {
    return ttg_is_one_of(status, "deleted|removed|obsolete|deprecated|withdrawn|cancelled|canceled|"
                                 "inactive|disabled");
}

/* "Note 1:", "* sizes exclude", "(1)", "1)" */
static bool starts_footnote(const char *text) {
    const char *rest = ttg_skip_words(text, "note|notes|nb|n b|footnote|remark|remarks|legend");
    if (rest)
        return !*rest || strchr(" :.", *rest);
    const char *number = text + (*text == '(' || *text == '[');
    const char *after = number + strspn(number, "0123456789");
    return (*text == '*' && text[1]) || (*text && text[strlen(text) - 1] == ':') ||
           strncmp(text, "\u2020", 3) == 0 || strncmp(text, "\u00b9", 2) == 0 ||
           (after > number && *after && strchr(")]", *after));
}

/* "Subtotal ADC" and "ADC total", but not "total_pressure". */
static bool is_total(const char *text) {
    const char *rest = ttg_skip_words(text, TOTAL), *last = strrchr(text, ' ');
    return (rest && (!*rest || strchr(" :", *rest))) || (last && ttg_is_one_of(last, TOTAL));
}

void ttg_read_caption(ttg_table *table, const char *caption) {
    if (strlen(caption) > LONGEST_CAPTION)
        return;
    const char *traffic = ttg_traffic_mentioned(caption);
    const char *plane = ttg_plane_mentioned(table->builder, caption);
    table->traffic = *traffic ? traffic : table->traffic;
    table->plane = *plane ? plane : table->plane;
}

static const char *own_cell(const ttg_table *table, ttg_table_field field) {
    return ttg_cell(table->row, table->header.column_of[field]);
}

/* Whether the cell is a row that was pasted in with another delimiter or within quotation marks. */
static bool holds_a_row(const ttg_table *table, const char *cell) {
    int pieces = 1;
    for (const char *at = cell; (at = strpbrk(at, ",;\t|")); at++)
        pieces++;
    return !table->body.sheet && pieces >= ttg_min(table->header.known, 4);
}

/* A cell alone in its row is a caption, unless its column says that it goes on from above. */
static bool is_caption(const ttg_table *table, int c) {
    const char *cell = table->row->cells[c];
    ttg_table_field field = c < table->header.width ? table->header.columns[c].field : TTG_FIELDS;
    bool is_node =
        ttg_names_nodes(table->builder, cell) || ttg_builder_find_node(table->builder, cell) >= 0;
    bool is_first = c <= ttg_first_filled(table->titles);
    for (int other = 0; other < table->header.width && other < table->row->width; other++)
        if (table->row->cells[other] == ttg_merged_up &&
            table->header.columns[other].field != TTG_FIELDS)
            return false;
    if (table->header.kind == TTG_TABLE_LINKS && (field == TTG_FIELD_FROM || field == TTG_FIELD_TO))
        return is_first && !is_node;
    if (field == TTG_FIELD_TO)
        return is_first && !is_node && strchr(cell, ' ');
    return is_first || table->header.kind < TTG_TABLE_MESSAGES || field <= TTG_FIELD_FROM ||
           (field >= TTG_FIELD_PAYLOAD && field <= TTG_FIELD_SIZE) || field == TTG_FIELDS;
}

static bool has_quantities(const ttg_table *table) {
    for (int c = ttg_first_filled(table->row) + 1; c < table->header.width; c++)
        if (table->header.columns[c].dimension != TTG_TEXT &&
            ttg_is_digit(*ttg_cell(table->row, c)))
            return true;
    return false;
}

static const char *row_text(ttg_builder *builder, const ttg_row *row) {
    int first = ttg_first_filled(row), second = next_filled(row, first);
    return ttg_builder_text(builder, "%s%s%s", row->cells[first], second < row->width ? " " : "",
                            ttg_cell(row, second));
}

bool ttg_is_remark(ttg_table *table) {
    ttg_builder *builder = table->builder;
    const ttg_row *row = table->row;
    int first = ttg_first_filled(row);
    const char *start = row->cells[first], *to = own_cell(table, TTG_FIELD_TO);
    bool timed = ttg_is_digit(*own_cell(table, TTG_FIELD_PERIOD)) ||
                 ttg_is_digit(*own_cell(table, TTG_FIELD_BAG));
    bool aimless = !timed && ttg_builder_find_spelling(builder, to) < 0 &&
                   (table->header.kind != TTG_TABLE_NODES ||
                    ttg_role_named(own_cell(table, TTG_FIELD_TYPE)) == TTG_ROLE_UNSTATED);
    bool aside = is_comment(start) || ((!*to || aimless) && ttg_is_one_of(start, TOTAL)) ||
                 (aimless && ((!*to && is_total(start)) ||
                              (starts_footnote(start) && !has_quantities(table))));
    if (!aside && row->filled <= 2 && aimless && ttg_read_setting(builder, row, true))
        return true;
    if (!aside && (row->filled > 1 || !is_caption(table, first)))
        return false;
    if (!aside && holds_a_row(table, start))
        ttg_reject(builder, "the whole row is in one cell; separate its cells as in the header, "
                            "or start it with \"# \" if it is a comment");
    if (!aside || (row->filled == 1 && !is_comment(start) && start[strlen(start) - 1] == ':'))
        ttg_read_caption(table, start);
    /* Nothing carries on past a remark, but a source may stand alone above its messages. */
    for (int c = 0; c < table->header.width; c++)
        if (ttg_cell(row, c) != ttg_merged_up && (aside || c != first))
            table->cells[c] = "";
    ttg_note_here(builder, "ignored the row that starts with \"%s\"", row_text(builder, row));
    return true;
}
