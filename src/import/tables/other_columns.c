/* Accounts for every column of a table: those whose cells show what they are, and the unknown. */
#include <stdio.h>
#include <string.h>

#include "import/phrase.h"
#include "import/planes.h"
#include "import/resemblance.h"
#include "import/tables/table.h"
#include "import/traffic_class.h"

#define PROSE "comment|comments|note|notes|description|remark|remarks|rationale|bemerkung"
#define LABELS                                                                                     \
    "owner|author|reference|ref|revision|version|date|ip|mac|address|port|ports|partition|"        \
    "application|function|dal|asil|sil|criticality|location|vendor|model|connector|cable|vlan|"    \
    "min|minimum|smin|lmin"
#define ENDS                                                                                       \
    "source|destination|destinations|dest|dst|sender|receiver|receivers|listener|listeners|"       \
    "talker|consumer|consumers|subscriber|subscribers|recipient|recipients|switch|end system|node"

typedef bool cell_test(const ttg_builder *builder, const char *cell);

bool ttg_names_nodes(const ttg_builder *builder, const char *text) {
    char list[256], *rest = list;
    if (!text[strspn(text, "0123456789.,; ")])
        return false;
    if (ttg_builder_find_spelling(builder, text) >= 0)
        return true;
    snprintf(list, sizeof list, "%s", text);
    const char *piece = ttg_next_piece(&rest, ",;/+& \r\n"), *first = piece;
    while (piece && ttg_builder_find_spelling(builder, piece) >= 0)
        piece = ttg_next_piece(&rest, ",;/+& \r\n");
    return first && (!piece || (piece != first && !rest && strlen(text) >= sizeof list));
}

static bool is_anything(const ttg_builder *builder, const char *cell) {
    (void)builder, (void)cell;
    return true;
}

static bool is_class(const ttg_builder *builder, const char *cell) {
    (void)builder;
    return ttg_traffic_named(cell) != TTG_TRAFFIC_UNSTATED ||
           ttg_is_one_of(cell, "et|event|event triggered|event driven|sporadic|aperiodic");
}

static bool is_time(const ttg_builder *builder, const char *cell) {
    (void)builder;
    const char *number = strpbrk(cell, "0123456789");
    const ttg_unit *unit =
        number && ttg_skip_punctuation(cell) + 4 >= number ? ttg_unit_in(number) : NULL;
    return unit && ttg_unit_measures(unit, TTG_PERIOD);
}

static bool is_withdrawn(const ttg_builder *builder, const char *cell) {
    (void)builder;
    return ttg_is_withdrawn(cell);
}

static bool is_mark(const ttg_builder *builder, const char *cell) {
    (void)builder;
    return ttg_is_yes(cell) || ttg_is_no(cell) || ttg_is_one_of(cell, "r|rx|d|t|tx|s");
}

static bool is_vl_id(const ttg_builder *builder, const char *cell) {
    (void)builder;
    return ttg_parse_vl_id(cell, false) != TTG_ABSENT;
}

/* Captions and footnotes, which have few cells, do not count. */
static int count_cells(const ttg_table *table, int c, cell_test *test) {
    int count = 0, first = ttg_first_filled(table->titles);
    for (const ttg_row *row = table->body.rows; row < table->body.rows + table->body.count; row++)
        count += (row->filled > 1 || c > first) && !ttg_is_blank(ttg_cell(row, c)) &&
                 test(table->builder, ttg_cell(row, c));
    return count;
}

static bool mostly(const ttg_table *table, int c, cell_test *test) {
    int count = count_cells(table, c, test);
    return count > 0 && 2 * count >= count_cells(table, c, is_anything);
}

const char *ttg_column_subject(const ttg_table *table, int column) {
    const char *title = ttg_cell(table->titles, column);
    bool is_unique = *title && !strchr(title, '\'');
    for (int c = 0; c < table->header.width; c++)
        is_unique &= c == column || !ttg_same_text(title, table->titles->cells[c]);
    return is_unique ? title
                     : ttg_builder_text(table->builder, "%s %s",
                                        ttg_vocabulary_of(table->header.kind)->word,
                                        ttg_column_letters(column).text);
}

static void adopt(ttg_header *header, int c, ttg_table_field field, const char *meaning) {
    header->columns[c] =
        (ttg_table_column){.field = field, .meaning = meaning, .dimension = TTG_TEXT};
    if (!ttg_header_has(header, field))
        header->column_of[field] = c;
}

