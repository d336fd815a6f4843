/* Turns a builder into a problem: fills in what the files leave to defaults, and says so. */
#include <string.h>

#include "base/invariant.h"
#include "import/quantity.h"
#include "model/limits.h"

/* What a problem file spends at least on a message's keys, and on a name in a list. */
enum { MESSAGE_VALUES = 11, MESSAGE_BYTES = 80, NAME_BYTES = 4 };

typedef struct {
    int64_t values, bytes;
} file_size;

static void count_name(const ttg_builder *builder, int node, file_size *size) {
    size->values++;
    size->bytes += (int64_t)strlen(ttg_builder_name(builder, node)) + NAME_BYTES;
}

/* A broadcast is one word in a table, but a list of all endpoints in the problem. */
static void check_expansion(ttg_builder *builder) {
    file_size everyone = {0}, size = {0};
    for (int n = 0; n < builder->nodes.count; n++)
        if (builder->nodes.items[n].role == TTG_ROLE_ENDPOINT)
            count_name(builder, n, &everyone);
    for (int m = 0; m < builder->messages.count && ttg_builder_ok(builder); m++) {
        const ttg_builder_message *message = &builder->messages.items[m];
        size.values += MESSAGE_VALUES + (message->broadcast ? everyone.values : 0);
        size.bytes += MESSAGE_BYTES + (int64_t)strlen(message->name) +
                      (message->broadcast ? everyone.bytes : 0);
        count_name(builder, message->source, &size);
        for (int d = 0; !message->broadcast && d < message->destinations.count; d++)
            count_name(builder, message->destinations.items[d], &size);
        for (int h = 0; h < message->route.count; h++) {
            size.values++;
            count_name(builder, message->route.items[h].from, &size);
            count_name(builder, message->route.items[h].to, &size);
        }
        builder->place = message->place;
        if (size.values > TTG_MAX_VALUES || size.bytes > TTG_MAX_FILE_BYTES)
            ttg_reject(builder,
                       "with every destination written out, the problem passes the limit of %d "
                       "values or %d MiB here; use fewer messages, or fewer broadcasts",
                       TTG_MAX_VALUES, TTG_MAX_FILE_BYTES >> 20);
    }
    builder->place = (ttg_place){0};
}

static const char *copy_text(ttg_problem *problem, const char *text) {
    return text ? ttg_arena_string(&problem->arena, text) : NULL;
}

static void put_on_plane(ttg_builder *builder, int n, const char *plane) {
    ttg_builder_node *listed = &builder->nodes.items[n];
    if (listed->role != TTG_ROLE_SWITCH)
        return;
    if (listed->node.plane && listed->node.plane != plane)
        ttg_reject(builder,
                   "the link is on the plane %s, but its switch \"%s\" on %s; correct one, or give "
                   "each plane's switches names of their own",
                   plane, listed->node.name, listed->node.plane);
    else
        listed->node.plane = plane;
}

static void spread_planes(ttg_builder *builder) {
    for (int l = 0; l < builder->links.count && ttg_builder_recover(builder); l++) {
        const ttg_builder_link *listed = &builder->links.items[l];
        builder->place = listed->place;
        if (listed->plane) {
            put_on_plane(builder, listed->link.from, listed->plane);
            put_on_plane(builder, listed->link.to, listed->plane);
        }
    }
    builder->place = (ttg_place){0};
}

static void add_nodes(ttg_builder *builder, ttg_problem *problem) {
    const char *const *options = builder->options;
    /* A single plane that no message names, such as "Cabin", only labels the network. */
    bool has_planes =
        builder->planes.count > 1 || builder->planes_place.file || options[TTG_IMPORT_PLANES];
    for (int n = 0; n < builder->nodes.count; n++) {
        const ttg_builder_node *listed = &builder->nodes.items[n];
        ttg_node *node = memcpy(&problem->nodes[n], &listed->node, sizeof *node);
        TTG_ASSERT(listed->role != TTG_ROLE_UNSTATED);
        node->name = copy_text(problem, node->name);
        node->is_switch = listed->role == TTG_ROLE_SWITCH;
        node->plane = node->is_switch && has_planes ? copy_text(problem, node->plane) : NULL;
        if (!node->is_switch) {
            if (node->delay > 0)
                ttg_note(builder,
                         "ignored the processing delays of endpoints, which forward nothing");
            node->delay = node->cut_through_bytes = node->in_order = false;
            continue;
        }
        if (node->delay == TTG_ABSENT)
            node->delay = builder->stated[TTG_IMPORT_SWITCH_DELAY];
        if (node->delay == TTG_ABSENT && !options[TTG_IMPORT_SWITCH_DELAY])
            ttg_note(builder, "a switch without a stated delay forwards at once, as no real one "
                              "does; --switch-delay sets the delay");
        node->delay = ttg_max(0, node->delay);
    }
}

