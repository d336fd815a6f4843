/* Thales's stream list: a comment that gives units and deadlines, then for each stream a line
 * "TSN_Stream NAME" and lines "NAME.key = value". The network is the union of the paths. */
#include <string.h>
#include <strings.h>

#include "format/text.h"
#include "import/formats/readers.h"
#include "import/phrase.h"
#include "import/quantity.h"
#include "import/traffic_class.h"

#define KEYWORD "TSN_Stream"
#define CLASSES 8
#define USUAL_SPEED_MBPS 1000

enum { SOURCE, PERIOD, SIZE, CLASS, PATH, KEYS };
static const char *const key_names[KEYS] = {"source", "period", "maxFrameSize", "trafficClass",
                                            "path"};

typedef struct {
    ttg_builder *builder;
    int64_t speed;
    const char *time_unit, *size_unit;
    int64_t deadline_percent[CLASSES]; /* of the period; 0 where none is stated */
    /* The stream at hand. */
    const char *name;
    int line;
    char *values[KEYS];
    int lines[KEYS];
} stream_list;

/* What follows the keyword, if the line starts with it. */
static const char *after_keyword(const char *line) {
    size_t length = strlen(KEYWORD);
    bool found = strncasecmp(line, KEYWORD, length) == 0 && ttg_space_length(line + length);
    return found ? ttg_skip_spaces(line + length) : NULL;
}

bool ttg_is_thales(const char *text) {
    for (const char *line = text; line; line = strpbrk(line, "\r\n"))
        if (after_keyword(line = ttg_skip_spaces(line)))
            return true;
    return false;
}

/* "50% of its period", "its period", "2 * period" */
static int64_t read_percent(ttg_builder *builder, const char *rule) {
    int digits = (int)strspn(rule, "0123456789.");
    const char *rest = ttg_skip_spaces(rule + digits);
    const char *factor = digits > 0 ? ttg_builder_text(builder, "%.*s", digits, rule) : "1";
    int64_t percent;
    if (ttg_is_one_of(rest, "period|its period|of its period|of the period|x period") &&
        !strchr(rest, '/') && ttg_parse_decimal(factor, *rest == '%' ? 0 : 2, &percent) &&
        percent > 0)
        return percent;
    ttg_reject(builder,
               "cannot read the deadline \"%s\"; write \"50%% of its period\", \"its "
               "period\" or \"2 * period\"",
               rule);
    return 0;
}

static int class_number(const char *text) {
    bool valid = strncasecmp(text, "TC", 2) == 0 && text[2] >= '0' && text[2] < '0' + CLASSES;
    return valid ? text[2] - '0' : -1;
}

static void read_remark(stream_list *list, char *line) {
    ttg_builder *builder = list->builder;
    char *value = strchr(line, '=');
    const char *unit;
    if ((unit = ttg_skip_words(line, "periods are in"))) {
        list->time_unit = ttg_skip_spaces(unit);
    } else if ((unit = ttg_skip_words(line, "frame sizes are in"))) {
        list->size_unit = ttg_skip_spaces(unit);
    } else if (value &&
               ttg_skip_words(line, "links bandwidth|link bandwidth|link speed|bandwidth")) {
        list->speed = ttg_read_figure(builder, ttg_trim(value + 1), TTG_SPEED, "");
    } else if (value && ttg_mentions(line, "deadline") && !ttg_skip_words(line, "jitter")) {
        int64_t percent = read_percent(builder, ttg_trim(value + 1));
        bool named = false;
        for (const char *at = line; at < value; at++)
            if (class_number(at) >= 0)
                list->deadline_percent[class_number(at)] = percent, named = true;
        if (!named)
            ttg_reject(builder, "this deadline names no traffic class from TC0 to TC7; add one");
    } else if (ttg_has_word(line)) {
        ttg_note_here(builder, "ignored \"%s\"", line);
    }
}

/* Moves the place to the key's line. */
static char *value_of(stream_list *list, int key) {
    list->builder->place.number = list->values[key] ? list->lines[key] : list->line;
    if (!list->values[key])
        ttg_reject(list->builder, "stream \"%s\" has no %s; add it", list->name, key_names[key]);
    return list->values[key];
}

static int64_t link_speed(const stream_list *list) {
    if (list->speed != TTG_ABSENT || list->builder->options[TTG_IMPORT_LINK_SPEED])
        return list->speed;
    ttg_note(list->builder,
             "no bandwidth is stated, so links run at 1 Gbit/s; --link-speed says otherwise");
    return USUAL_SPEED_MBPS;
}

/* Adds the path's links, and its hops to the message (may be NULL). Returns its last node. */
static int read_path(stream_list *list, int source, ttg_builder_message *message) {
    ttg_builder *builder = list->builder;
    char *rest = value_of(list, PATH);
    int at = source;
    for (const char *name; ttg_builder_ok(builder) && (name = ttg_next_piece(&rest, " \t,"));) {
        int from = at, node = ttg_builder_node_named(builder, name);
        if (node != from && ttg_builder_find_link(builder, from, node) < 0 &&
            ttg_builder_find_link(builder, node, from) < 0)
            ttg_builder_add_link(builder, (ttg_link){from, node, link_speed(list), 0, NULL, NULL},
                                 TTG_WAY_BOTH, NULL);
        if (message && ttg_builder_keeps_routes(builder))
            ttg_builder_add_hop(builder, message, &at, node);
        at = node;
    }
    return at;
}

/* The ends of a stream are endpoints even if the user leaves its class out. */
static void make_endpoint(ttg_builder *builder, int node) {
    if (node >= 0)
        builder->nodes.items[node].role = TTG_ROLE_ENDPOINT;
}