/* A column "Class" may hold something else, and "Type" the traffic class. */
static void adopt_class(ttg_table *table, int c) {
    ttg_header *header = &table->header;
    int held = header->column_of[TTG_FIELD_CLASS];
    if (held >= 0 && (header->columns[held].override || table->builder->options[TTG_IMPORT_CLASS] ||
                      count_cells(table, held, is_class) > 0))
        return;
    if (held >= 0)
        header->columns[held].field = TTG_FIELDS;
    header->column_of[TTG_FIELD_CLASS] = -1;
    adopt(header, c, TTG_FIELD_CLASS, "the traffic class");
}

static void adopt_message_column(ttg_table *table, int c) {
    ttg_builder *builder = table->builder;
    ttg_header *header = &table->header;
    const char *title = table->titles->cells[c];
    bool marks = count_cells(table, c, is_mark) == count_cells(table, c, is_anything);
    bool is_plane = *ttg_plane_mentioned(builder, title) ||
                    (*title && builder->network_planes > 1 && ttg_names_planes(builder, title));
    if (!*title && c > 0 && header->columns[c - 1].field == TTG_FIELD_TO &&
        (count_cells(table, c, is_anything) == 0 || count_cells(table, c, ttg_names_nodes) > 0 ||
         title == ttg_merged_left || count_cells(table, c - 1, ttg_names_nodes) == 0))
        adopt(header, c, TTG_FIELD_TO, NULL);
    else if (is_plane && marks)
        adopt(header, c, TTG_FIELD_PLANE_MARK, "a plane to tick");
    else if (marks && ttg_builder_find_spelling(builder, title) >= 0)
        adopt(header, c, TTG_FIELD_NODE_MARK, "a node to tick");
    else if (ttg_has_phrase(title, "type|kind|category|service|mode|qos|typ") &&
             count_cells(table, c, is_class) > 0)
        adopt_class(table, c);
    else if (ttg_is_known_title(header->kind, title) && ttg_has_phrase(title, "id|identifier"))
        table->id_column = c;
}

/* A bare "Port" belongs to the end on its left, or else to the first one without a port. */
static void adopt_port(ttg_header *header, int c) {
    int from = header->column_of[TTG_FIELD_FROM], to = header->column_of[TTG_FIELD_TO];
    bool is_from = from < c && (to > c || to < from) ? true : to < c ? false : from < to;
    ttg_table_field own = is_from ? TTG_FIELD_FROM_PORT : TTG_FIELD_TO_PORT;
    if (ttg_header_has(header, own))
        header->rival = c;
    else
        adopt(header, c, own, is_from ? "the first node's port" : "the second node's port");
}

static void describe_columns(ttg_table *table) {
    ttg_builder *builder = table->builder;
    const char *meanings = "";
    for (int c = 0; c < table->header.width; c++) {
        const ttg_table_column *column = &table->header.columns[c];
        if (column->override)
            builder->overrides_used[column->override - builder->request->overrides.items] = true;
        if (column->field != TTG_FIELDS && column->meaning)
            meanings =
                ttg_builder_text(builder, "%s%s \"%s\" is %s", meanings, *meanings ? "," : "",
                                 ttg_column_subject(table, c), column->meaning);
    }
    ttg_note(builder, "read as %s:%s", ttg_vocabulary_of(table->header.kind)->name, meanings);
}

static void refuse_header(ttg_table *table, const char *missing) {
    ttg_builder *builder = table->builder;
    const char *unknown = "", *sheet = table->body.sheet;
    for (int c = 0; c < table->header.width; c++)
        if (table->header.columns[c].field == TTG_FIELDS && *table->titles->cells[c])
            unknown = ttg_builder_text(builder, "%s%s\"%.60s\"", unknown, *unknown ? ", " : "",
                                       table->titles->cells[c]);
    ttg_table_cell(table, -1);
    ttg_reject(builder,
               "this looks like the header of %s, but no column gives %s; add one, or name it with "
               "--column 'HEADER=ROLE'%s%s%s",
               ttg_vocabulary_of(table->header.kind)->name, missing,
               sheet ? ttg_builder_text(builder, ", or pass --ignore-sheet '%s'", sheet) : "",
               *unknown ? ". The unknown headers are " : "", unknown);
}

