/* The nodes and links of a problem, and trees of links. */
#include "model.h"

#include <stdlib.h>

void chk_sort_names(chk_run *run, void *items, int count, size_t size, const char *what) {
    chk_locate(run, 0, NULL, 0);
    qsort(items, (size_t)count, size, chk_compare_names);
    for (char *item = items; count > 1; count--, item += size)
        CHK_REQUIRE(run, chk_compare_names(item, item + size) != 0,
                    "the %s \"%.*s\" is there twice; rename or remove one", what,
                    CHK_SHOW(*(chk_name *)item));
}

static int find_node(const chk_problem *problem, chk_name name) {
    const chk_node *node = bsearch(&name, problem->nodes, (size_t)problem->node_count, sizeof *node,
                                   chk_compare_names);
    return node ? (int)(node - problem->nodes) : -1;
}

int chk_node_named(const chk_problem *problem, chk_name name) {
    int node = find_node(problem, name);
    CHK_REQUIRE(problem->run, node >= 0, "there is no node \"%.*s\"; add it or correct the name",
                CHK_SHOW(name));
    return node;
}

static int compare_links(const void *left, const void *right) {
    const chk_link *a = left, *b = right;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

int chk_find_link(const chk_problem *problem, chk_name from, chk_name to) {
    chk_link key = {.from = find_node(problem, from), .to = find_node(problem, to)};
    const chk_link *link =
        bsearch(&key, problem->links, (size_t)problem->link_count, sizeof key, compare_links);
    return link ? (int)(link - problem->links) : -1;
}

int chk_read_link(const chk_problem *problem, chk_cursor *cursor) {
    chk_list(cursor, "a link", 2, 2);
    chk_name from = chk_text(cursor, "a node"), to = chk_text(cursor, "a node");
    int link = chk_find_link(problem, from, to);
    CHK_REQUIRE(problem->run, link >= 0, "the problem has no link from \"%.*s\" to \"%.*s\"",
                CHK_SHOW(from), CHK_SHOW(to));
    return link;
}

static void read_nodes(chk_problem *problem, chk_cursor list, int64_t switch_delay) {
    static const char *const keys[] = {"name", "type", "delay_ns", NULL};
    chk_run *run = problem->run;
    problem->node_count = (int)chk_list(&list, "nodes", 0, CHK_MAX_NODES);
    problem->nodes = chk_allocate(run, problem->node_count + 1, sizeof(chk_node));
    for (int n = 0; n < problem->node_count; n++) {
        chk_node *node = &problem->nodes[n];
        chk_record record;
        chk_locate(run, 0, "nodes", n);
        chk_read_record(&list, keys, CHK_PROBLEM, &record);
        run->subject = node->name = chk_text_field(&record, "name");
        chk_name type = chk_text_field(&record, "type");
        node->is_switch = chk_is(type, "switch");
        CHK_REQUIRE(run, node->is_switch || chk_is(type, "endpoint"),
                    "the type must be \"switch\" or \"endpoint\"");
        int64_t delay = chk_number_or(&record, "delay_ns", 0, CHK_MAX_CYCLE_NS, switch_delay);
        node->delay = node->is_switch ? delay : 0;
    }
    chk_sort_names(run, problem->nodes, problem->node_count, sizeof(chk_node), "node");
}

static void read_links(chk_problem *problem, chk_cursor list) {
    static const char *const keys[] = {"from",          "to", "speed_mbps", "delay_ns",
                                       "bidirectional", NULL};
    chk_run *run = problem->run;
    int64_t count = chk_list(&list, "links", 0, CHK_MAX_LINKS);
    problem->links = chk_allocate(run, 2 * count, sizeof(chk_link));
    for (int64_t i = 0; i < count; i++) {
        chk_record record;
        chk_locate(run, 0, "links", i);
        chk_read_record(&list, keys, CHK_PROBLEM, &record);
        int from = chk_node_named(problem, chk_text_field(&record, "from"));
        int to = chk_node_named(problem, chk_text_field(&record, "to"));
        int64_t speed = chk_number(&record, "speed_mbps", 1, CHK_HUGE);
        int64_t delay = chk_number_or(&record, "delay_ns", 0, CHK_MAX_CYCLE_NS, 0);
        CHK_REQUIRE(run, from != to, "a link must join two different nodes");
        problem->links[problem->link_count++] = (chk_link){from, to, speed, delay};
        if (!chk_has(&record, "bidirectional") || chk_flag_field(&record, "bidirectional"))
            problem->links[problem->link_count++] = (chk_link){to, from, speed, delay};
    }
    chk_locate(run, 0, NULL, 0);
    CHK_REQUIRE(run, problem->link_count <= CHK_MAX_LINKS, "there are more than %d directed links",
                CHK_MAX_LINKS);
    qsort(problem->links, (size_t)problem->link_count, sizeof(chk_link), compare_links);
    for (const chk_link *link = problem->links + 1; link < problem->links + problem->link_count;
         link++)
        CHK_REQUIRE(run, compare_links(link - 1, link) != 0,
                    "the link from \"%.*s\" to \"%.*s\" is there twice; remove one",
                    CHK_SHOW(problem->nodes[link->from].name),
                    CHK_SHOW(problem->nodes[link->to].name));
}

static void index_links(chk_problem *problem) {
    chk_node *nodes = problem->nodes;
    for (int l = 0; l < problem->link_count; l++) {
        nodes[problem->links[l].from + 1].first_out++;
        nodes[problem->links[l].to].first_in++;
    }
    for (int n = 0; n < problem->node_count; n++) {
        nodes[n + 1].first_out += nodes[n].first_out;
        nodes[n + 1].first_in += nodes[n].first_in;
    }
    /* first_in is now the end of each node's range, which fills backwards. */
    problem->incoming = chk_allocate(problem->run, problem->link_count, sizeof(int));
    for (int l = 0; l < problem->link_count; l++)
        problem->incoming[--nodes[problem->links[l].to].first_in] = l;
}

void chk_read_network(chk_problem *problem, const chk_record *top) {
    int64_t switch_delay = chk_number_or(top, "switch_delay_ns", 0, CHK_MAX_CYCLE_NS, 0);
    read_nodes(problem, chk_field(top, "nodes"), switch_delay);
    read_links(problem, chk_field(top, "links"));
    index_links(problem);
    problem->entered_by = chk_allocate(problem->run, problem->node_count, sizeof(int));
    problem->walk = chk_allocate(problem->run, problem->node_count, sizeof(int));
}

void chk_require_tree(const chk_problem *problem, const chk_message *message, const int *links,
                      int count) {
    chk_run *run = problem->run;
    int *entered_by = problem->entered_by, *walk = problem->walk, walked = 0;
    for (int d = 0; d < message->destination_count; d++)
        entered_by[message->destinations[d]] = -1;
    for (int i = 0; i < count; i++) {
        const chk_link *link = &problem->links[links[i]];
        entered_by[link->from] = entered_by[link->to] = walk[link->to] = -1;
    }
    for (int i = 0; i < count; i++) {
        const chk_link *link = &problem->links[links[i]];
        CHK_REQUIRE(run, link->from == message->source || problem->nodes[link->from].is_switch,
                    "rule route: the endpoint \"%.*s\" cannot forward",
                    CHK_SHOW(problem->nodes[link->from].name));
        CHK_REQUIRE(run, link->to != message->source && entered_by[link->to] < 0,
                    "rule route: \"%.*s\" is reached twice",
                    CHK_SHOW(problem->nodes[link->to].name));
        entered_by[link->to] = i;
    }
    /* Walk back from each destination, to the source or to the path of an earlier one. */
    for (int d = 0; d < message->destination_count; d++) {
        for (int node = message->destinations[d]; node != message->source; walked++) {
            CHK_REQUIRE(run, entered_by[node] >= 0 && walk[node] != d,
                        "rule route: no path leads from the source to \"%.*s\"",
                        CHK_SHOW(problem->nodes[message->destinations[d]].name));
            if (walk[node] >= 0)
                break;
            walk[node] = d;
            node = problem->links[links[entered_by[node]]].from;
        }
    }
    CHK_REQUIRE(run, walked == count, "rule route: a hop leads to no destination");
}