/* The classes that --class does not choose share the links with those that it does, so they are RC
 * messages unless --rc says otherwise. NULL for a stream that is left out. */
static ttg_builder_message *add_stream(const stream_list *list, const char *traffic_class) {
    ttg_builder *builder = list->builder;
    ttg_traffic_class traffic = ttg_choose_traffic(builder, traffic_class);
    if (traffic == TTG_TRAFFIC_UNSTATED && builder->options[TTG_IMPORT_CLASS])
        traffic = TTG_TRAFFIC_LEFT_OUT;
    if (traffic == TTG_TRAFFIC_LEFT_OUT && !builder->options[TTG_IMPORT_RC]) {
        ttg_note(builder, "the other classes are RC messages, with their class as the priority; "
                          "--rc none leaves them out");
        traffic = TTG_TRAFFIC_RC;
    }
    if (traffic == TTG_TRAFFIC_UNSTATED)
        ttg_note(
            builder,
            "the classes that no option names are taken as time-triggered; --class picks some");
    if (traffic == TTG_TRAFFIC_LEFT_OUT || traffic == TTG_TRAFFIC_BE) {
        ttg_ignore(builder, "the messages of class", *traffic_class ? traffic_class : "(none)");
        return NULL;
    }
    ttg_builder_message *message = ttg_builder_add_message(builder, list->name);
    if (message) {
        message->rc = traffic == TTG_TRAFFIC_RC;
        message->priority = (int)ttg_max(0, class_number(traffic_class));
    }
    return message;
}

static void finish_stream(stream_list *list) {
    ttg_builder *builder = list->builder;
    for (int key = 0; key < KEYS; key++)
        if (key != CLASS && !value_of(list, key))
            return;
    const char *traffic_class = list->values[CLASS] ? list->values[CLASS] : "";
    builder->place.number = list->line;
    ttg_builder_message *message = add_stream(list, traffic_class);
    int source = ttg_builder_node_named(builder, value_of(list, SOURCE));
    int destination = read_path(list, source, message);
    make_endpoint(builder, source);
    make_endpoint(builder, destination);
    if (!message)
        return;
    message->source = source;
    ttg_builder_add_destination(builder, message, destination);
    message->period = ttg_read_figure(builder, value_of(list, PERIOD), TTG_TIME, list->time_unit);
    int64_t size = ttg_read_figure(builder, value_of(list, SIZE), TTG_SIZE, list->size_unit);
    message->wire_bytes = ttg_bytes_on_wire(TTG_SIZE_FRAME, size);
    int number = class_number(traffic_class);
    int64_t percent = number >= 0 ? list->deadline_percent[number] : 0;
    /* A time-triggered frame arrives within its period in any case. */
    if (percent > 0 && (percent < 100 || message->rc))
        message->max_latency = ttg_mul(message->period, percent) / 100;
}

static void start_stream(stream_list *list, const char *name) {
    int line = list->builder->place.number;
    if (list->name)
        finish_stream(list);
    list->name = name;
    list->line = line;
    memset(list->values, 0, sizeof list->values);
}

static void read_property(stream_list *list, char *line) {
    ttg_builder *builder = list->builder;
    size_t length = list->name ? strlen(list->name) : 0;
    bool own = list->name && strncasecmp(line, list->name, length) == 0 && line[length] == '.';
    char *value = own ? strchr(line + length, '=') : NULL;
    if (!value) {
        ttg_reject(builder, "expected \"" KEYWORD " NAME\" or \"%s.key = value\"; correct the line",
                   list->name ? list->name : "NAME");
        return;
    }
    *value = '\0';
    value = ttg_trim(value + 1);
    const char *name = ttg_trim(line + length + 1);
    int key = 0;
    while (key < KEYS && strcasecmp(name, key_names[key]) != 0)
        key++;
    if (key == KEYS) {
        ttg_ignore(builder, "keys", name);
    } else if (list->values[key]) {
        ttg_reject(builder, "line %d gives the %s already; remove one", list->lines[key], name);
    } else if (*value) {
        list->values[key] = value;
        list->lines[key] = builder->place.number;
    }
}

/* Cuts off the next line, whichever way it ends. */
static char *next_line(char **rest) {
    char *line = *rest, *end = line ? strpbrk(line, "\r\n") : NULL;
    *rest = end ? end + 1 + (end[0] == '\r' && end[1] == '\n') : NULL;
    if (end)
        *end = '\0';
    return line ? ttg_trim(line) : NULL;
}

void ttg_read_thales(ttg_builder *builder, char *text) {
    stream_list list = {
        .builder = builder, .speed = TTG_ABSENT, .time_unit = "ns", .size_unit = "bytes"};
    ttg_note(builder, "read as Thales's stream list: the links are those of the paths, both ways; "
                      "maxFrameSize is the frame's size; a class's deadline counts from sending; "
                      "figures are in ns and bytes unless its header says otherwise");
    builder->idle_nodes_forward = true;
    bool in_comment = false;
    char *line;
    for (int number = 1; ttg_builder_ok(builder) && (line = next_line(&text)); number++) {
        ttg_builder_move(builder, "line", number);
        in_comment |= strncmp(line, "/*", 2) == 0;
        bool is_title = !list.name && !after_keyword(line) && !strchr(line, '=');
        if (in_comment || is_title || *line == '#' || strncmp(line, "//", 2) == 0) {
            in_comment &= !strstr(line, "*/");
            read_remark(&list, line);
        } else if (after_keyword(line)) {
            start_stream(&list, after_keyword(line));
        } else if (*line) {
            read_property(&list, line);
        }
    }
    if (in_comment)
        ttg_reject(builder, "a comment is not closed; end it with */");
    if (list.name && ttg_builder_ok(builder))
        finish_stream(&list);
}