static void add_link(ttg_builder *builder, ttg_problem *problem, ttg_link link, ttg_place place) {
    link.from_port = copy_text(problem, link.from_port);
    link.to_port = copy_text(problem, link.to_port);
    problem->links[problem->link_count] = link;
    builder->link_places[problem->link_count++] = place;
}

static void fill_in_speeds(ttg_builder *builder) {
    int64_t speed = ttg_read_option(builder, TTG_IMPORT_LINK_SPEED, TTG_SPEED);
    int missing = 0;
    for (int l = builder->links.count - 1; l >= 0; l--) {
        ttg_builder_link *listed = &builder->links.items[l];
        if (listed->link.speed_mbps != TTG_ABSENT)
            continue;
        builder->place = listed->place;
        listed->link.speed_mbps = speed == TTG_ABSENT ? 1 : speed;
        missing++;
    }
    if (missing > 0 && speed == TTG_ABSENT)
        ttg_reject(builder, "the link has no speed%s; give it one, or pass --link-speed",
                   missing > 1 ? ttg_builder_text(builder, ", nor have %d more", missing - 1) : "");
    builder->place = (ttg_place){0};
    if (missing == 0 && builder->options[TTG_IMPORT_LINK_SPEED])
        ttg_note(builder, "ignored --link-speed, as every link states its speed");
}

/* The two directions of a link go next to each other, so that they can be written as one. */
static void add_links(ttg_builder *builder, ttg_problem *problem) {
    bool *added = TTG_NEW(&builder->arena, bool, builder->links.count);
    problem->link_count = 0;
    for (int l = 0; added && l < builder->links.count; l++) {
        const ttg_builder_link *listed = &builder->links.items[l];
        int back = ttg_builder_find_link(builder, listed->link.to, listed->link.from);
        if (added[l])
            continue;
        add_link(builder, problem, listed->link, listed->place);
        if (back > l && !added[back]) {
            add_link(builder, problem, builder->links.items[back].link,
                     builder->links.items[back].place);
            added[back] = true;
        } else if (back < 0 && listed->way != TTG_WAY_ONE) {
            add_link(builder, problem, ttg_reversed(listed->link), listed->place);
        }
        if (listed->way == TTG_WAY_UNSTATED)
            ttg_note(builder, "each link runs both ways, unless the way back is listed on its own");
    }
}

static void add_destinations(ttg_problem *problem, const ttg_builder_message *listed,
                             ttg_message *message) {
    int most = listed->broadcast ? problem->node_count : listed->destinations.count;
    message->destinations = TTG_NEW(&problem->arena, int, most);
    for (int i = 0; message->destinations && i < most; i++) {
        if (!listed->broadcast)
            message->destinations[message->destination_count++] = listed->destinations.items[i];
        else if (!problem->nodes[i].is_switch && i != message->source)
            message->destinations[message->destination_count++] = i;
    }
}

/* Room for adding the messages. */
typedef struct {
    ttg_builder *builder;
    json_t *links;                         /* the problem's, by their ends */
    json_t *labels;                        /* the builder's messages, by name and by VL ID */
    const ttg_builder_message **last_user; /* by link: the last message whose route has it */
} message_index;

static void add_route(const message_index *index, const ttg_builder_message *listed,
                      ttg_message *message) {
    ttg_builder *builder = index->builder;
    message->route = TTG_NEW(&builder->result->problem->arena, int, listed->route.count);
    for (int i = 0; message->route && i < listed->route.count; i++) {
        ttg_builder_hop hop = listed->route.items[i];
        int link = ttg_index_get(index->links, ttg_pair_key(hop.from, hop.to).text);
        if (link < 0) {
            ttg_reject(builder,
                       "the route of \"%s\" goes from \"%s\" to \"%s\", which no link does; "
                       "correct it, or leave out --keep-routes",
                       listed->name, ttg_builder_name(builder, hop.from),
                       ttg_builder_name(builder, hop.to));
        } else if (index->last_user[link] != listed) {
            index->last_user[link] = listed;
            message->route[message->route_length++] = link;
        }
    }
}

/* The label is worded for the error. */
static void claim_label(const message_index *index, int m, const char *label) {
    ttg_builder *builder = index->builder;
    int owner = ttg_index_get(index->labels, label);
    if (owner < 0)
        ttg_index_set(builder, index->labels, label, m);
    else
        ttg_reject(builder, "another message has the %s too (%s); change or remove one", label,
                   ttg_place_text(builder, builder->messages.items[owner].place));
}

