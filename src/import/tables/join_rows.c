/* Interface documents spread one message over several rows: one for each receiver or plane, with
 * the other cells repeated, merged or left empty. */
#include <string.h>

#include "import/phrase.h"
#include "import/planes.h"
#include "import/tables/table.h"

/* Whether the row's own cells of these fields are empty, merged ones included. */
static bool is_bare(const ttg_table *table, ttg_table_field first, ttg_table_field last) {
    for (int c = 0; c < table->header.width; c++) {
        ttg_table_field field = table->header.columns[c].field;
        if (field >= first && field <= last && *ttg_cell(table->row, c))
            return false;
    }
    return true;
}

/* An empty source cannot mean "none", so it marks a table that leaves repeated cells out. Elsewhere
 * an empty cell may as well be forgotten. An empty limit always means none. */
bool ttg_fill_blanks(ttg_table *table) {
    ttg_builder *builder = table->builder;
    bool has_names = ttg_table_has(table, TTG_FIELD_NAME) || ttg_table_has(table, TTG_FIELD_VL);
    bool continues = table->name_above && is_bare(table, TTG_FIELD_NAME, TTG_FIELD_VL) &&
                     (has_names || (is_bare(table, TTG_FIELD_FROM, TTG_FIELD_FROM) &&
                                    is_bare(table, TTG_FIELD_PERIOD, TTG_FIELD_SIZE)));
    bool fills = continues || builder->options[TTG_IMPORT_FILL_DOWN];
    if (!fills && !(ttg_table_has(table, TTG_FIELD_FROM) &&
                    ttg_table_lacks(table, TTG_FIELD_FROM, TTG_FIELD_FROM)))
        return false;
    if (continues)
        ttg_table_inherit(table, TTG_FIELD_VL, TTG_FIELD_VL);
    if (!fills && ttg_table_lacks(table, TTG_FIELD_TO, TTG_FIELD_BAG))
        ttg_reject(builder,
                   "a row without a source, a destination and a period may be a total or a "
                   "message; start it with \"Total\", or pass --fill-down");
    ttg_table_inherit(table, TTG_FIELD_FROM, TTG_FIELD_FROM);
    ttg_table_inherit(table, TTG_FIELD_TO, TTG_FIELD_NODE_MARK);
    ttg_table_inherit(table, TTG_FIELD_PERIOD, TTG_FIELD_BAG);
    ttg_table_inherit(table, TTG_FIELD_PAYLOAD, TTG_FIELD_SIZE);
    ttg_table_inherit(table, TTG_FIELD_CLASS, TTG_FIELD_CLASS);
    int plane = table->header.column_of[TTG_FIELD_PLANE];
    if (fills)
        ttg_table_inherit(table, TTG_FIELD_PLANE, TTG_FIELD_COPIES);
    else if (plane >= 0 && !*ttg_table_cell(table, plane) && !ttg_is_blank(table->above[plane]))
        ttg_reject(builder, "the empty cell may mean no plane, or as above; write - for none, or "
                            "pass --fill-down");
    return continues;
}

ttg_time ttg_strictest_limit(ttg_builder *builder, ttg_time a, ttg_time b) {
    if (a != TTG_ABSENT && b != TTG_ABSENT && a != b)
        ttg_note(builder, "where a message's receivers have different limits, the strictest holds "
                          "for all of them");
    return ttg_stricter(a, b);
}

/* Records that the message reaches its destinations on its planes; returns how often that is new.
 * New destinations go to `joined`, if there is one. */
static int deliver(ttg_table *table, int m, const ttg_builder_message *row,
                   ttg_builder_message *joined) {
    ttg_builder *builder = table->builder;
    json_t *deliveries = table->all->deliveries;
    int news = 0;
    for (int d = 0; d < row->destinations.count; d++) {
        ttg_label key = ttg_pair_key(m, row->destinations.items[d]);
        int known = (int)ttg_max(0, ttg_index_get(deliveries, key.text));
        int planes = row->redundancy.planes[0] ? 0 : 1; /* a bit for each of the message's */
        const ttg_redundancy *all = joined ? &joined->redundancy : &row->redundancy;
        for (int p = 0; p < TTG_MAX_COPIES * TTG_MAX_COPIES; p++) {
            const char *plane = all->planes[p % TTG_MAX_COPIES];
            if (plane && plane == row->redundancy.planes[p / TTG_MAX_COPIES])
                planes |= 1 << p % TTG_MAX_COPIES;
        }
        if (!known && joined)
            ttg_builder_add_destination(builder, joined, row->destinations.items[d]);
        news += __builtin_popcount((unsigned)(planes & ~known));
        ttg_index_set(builder, deliveries, key.text, known | planes);
    }
    return news;
}

static bool conflicts(int64_t first, int64_t later) {
    return later != TTG_ABSENT && later != first;
}

