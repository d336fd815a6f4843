/* A network as rows that say what they are: "SW,name,ports", "ES,name,ports" and
 * "LINK,id,from,port,to,port". */
#include <strings.h>

#include "import/phrase.h"
#include "import/planes.h"
#include "import/tables/table.h"

enum { DEVICE_CELLS = 3, LINK_CELLS = 6 };

static const char *part(const ttg_row *row, int index) {
    return ttg_cell(row, ttg_first_filled(row) + index);
}

static bool is_link(const ttg_row *row) {
    return strcasecmp(part(row, 0), "LINK") == 0 && *part(row, 2);
}

static bool is_device(const ttg_row *row) {
    return (strcasecmp(part(row, 0), "SW") == 0 || strcasecmp(part(row, 0), "ES") == 0) &&
           *part(row, 1);
}

bool ttg_is_typed_row(const ttg_row *row) {
    return is_link(row) || is_device(row);
}

/* What may follow the fixed cells. Any other cell, such as a domain, is a label. */
typedef struct {
    int64_t speed, delay;
    const char *plane;
} extras;

static extras read_extras(ttg_builder *builder, const ttg_row *row, int first) {
    extras read = {TTG_ABSENT, TTG_ABSENT, NULL};
    for (int i = first; ttg_first_filled(row) + i < row->width; i++) {
        const char *cell = part(row, i);
        const ttg_unit *unit = ttg_is_digit(*cell) ? ttg_unit_in(cell) : NULL;
        if (unit && ttg_unit_measures(unit, TTG_SPEED))
            read.speed = ttg_read_figure(builder, cell, TTG_SPEED, "");
        else if (unit)
            read.delay = ttg_read_figure(builder, cell, TTG_TIME, "");
        else if (ttg_is_one_of(cell, "a|b|c") || *ttg_plane_mentioned(builder, cell))
            read.plane = ttg_read_network_plane(builder, cell);
        else if (*cell)
            ttg_ignore(builder, "the labels at the ends of rows", cell);
    }
    return read;
}

static void read_device(ttg_builder *builder, const ttg_row *row) {
    bool is_switch = strcasecmp(part(row, 0), "SW") == 0;
    int node = ttg_builder_declare_node(builder, part(row, 1),
                                        is_switch ? TTG_ROLE_SWITCH : TTG_ROLE_ENDPOINT);
    extras more = read_extras(builder, row, DEVICE_CELLS);
    if (node < 0)
        return;
    if (more.speed != TTG_ABSENT)
        ttg_reject(builder, "a speed belongs to a link; move it to the LINK rows");
    ttg_builder_delay_node(builder, node, more.delay);
    builder->nodes.items[node].node.plane = more.plane;
}

static int read_end(ttg_builder *builder, const char *name) {
    int node = ttg_table_find_node(builder, name);
    return node >= 0 ? node : ttg_builder_known_node(builder, name);
}

static void read_link(ttg_builder *builder, const ttg_row *row) {
    if (!ttg_has_figures(row) && ttg_builder_find_node(builder, part(row, 2)) < 0 &&
        ttg_has_phrase(part(row, 2), "source|from|src"))
        return; /* a header */
    if (!*part(row, 4))
        ttg_reject(builder, "a link's row is LINK, its id, a device, its port, a device, its port");
    ttg_link link = {.from = read_end(builder, part(row, 2)),
                     .from_port = *part(row, 3) ? part(row, 3) : NULL,
                     .to_port = *part(row, 5) ? part(row, 5) : NULL};
    link.to = read_end(builder, part(row, 4));
    extras more = read_extras(builder, row, LINK_CELLS);
    link.speed_mbps = more.speed;
    link.delay = ttg_max(0, more.delay);
    ttg_builder_add_link(builder, link, TTG_WAY_UNSTATED, more.plane);
}

bool ttg_take_typed_rows(ttg_builder *builder, ttg_cell_grid *grid) {
    ttg_row *rows = grid->rows.items;
    int links = 0, devices = 0, kept = 0;
    for (int r = 0; r < grid->rows.count; r++) {
        links += is_link(&rows[r]) && *part(&rows[r], 4);
        devices += is_device(&rows[r]);
    }
    if (links == 0 || devices == 0)
        return false;
    ttg_note(builder, "read the rows that start with SW, ES and LINK as devices and links; the "
                      "numbers of ports and the links' ids are not needed");
    for (int r = 0; r < grid->rows.count && ttg_builder_recover(builder); r++) {
        ttg_builder_move(builder, "row", rows[r].number);
        if (is_device(&rows[r]))
            read_device(builder, &rows[r]);
    }
    for (int r = 0; r < grid->rows.count && ttg_builder_recover(builder); r++) {
        ttg_builder_move(builder, "row", rows[r].number);
        if (is_link(&rows[r]))
            read_link(builder, &rows[r]);
        else if (!is_device(&rows[r]))
            rows[kept++] = rows[r];
    }
    ttg_builder_recover(builder);
    grid->rows.count = kept;
    /* Such a file may start with a header for its devices, which heads nothing now. */
    if (kept == 1 && !ttg_has_figures(rows))
        grid->rows.count = 0;
    return true;
}