static ttg_optional optional(int64_t figure) {
    return (ttg_optional){figure != TTG_ABSENT, ttg_max(0, figure)};
}

static ttg_message make_message(ttg_problem *problem, const ttg_builder_message *listed) {
    /* An RC frame has no period to count a deadline from. */
    ttg_time latency =
        ttg_stricter(listed->max_latency, listed->rc ? listed->deadline : TTG_ABSENT);
    ttg_message message = {.name = copy_text(problem, listed->name),
                           .source = listed->source,
                           .wire_bytes = listed->wire_bytes,
                           .period = listed->period,
                           .max_latency = latency == TTG_ABSENT ? TTG_NEVER : latency,
                           .copies = listed->redundancy.copies,
                           .vl_id = optional(listed->vl_id)};
    for (int c = 0; c < TTG_MAX_COPIES; c++)
        message.planes[c] = copy_text(problem, listed->redundancy.planes[c]);
    if (listed->rc) {
        message.jitter = ttg_max(0, listed->jitter);
        message.priority = listed->priority;
    } else {
        message.release = ttg_max(0, listed->release);
        message.deadline = listed->deadline == TTG_ABSENT ? listed->period : listed->deadline;
        message.max_skew = optional(listed->max_skew);
    }
    add_destinations(problem, listed, &message);
    return message;
}

static void add_message(const message_index *index, ttg_problem *problem, int m) {
    ttg_builder *builder = index->builder;
    const ttg_builder_message *listed = &builder->messages.items[m];
    builder->place = listed->place;
    claim_label(index, m, ttg_builder_text(builder, "name \"%s\"", listed->name));
    if (listed->vl_id != TTG_ABSENT)
        claim_label(index, m, ttg_builder_text(builder, "VL ID %lld", (long long)listed->vl_id));
    ttg_message message = make_message(problem, listed);
    if (listed->route.count > 0)
        add_route(index, listed, &message);
    if (listed->rc && message.copies > 1 && !message.planes[0])
        ttg_reject(builder, "the copies of an RC message go on planes; name those, as in A+B");
    if (listed->rc && listed->deadline != TTG_ABSENT)
        ttg_note(builder, "an RC message's deadline counts from its entering the source's queue");
    if (listed->rc && listed->max_skew != TTG_ABSENT)
        ttg_note(builder, "the skew of RC messages is not analysed");
    if (!ttg_builder_ok(builder))
        return;
    int *count = listed->rc ? &problem->rc_message_count : &problem->message_count;
    (listed->rc ? builder->rc_places : builder->message_places)[*count] = listed->place;
    (listed->rc ? problem->rc_messages : problem->messages)[(*count)++] = message;
}

static void add_messages(ttg_builder *builder, ttg_problem *problem) {
    message_index index = {
        builder, json_object(), json_object(),
        TTG_NEW(&builder->arena, const ttg_builder_message *, problem->link_count)};
    for (int l = 0; builder->options[TTG_IMPORT_KEEP_ROUTES] && l < problem->link_count; l++)
        ttg_index_set(builder, index.links,
                      ttg_pair_key(problem->links[l].from, problem->links[l].to).text, l);
    problem->message_count = 0;
    for (int m = 0; m < builder->messages.count && ttg_builder_recover(builder); m++)
        add_message(&index, problem, m);
    json_decref(index.links);
    json_decref(index.labels);
}

void ttg_builder_assemble(ttg_builder *builder) {
    check_expansion(builder);
    if (!ttg_builder_ok(builder))
        return;
    fill_in_speeds(builder);
    spread_planes(builder);
    int most_links = 2 * builder->links.count, rc = 0;
    for (int m = 0; m < builder->messages.count; m++)
        rc += builder->messages.items[m].rc;
    ttg_problem *problem =
        ttg_problem_create(builder->nodes.count, most_links, builder->messages.count - rc);
    builder->result->problem = problem;
    builder->link_places = TTG_NEW(&builder->arena, ttg_place, most_links);
    builder->message_places = TTG_NEW(&builder->arena, ttg_place, builder->messages.count - rc);
    builder->rc_places = TTG_NEW(&builder->arena, ttg_place, rc);
    if (!ttg_builder_got(builder, problem && (problem->rc_messages =
                                                  TTG_NEW(&problem->arena, ttg_message, rc))) ||
        !ttg_builder_recover(builder))
        return;
    problem->best_effort_wire_bytes =
        ttg_max(problem->best_effort_wire_bytes, builder->best_effort_wire_bytes);
    add_nodes(builder, problem);
    add_links(builder, problem);
    add_messages(builder, problem);
    if (ttg_builder_got(builder, !problem->arena.failed))
        ttg_builder_recover(builder);
}
