#include "support/relations.h"

enum { MOST_ITEMS = 64 };

/* `place` receives the new index of each item. */
static void shuffle(const specimen *t, void *items, int count, size_t size, int place[MOST_ITEMS]) {
    ttg_random random = {(uint64_t)choose(t, 256)};
    char *old = malloc((size_t)count * size + 1);
    NEED(old && count <= MOST_ITEMS);
    for (int i = 0; i < count; i++) {
        int other = ttg_random_below(&random, i + 1);
        place[i] = other == i ? i : place[other];
        place[other] = i;
        memcpy(old + (size_t)i * size, (char *)items + (size_t)i * size, size);
    }
    for (int i = 0; i < count; i++)
        memcpy((char *)items + (size_t)place[i] * size, old + (size_t)i * size, size);
    free(old);
}

#define SHUFFLE(t, items, count, place) shuffle(t, items, count, sizeof *(items), place)

static void reorder(const specimen *t, ttg_problem *problem, ttg_schedule *original) {
    int nodes[MOST_ITEMS], links[MOST_ITEMS], unused[MOST_ITEMS];
    SHUFFLE(t, problem->nodes, problem->node_count, nodes);
    SHUFFLE(t, problem->links, problem->link_count, links);
    SHUFFLE(t, problem->messages, problem->message_count, unused);
    for (ttg_link *link = problem->links; link < problem->links + problem->link_count; link++) {
        link->from = nodes[link->from];
        link->to = nodes[link->to];
    }
    for (int m = 0; m < problem->message_count; m++) {
        ttg_message *message = &problem->messages[m];
        message->source = nodes[message->source];
        for (int d = 0; d < message->destination_count; d++)
            message->destinations[d] = nodes[message->destinations[d]];
        for (int i = 0; i < message->route_length; i++)
            message->route[i] = links[message->route[i]];
        SHUFFLE(t, message->destinations, message->destination_count, unused);
        SHUFFLE(t, message->route, message->route_length, unused);
    }
    for (int e = 0; original && e < original->entry_count; e++)
        SHUFFLE(t, original->entries[e].hops, original->entries[e].hop_count, unused);
    if (original)
        SHUFFLE(t, original->entries, original->entry_count, unused);
}

/* One to one, and it reverses the alphabetical order of the numbered names. */
static void rename_one(ttg_arena *arena, const char **name) {
    *name = ttg_arena_format(arena, "%03d \"é\" %s", 255 - (uint8_t)(*name)[1], *name);
    NEED(*name);
}

static void rename_all(ttg_problem *problem, ttg_schedule *original) {
    for (int n = 0; n < problem->node_count; n++)
        rename_one(&problem->arena, &problem->nodes[n].name);
    for (int m = 0; m < problem->message_count; m++)
        rename_one(&problem->arena, &problem->messages[m].name);
    for (int e = 0; original && e < original->entry_count; e++) {
        ttg_entry *entry = &original->entries[e];
        rename_one(&original->arena, &entry->name);
        for (int h = 0; h < entry->hop_count; h++) {
            rename_one(&original->arena, &entry->hops[h].from);
            rename_one(&original->arena, &entry->hops[h].to);
        }
    }
}

static void remove_message(const specimen *t, ttg_problem *problem) {
    int m = choose(t, problem->message_count);
    if (problem->message_count > 1)
        problem->messages[m] = problem->messages[--problem->message_count];
}

/* Dropping a rule of version 2 can only shorten the schedule. */
static void lift_rule(const specimen *t, ttg_problem *problem) {
    ttg_node *node = &problem->nodes[choose(t, problem->node_count)];
    node->send_together = node->in_order = false;
    problem->messages[choose(t, problem->message_count)].max_skew.given = false;
}

static void add_link(const specimen *t, ttg_problem *problem) {
    ttg_link link = problem->links[choose(t, problem->link_count)];
    link.from = choose(t, problem->node_count);
    link.to = choose(t, problem->node_count);
    if (link.from == link.to || ttg_find_link(problem, link.from, link.to) >= 0)
        return;
    ttg_link *links = TTG_NEW(&problem->arena, ttg_link, problem->link_count + 1);
    NEED(links);
    problem->links = memcpy(links, problem->links, (size_t)problem->link_count * sizeof link);
    problem->links[problem->link_count++] = link;
}

/* The relation holds for the exact optimum, and the program finds that for the variant too. */
static void compare(const specimen *t, const ttg_instance *variant, bool same,
                    specimen_check *check) {
    specimen other;
    if (specimen_init(&other, variant, t->choices)) {
        REQUIRE(same ? other.optimum[0] == t->optimum[0] : other.optimum[0] <= t->optimum[0],
                "the optimum of %" PRId64 " becomes %" PRId64 " in this variant", t->optimum[0],
                other.optimum[0]);
        if (!variant->broken_pin)
            check(&other);
    }
    specimen_free(&other);
}

/* Each variant states the integration cycle, or removing a message could change it. */
void check_relation(const specimen *t, specimen_check *check) {
    enum { RENAME, REORDER, REMOVE_MESSAGE, LIFT_RULE, ADD_LINK, RELATIONS };
    const ttg_instance *instance = t->instance;
    ttg_problem *problem = ttg_problem_copy(instance->stated);
    ttg_schedule *original = instance->original ? ttg_schedule_copy(instance->original) : NULL;
    NEED(problem && (original || !instance->original));
    problem->integration_cycle = instance->integration_cycle;
    int relation = choose(t, RELATIONS);
    if (relation == RENAME)
        rename_all(problem, original);
    else if (relation == REORDER)
        reorder(t, problem, original);
    else if (relation == REMOVE_MESSAGE)
        remove_message(t, problem);
    else if (relation == LIFT_RULE)
        lift_rule(t, problem);
    else
        add_link(t, problem);
    ttg_instance *variant = NULL;
    ttg_error *error = NULL;
    REQUIRE(ttg_problem_validate(problem, &error) == TTG_OK &&
                ttg_instance_create(problem, original, 0, &variant, &error) == TTG_OK,
            "a variant is refused: %s", ttg_error_message(error));
    fuzz_show(problem, NULL, original);
    compare(t, variant, relation <= REORDER, check);
    fuzz_show(instance->stated, NULL, instance->original);
    ttg_instance_free(variant);
    ttg_schedule_free(original);
    ttg_problem_free(problem);
}
