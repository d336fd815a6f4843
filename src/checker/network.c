/* The nodes and links of a problem, and how things are found by name. */
#include "model.h"

int chk_find(text name, const void *items, int count, size_t size) {
    const char *item = bsearch(&name, items, (size_t)count, size, chk_by_name);
    return item ? (int)((size_t)(item - (const char *)items) / size) : -1;
}

int chk_find_copy(const chk_problem *p, text name, int64_t copy) {
    int m = FIND(p, message, name);
    return m >= 0 && copy < p->messages[m].copies ? first_copy(p, m) + (int)copy : -1;
}

int chk_node_named(const chk_problem *p, text name) {
    REQUIRE(p, FIND(p, node, name) >= 0, "there is no node " NAME "; correct the name", SHOW(name));
    return FIND(p, node, name);
}

static int by_nodes(const void *left, const void *right) {
    const chk_link *a = left, *b = right;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

int chk_find_link(const chk_problem *p, text from, text to) {
    chk_link key = {.from = FIND(p, node, from), .to = FIND(p, node, to)};
    const chk_link *link = bsearch(&key, p->links, (size_t)p->link_count, sizeof key, by_nodes);
    return link ? (int)(link - p->links) : -1;
}

int chk_read_link(const chk_problem *p, cursor *in) {
    chk_list(in, "a link", 2, 2);
    text from = chk_text(in, "a node"), to = chk_text(in, "a node");
    int l = chk_find_link(p, from, to);
    REQUIRE(p, l >= 0, "the problem has no link from " NAME " to " NAME, SHOW(from), SHOW(to));
    return l;
}

#define IS_TYPE(word) (type.size == strlen(word) && !strncasecmp(type.start, word, type.size))

static chk_node read_node(const chk_problem *p, cursor *in, int64_t switch_delay) {
    const char *keys = "name type delay_ns | plane cut_through_bytes send_together in_order "
                       "table_entries buffer_bytes";
    record map = chk_record(in, keys, PROBLEM);
    text name = p->run->subject = chk_name(&map, "name"), type = chk_name(&map, "type");
    chk_node node = {name, .is_switch = IS_TYPE("switch"), .first_in = -1, .first_out = -1};
    REQUIRE(p, node.is_switch || IS_TYPE("endpoint"), "type must be switch or endpoint");
    node.delay = chk_option(&map, "delay_ns", 0, MAX_CYCLE, switch_delay) * node.is_switch;
    node.plane_name = chk_has(&map, "plane") ? chk_name(&map, "plane") : (text){0};
    node.cut_through = chk_option(&map, "cut_through_bytes", 1, MAX_BYTES, 0);
    node.send_together = chk_flag(&map, "send_together", false);
    node.in_order = chk_flag(&map, "in_order", false);
    chk_option(&map, "table_entries", 0, MAX_FIGURE, 0);
    chk_option(&map, "buffer_bytes", 0, MAX_FIGURE, 0);
    REQUIRE(p, node.is_switch || !(node.plane_name.start || node.cut_through || node.in_order),
            "only a switch has plane, cut_through_bytes or in_order; remove it");
    return node;
}

static void read_nodes(chk_problem *p, cursor in, int64_t switch_delay) {
    p->node_count = (int)chk_list(&in, "nodes", 0, MAX_NODES);
    p->nodes = NEW(p, chk_node, p->node_count);
    p->planes = NEW(p, text, p->node_count);
    for (int i = 0; i < p->node_count; i++) {
        chk_locate(p->run, 0, "nodes", i);
        p->nodes[i] = read_node(p, &in, switch_delay);
        if (p->nodes[i].plane_name.start)
            p->planes[p->plane_count++] = p->nodes[i].plane_name;
    }
    chk_sort_names(p->run, p->nodes, p->node_count, sizeof(chk_node), "node");
    qsort(p->planes, (size_t)p->plane_count, sizeof(text), chk_by_name);
    for (chk_node *node = p->nodes; node < p->nodes + p->node_count; node++)
        if (node->plane_name.start)
            node->plane = 1 + chk_find(node->plane_name, p->planes, p->plane_count, sizeof(text));
}

static void read_links(chk_problem *p, cursor in) {
    const char *keys = "from to speed_mbps delay_ns bidirectional | from_port to_port";
    int64_t count = chk_list(&in, "links", 0, MAX_LINKS);
    p->links = NEW(p, chk_link, 2 * count);
    for (int64_t i = 0; i < count; i++) {
        chk_locate(p->run, 0, "links", i);
        record map = chk_record(&in, keys, PROBLEM);
        int from = chk_node_named(p, chk_name(&map, "from"));
        int to = chk_node_named(p, chk_name(&map, "to"));
        int64_t speed = chk_number(&map, "speed_mbps", 1, MAX_FIGURE);
        int64_t delay = chk_option(&map, "delay_ns", 0, MAX_CYCLE, 0);
        for (int end = 0; end < 2; end++)
            if (chk_has(&map, end ? "to_port" : "from_port"))
                chk_name(&map, end ? "to_port" : "from_port");
        REQUIRE(p, from != to, "a link must join two different nodes");
        p->links[p->link_count++] = (chk_link){from, to, -1, -1, speed, delay};
        if (chk_flag(&map, "bidirectional", true))
            p->links[p->link_count++] = (chk_link){to, from, -1, -1, speed, delay};
        REQUIRE(p, p->link_count <= MAX_LINKS, "there are over %d directed links", MAX_LINKS);
    }
    chk_locate(p->run, 0, NULL, 0);
}

void chk_read_network(chk_problem *p, const record *top) {
    read_nodes(p, chk_field(top, "nodes"), chk_option(top, "switch_delay_ns", 0, MAX_CYCLE, 0));
    read_links(p, chk_field(top, "links"));
    qsort(p->links, (size_t)p->link_count, sizeof(chk_link), by_nodes);
    for (int l = 0; l < p->link_count; l++) {
        chk_node *from = &p->nodes[p->links[l].from], *to = &p->nodes[p->links[l].to];
        REQUIRE(p, l == 0 || by_nodes(&p->links[l - 1], &p->links[l]) != 0,
                "two links lead from " NAME " to " NAME, SHOW(from->name), SHOW(to->name));
        p->links[l].next_out = from->first_out;
        p->links[l].next_in = to->first_in;
        from->first_out = to->first_in = l;
    }
    p->junctions = NEW(p, chk_junction, p->node_count);
    p->arrivals = NEW(p, int64_t[MAX_COPIES], p->node_count);
}