/* What two rows of one message must agree in, and do not; or NULL. */
static const char *difference(const ttg_builder_message *a, const ttg_builder_message *b) {
    bool on_planes = a->redundancy.planes[0] && b->redundancy.planes[0];
    return a->source != b->source                      ? "source"
           : a->rc != b->rc                            ? "class"
           : a->period != b->period                    ? "period"
           : a->wire_bytes != b->wire_bytes            ? "size"
           : conflicts(a->release, b->release)         ? "release"
           : conflicts(a->jitter, b->jitter)           ? "jitter"
           : b->priority && b->priority != a->priority ? "priority"
           : a->broadcast != b->broadcast              ? "set of destinations"
           : !on_planes && (a->redundancy.copies != b->redundancy.copies ||
                            a->redundancy.planes[0] != b->redundancy.planes[0])
               ? "redundancy"
               : NULL;
}

static void join(ttg_table *table, ttg_joinable *first, const char *vl, bool continues) {
    ttg_builder *builder = table->builder;
    ttg_builder_message *joined = &builder->messages.items[first->message];
    const ttg_builder_message *row = &builder->messages.items[builder->messages.count - 1];
    const char *id = ttg_table_cell(table, table->id_column);
    if (*id && *first->id && strcmp(id, first->id) != 0 && !*vl)
        ttg_reject(builder,
                   "an earlier row has the name \"%s\" with another ID; pass --column '%s=VL' if "
                   "they are two messages, or '%s=ignore' if they are one",
                   row->name, ttg_column_subject(table, table->id_column),
                   ttg_column_subject(table, table->id_column));
    const char *differs = strcmp(first->name, row->name) != 0 ? "name" : difference(joined, row);
    if (first->deliveries == 0)
        first->deliveries = deliver(table, first->message, joined, NULL);
    int news = 0;
    if (!differs && ttg_builder_ok(builder)) {
        ttg_add_planes(builder, &joined->redundancy, row->redundancy);
        first->deliveries += news = deliver(table, first->message, row, joined);
    }
    /* A row that only repeats may be a second message, unless it has the same virtual link. */
    bool repeats = !news && !*vl && !(continues && is_bare(table, TTG_FIELD_TO, TTG_FIELD_SIZE));
    ttg_table_text(table, ttg_table_has(table, TTG_FIELD_NAME) ? TTG_FIELD_NAME : TTG_FIELD_VL);
    if (continues && (differs || repeats))
        ttg_reject(builder,
                   "the cell is empty, but the row adds no receiver to the message above%s%s; "
                   "give it a name of its own, or remove the row",
                   differs ? ", or has another " : "", differs ? differs : "");
    if (differs || repeats)
        ttg_reject(builder, "%s has the %s \"%s\" too, %s%s; change one, or make the rows agree",
                   ttg_place_text(builder, joined->place), *vl ? "virtual link" : "name",
                   *vl ? vl : row->name, differs ? "but another " : "and the same receivers",
                   differs ? differs : "");
    if (!ttg_builder_ok(builder))
        return;
    ttg_note(builder,
             "rows that differ only in their receivers, planes and limits are one message");
    joined->max_latency = ttg_strictest_limit(builder, joined->max_latency, row->max_latency);
    joined->deadline = ttg_strictest_limit(builder, joined->deadline, row->deadline);
    joined->max_skew = ttg_strictest_limit(builder, joined->max_skew, row->max_skew);
    for (int h = 0; h < row->route.count; h++)
        ttg_builder_got(builder, TTG_PUSH(joined->route, row->route.items[h]));
    ttg_builder_drop_message(builder);
}

void ttg_join_message(ttg_table *table, const char *vl, bool continues) {
    ttg_builder *builder = table->builder;
    ttg_tables *all = table->all;
    ttg_builder_message *message = &builder->messages.items[builder->messages.count - 1];
    const char *by_name = ttg_builder_text(builder, "name %s", message->name);
    const char *key = *vl ? ttg_builder_text(builder, "vl %s", vl) : by_name;
    int found = ttg_index_get(all->joinable_index, key);
    if (found >= 0) {
        join(table, &all->joinables.items[found], vl, continues);
        return;
    }
    ttg_joinable first = {builder->messages.count - 1, message->name,
                          table->id_column >= 0 ? table->cells[table->id_column] : "", 0};
    if (ttg_index_get(all->joinable_index, by_name) >= 0) {
        ttg_note(builder, "where virtual links share a name, the later ones get their ID added");
        message->name = ttg_builder_text(builder, "%s (VL %s)", message->name, vl);
    }
    if (!ttg_builder_got(builder, TTG_PUSH(all->joinables, first)))
        return;
    ttg_index_set(builder, all->joinable_index, by_name, all->joinables.count - 1);
    ttg_index_set(builder, all->joinable_index, key, all->joinables.count - 1);
}

void ttg_check_joined(ttg_builder *builder, const ttg_tables *tables) {
    for (int j = 0; j < tables->joinables.count && ttg_builder_ok(builder); j++) {
        const ttg_joinable *joinable = &tables->joinables.items[j];
        const ttg_builder_message *message = &builder->messages.items[joinable->message];
        int planes = message->redundancy.planes[0] ? message->redundancy.copies : 1;
        builder->place = message->place;
        if (joinable->deliveries > 0 && planes > 1 &&
            joinable->deliveries != planes * message->destinations.count)
            ttg_reject(builder,
                       "the rows of \"%s\" put its receivers on different planes, but each copy "
                       "reaches them all; give the rows the same planes, or make two messages",
                       message->name);
        ttg_builder_recover(builder);
    }
}
