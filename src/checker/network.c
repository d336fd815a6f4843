/* The nodes and links of a problem, and trees of links. */
#include "model.h"

void chk_sort_names(chk_run *run, void *items, int64_t count, size_t size, const char *what) {
    chk_locate(run, 0, NULL, 0);
    qsort(items, (size_t)count, size, chk_by_name);
    for (char *item = items; count > 1; count--, item += size)
        if (chk_by_name(item, item + size) == 0)
            chk_stop(run, run->status, "the %s " NAME " is there twice", what, SHOW(*(text *)item));
}

int chk_find(text name, const void *items, int count, size_t size) {
    const char *item = bsearch(&name, items, (size_t)count, size, chk_by_name);
    return item ? (int)((size_t)(item - (const char *)items) / size) : -1;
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

static void read_nodes(chk_problem *p, cursor in, int64_t switch_delay) {
    static const char *const keys[] = {"name", "type", "delay_ns", NULL};
    p->node_count = (int)chk_list(&in, "nodes", 0, MAX_NODES);
    p->nodes = NEW(p, chk_node, p->node_count);
    for (int i = 0; i < p->node_count; i++) {
        chk_locate(p->run, 0, "nodes", i);
        record map = chk_record(&in, keys, PROBLEM);
        text name = p->run->subject = chk_name(&map, "name"), type = chk_name(&map, "type");
        bool is_switch = chk_is(type, "switch");
        REQUIRE(p, is_switch || chk_is(type, "endpoint"), "type must be switch or endpoint");
        int64_t delay = chk_option(&map, "delay_ns", MAX_CYCLE, switch_delay);
        p->nodes[i] = (chk_node){name, is_switch, is_switch ? delay : 0, -1, -1};
    }
    chk_sort_names(p->run, p->nodes, p->node_count, sizeof(chk_node), "node");
}

static void read_links(chk_problem *p, cursor in) {
    static const char *const keys[] = {"from", "to", "speed_mbps", "delay_ns", "bidirectional", 0};
    int64_t count = chk_list(&in, "links", 0, MAX_LINKS);
    p->links = NEW(p, chk_link, 2 * count);
    for (int64_t i = 0; i < count; i++) {
        chk_locate(p->run, 0, "links", i);
        record map = chk_record(&in, keys, PROBLEM);
        int from = chk_node_named(p, chk_name(&map, "from"));
        int to = chk_node_named(p, chk_name(&map, "to"));
        int64_t speed = chk_number(&map, "speed_mbps", 1, MAX_SPEED);
        int64_t delay = chk_option(&map, "delay_ns", MAX_CYCLE, 0);
        REQUIRE(p, from != to, "a link must join two different nodes");
        p->links[p->link_count++] = (chk_link){from, to, -1, -1, speed, delay};
        if (!chk_has(&map, "bidirectional") || chk_flag(&map, "bidirectional"))
            p->links[p->link_count++] = (chk_link){to, from, -1, -1, speed, delay};
        REQUIRE(p, p->link_count <= MAX_LINKS, "there are over %d directed links", MAX_LINKS);
    }
    chk_locate(p->run, 0, NULL, 0);
}

void chk_read_network(chk_problem *p, const record *top) {
    read_nodes(p, chk_field(top, "nodes"), chk_option(top, "switch_delay_ns", MAX_CYCLE, 0));
    read_links(p, chk_field(top, "links"));
    qsort(p->links, (size_t)p->link_count, sizeof(chk_link), by_nodes);
    for (int l = 0; l < p->link_count; l++) {
        chk_node *from = &p->nodes[p->links[l].from], *to = &p->nodes[p->links[l].to];
        REQUIRE(p, l == 0 || by_nodes(&p->links[l - 1], &p->links[l]) != 0,
                "the link from " NAME " to " NAME " is there twice", SHOW(from->name),
                SHOW(to->name));
        p->links[l].next_out = from->first_out;
        p->links[l].next_in = to->first_in;
        from->first_out = to->first_in = l;
    }
    p->entered_by = NEW(p, int, p->node_count);
    p->walk = NEW(p, int, p->node_count);
}

void chk_require_tree(const chk_problem *p, const chk_message *message, const int *links,
                      int count) {
    int *entered_by = p->entered_by, *walk = p->walk, walked = 0;
    for (int d = 0; d < message->destination_count; d++)
        entered_by[message->destinations[d]] = -1;
    for (const int *l = links; l < links + count; l++)
        entered_by[p->links[*l].from] = entered_by[p->links[*l].to] = walk[p->links[*l].to] = -1;
    for (int i = 0; i < count; i++) {
        int from = p->links[links[i]].from, to = p->links[links[i]].to;
        REQUIRE(p, from == message->source || p->nodes[from].is_switch,
                "rule route: the endpoint " NAME " cannot forward", SHOW(p->nodes[from].name));
        REQUIRE(p, to != message->source && entered_by[to] < 0,
                "rule route: " NAME " is reached twice", SHOW(p->nodes[to].name));
        entered_by[to] = i;
    }
    /* Walk back from each destination, to the source or to the path of an earlier one. */
    for (int d = 0; d < message->destination_count; d++)
        for (int node = message->destinations[d]; node != message->source; walked++) {
            REQUIRE(p, entered_by[node] >= 0 && walk[node] != d,
                    "rule route: the source does not reach " NAME, SHOW(p->nodes[node].name));
            if (walk[node] >= 0)
                break;
            walk[node] = d;
            node = p->links[links[entered_by[node]]].from;
        }
    REQUIRE(p, walked == count, "rule route: a hop leads to no destination");
}