void ttg_settle_columns(ttg_table *table) {
    ttg_header *header = &table->header;
    for (int c = 0; c < header->width; c++) {
        const ttg_table_column *column = &header->columns[c];
        table->cells[c] = "";
        if (column->field == TTG_FIELD_PORT)
            adopt_port(header, c);
        else if (header->kind == TTG_TABLE_MESSAGES && column->field == TTG_FIELDS &&
                 !column->override && *table->titles->cells[c] != '#')
            adopt_message_column(table, c);
    }
    table->names_classes = count_cells(table, header->column_of[TTG_FIELD_CLASS], is_class) > 0;
    table->numbers_vls = mostly(table, header->column_of[TTG_FIELD_VL], is_vl_id);
    describe_columns(table);
    if (header->rival >= 0) {
        ttg_table_cell(table, header->rival);
        ttg_reject(table->builder,
                   "an earlier column also gives %s; remove one, or pass --column '%s=ignore'",
                   header->columns[header->rival].meaning,
                   ttg_column_subject(table, header->rival));
    }
    /* Best-effort traffic is left out, whatever its table lacks. */
    if (ttg_header_missing(header) && !(header->kind == TTG_TABLE_MESSAGES &&
                                        ttg_traffic_named(table->traffic) == TTG_TRAFFIC_BE))
        refuse_header(table, ttg_header_missing(header));
}

/* What an unknown column looks like; NULL where it is harmless. */
static const char *resemblance(const ttg_table *table, int c) {
    const char *title = table->titles->cells[c], *named = ttg_name_resembles(title);
    const ttg_unit *unit = table->header.columns[c].unit; /* from a row of units */
    unit = unit ? unit : ttg_unit_in_title(title);
    bool of_messages = table->header.kind >= TTG_TABLE_MESSAGES;
    if (table->header.kind == TTG_TABLE_TSNKIT_TASKS && ttg_is_one_of(title, "jitter"))
        return NULL;
    if (unit && ttg_unit_measures(unit, TTG_PERIOD))
        return "a time";
    if (ttg_has_phrase(title, PROSE))
        return NULL;
    if ((named && strcmp(named, "a time") == 0) || count_cells(table, c, is_time) > 0)
        return "a time";
    if (mostly(table, c, ttg_names_nodes) && !ttg_has_phrase(title, "owner|author"))
        return "nodes";
    if (ttg_has_phrase(title, LABELS))
        return NULL;
    if (named)
        return named;
    if (ttg_has_phrase(title, ENDS) && !ttg_is_known_title(TTG_TABLE_NODES, title))
        return "nodes";
    if (mostly(table, c, ttg_names_planes))
        return "planes";
    if (of_messages && !table->names_classes && count_cells(table, c, is_class) > 0)
        return "a traffic class";
    if (of_messages && unit && ttg_unit_measures(unit, TTG_SIZE))
        return "a size";
    return count_cells(table, c, is_withdrawn) > 0 ? "a status" : NULL;
}

static const char *roles_like(const ttg_table *table, const char *what) {
    static const struct {
        const char *what, *of_messages, *of_network;
    } roles[] = {{"a time", "latency, deadline, release, period, jitter or skew", "delay"},
                 {"nodes", "source, destinations or route", "from or to"},
                 {"planes", "planes or copies", "plane"},
                 {"a traffic class", "class", NULL},
                 {"a size", "payload, UDP payload, frame size or wire bytes", NULL},
                 {"a status", "status", "status"}};
    for (int i = 0; i < TTG_COUNT(roles); i++)
        if (strcmp(roles[i].what, what) == 0)
            return table->header.kind >= TTG_TABLE_MESSAGES ? roles[i].of_messages
                                                            : roles[i].of_network;
    return NULL;
}

void ttg_check_other_columns(ttg_table *table) {
    ttg_builder *builder = table->builder;
    for (int c = 0; c < table->header.width && ttg_builder_recover(builder); c++) {
        const ttg_table_column *column = &table->header.columns[c];
        const char *title = table->titles->cells[c];
        if (column->field != TTG_FIELDS || count_cells(table, c, is_anything) == 0)
            continue;
        const char *what = *title == '#' || column->override ? NULL : resemblance(table, c);
        if (!what) {
            ttg_ignore(builder, "columns",
                       *title ? title
                              : ttg_builder_text(builder, "column %s", ttg_column_letters(c).text));
            continue;
        }
        const char *subject = ttg_column_subject(table, c), *roles = roles_like(table, what);
        table->cells[c] = "";
        ttg_table_cell(table, c);
        ttg_reject(builder,
                   "this column is unknown, but looks like %s; pass --column '%s=ignore' if it "
                   "does not bear on the schedule%s",
                   what, subject,
                   roles ? ttg_builder_text(builder, ", or else '%s=ROLE' with %s", subject, roles)
                         : "");
    }
}
