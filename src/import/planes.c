#include "import/planes.h"

#include <string.h>
#include <strings.h>

#include "import/phrase.h"
#include "import/quantity.h"

#define PLANE "network|networks|net|plane|planes|channel|channels|ch|lane|side"
#define SEPARATORS "+,;/&|\r\n"
/* No design has this many; a column that does is not one of planes. */
#define MOST_PLANES 64

static const char *without_prefix(const char *text) {
    const char *rest = ttg_skip_words(text, PLANE);
    return rest && ttg_has_word(rest) ? ttg_skip_punctuation(rest) : text;
}

static const char *find_plane(const ttg_builder *builder, const char *name, size_t length) {
    for (int p = 0; p < builder->planes.count; p++) {
        const char *plane = builder->planes.items[p];
        if (strlen(plane) == length && strncasecmp(plane, name, length) == 0)
            return plane;
    }
    return NULL;
}

static const char *add_plane(ttg_builder *builder, const char *name, size_t length) {
    const char *plane = find_plane(builder, name, length);
    if (plane)
        return plane;
    if (builder->planes.count == MOST_PLANES)
        ttg_reject(builder, "there are more than %d planes; have this column ignored", MOST_PLANES);
    plane = ttg_builder_text(builder, "%.*s", (int)length, name);
    bool added =
        ttg_builder_ok(builder) && ttg_builder_got(builder, TTG_PUSH(builder->planes, plane));
    return added ? plane : NULL;
}

static bool says_all(const char *text) {
    return ttg_is_one_of(text, "both|dual|redundant|triple|all");
}

static bool says_several(const char *text) {
    return says_all(text) || (ttg_is_one_of(text, "a b|a b c|a and b"));
}

const char *ttg_read_network_plane(ttg_builder *builder, const char *text) {
    if (ttg_is_blank(text))
        return NULL;
    text = without_prefix(text);
    if (says_several(text) || strpbrk(text, "+,;&"))
        ttg_reject(builder,
                   "\"%s\" names several planes, but a switch or a link is on one; give each "
                   "plane's switches and links rows of their own",
                   text);
    const char *plane = add_plane(builder, text, strlen(text));
    builder->network_planes = builder->planes.count;
    return plane;
}

/* Skips spaces, separators and filling words. */
static const char *next_name(const char *text) {
    for (const char *rest;; text = rest) {
        text = ttg_skip_spaces(text);
        rest =
            *text && strchr(SEPARATORS, *text) ? text + 1 : ttg_skip_words(text, PLANE "|and|only");
        if (!rest)
            return text + strspn(text, "_-.");
    }
}

/* How many bytes of the text name one plane; 0 where none of the network's is named. */
static size_t name_length(const ttg_builder *builder, const char *text) {
    size_t word = strcspn(text, SEPARATORS " ");
    if (builder->network_planes == 0)
        return strspn(text, "ABCD") == word && word > 0 ? 1 : word;
    size_t lengths[] = {strlen(text), strcspn(text, SEPARATORS), word, 1};
    for (int i = 0; i < TTG_COUNT(lengths); i++)
        if (find_plane(builder, text, lengths[i]))
            return lengths[i];
    return 0;
}

bool ttg_names_planes(const ttg_builder *builder, const char *text) {
    if (builder->network_planes < 2)
        return ttg_is_one_of(without_prefix(text), "a b|a b c|a and b");
    int count = 0;
    for (size_t length; *(text = next_name(text)) && !says_all(text); text += length)
        if (!(length = name_length(builder, text)) || ++count > TTG_MAX_COPIES)
            return false;
    return true;
}

static ttg_redundancy every_plane(ttg_builder *builder, const char *text) {
    int said = ttg_is_one_of(text, "both|dual") ? 2 : ttg_is_one_of(text, "triple") ? 3 : 0;
    int planes = builder->network_planes;
    ttg_redundancy all = {.copies = planes ? planes : said ? said : 2};
    if (planes > TTG_MAX_COPIES || (said && planes && said != planes) ||
        (!planes && ttg_is_one_of(text, "all"))) {
        ttg_reject(builder, "the network has %d planes, so \"%s\" is unclear; name them, as in A+B",
                   planes, text);
        return (ttg_redundancy){0};
    }
    for (int p = 0; p < planes; p++)
        all.planes[p] = builder->planes.items[p];
    if (!planes)
        ttg_note(builder, "the network names no planes, so \"%s\" is %d copies on separate routes",
                 text, all.copies);
    return all;
}

ttg_redundancy ttg_read_planes(ttg_builder *builder, const char *text) {
    ttg_redundancy read = {0};
    if (ttg_is_blank(text))
        return read;
    if (!builder->planes_place.file)
        builder->planes_place = builder->place;
    if (says_all(text))
        return every_plane(builder, text);
    for (const char *at = text; ttg_builder_ok(builder) && *(at = next_name(at));) {
        size_t length = name_length(builder, at);
        if (length == 0 || read.copies == TTG_MAX_COPIES)
            ttg_reject(builder,
                       "\"%s\" is no list of at most %d planes of the network; correct it, or "
                       "give its switches or links those planes",
                       text, TTG_MAX_COPIES);
        else
            read.planes[read.copies++] = add_plane(builder, at, length);
        at += length;
    }
    return read;
}

ttg_redundancy ttg_read_redundancy(ttg_builder *builder, const char *text) {
    if (ttg_is_digit(*text) && !strpbrk(text, SEPARATORS))
        return (ttg_redundancy){.copies = (int)ttg_read_count(builder, text, 1, TTG_MAX_COPIES)};
    if (ttg_is_no(text) || ttg_is_one_of(text, "single|simplex|default"))
        return (ttg_redundancy){0};
    return ttg_read_planes(builder, ttg_is_yes(text) ? "redundant" : text);
}

void ttg_add_planes(ttg_builder *builder, ttg_redundancy *all, ttg_redundancy more) {
    for (int p = 0; p < TTG_MAX_COPIES && more.planes[p]; p++) {
        int at = 0;
        while (at < TTG_MAX_COPIES && all->planes[at] && all->planes[at] != more.planes[p])
            at++;
        if (at == TTG_MAX_COPIES)
            ttg_reject(builder, "a message goes on at most %d planes; remove some", TTG_MAX_COPIES);
        else if (!all->planes[at])
            all->planes[at] = more.planes[p], all->copies = at + 1;
    }
}

const char *ttg_plane_mentioned(ttg_builder *builder, const char *caption) {
    const char *plane = "";
    for (; *(caption = ttg_skip_punctuation(caption)); caption = ttg_word_end(caption)) {
        const char *name = ttg_skip_words(caption, PLANE);
        const char *end = name ? ttg_skip_words(name, "a|b|c|d|red|blue|green") : NULL;
        if (!end)
            continue;
        if (*plane || ttg_skip_words(end, "and|a|b|c|d|red|blue|green"))
            return "";
        name = ttg_skip_punctuation(name);
        plane = ttg_builder_text(builder, "%.*s", (int)(end - name), name);
    }
    return plane;
}

const char *ttg_plane_in_name(const ttg_builder *builder, const char *name) {
    const char *found = NULL;
    name += strncasecmp(name, "switch", 6) == 0 ? 6 : strncasecmp(name, "sw", 2) == 0 ? 2 : 0;
    for (; *(name = ttg_skip_punctuation(name)); name = ttg_word_end(name)) {
        const char *plane = find_plane(builder, name, (size_t)(ttg_word_end(name) - name));
        if (plane && found && plane != found)
            return NULL;
        if (plane && !ttg_is_digit(*plane)) /* numbers count switches */
            found = plane;
    }
    return found;
}

static void take_planes_from_names(ttg_builder *builder, ttg_problem *problem) {
    ttg_node *nodes = problem->nodes;
    bool clear = true;
    for (int n = 0; n < problem->node_count; n++)
        if (nodes[n].is_switch)
            clear &= (nodes[n].plane = ttg_plane_in_name(builder, nodes[n].name)) != NULL;
    for (const ttg_link *l = problem->links; l < problem->links + problem->link_count; l++)
        clear &= !nodes[l->from].plane || !nodes[l->to].plane ||
                 nodes[l->from].plane == nodes[l->to].plane;
    builder->place = builder->planes_place;
    if (!clear)
        ttg_reject(builder, "messages name planes, but no switch has one, and their names do not "
                            "tell; give the links or the nodes a column \"Network\"");
    ttg_note(builder, "no switch has a stated plane, so each is on the one that its name gives");
    for (int n = 0; n < problem->node_count; n++)
        if (nodes[n].plane)
            nodes[n].plane = ttg_arena_string(&problem->arena, nodes[n].plane);
}

static ttg_redundancy chosen_redundancy(ttg_builder *builder, const ttg_problem *problem) {
    const char *planes = builder->options[TTG_IMPORT_PLANES];
    const char *copies = builder->options[TTG_IMPORT_COPIES];
    if (!planes && !copies)
        return (ttg_redundancy){0};
    builder->place =
        (ttg_place){.file = ttg_import_flag(planes ? TTG_IMPORT_PLANES : TTG_IMPORT_COPIES)};
    if (planes && copies)
        ttg_reject(builder, "it sends one copy on each plane; leave out --copies");
    if (copies)
        return (ttg_redundancy){.copies = (int)ttg_read_count(builder, copies, 1, TTG_MAX_COPIES)};
    for (int n = 0; builder->result->document && n < problem->node_count; n++)
        if (problem->nodes[n].plane) {
            add_plane(builder, problem->nodes[n].plane, strlen(problem->nodes[n].plane));
            builder->network_planes = builder->planes.count;
        }
    return ttg_read_planes(builder, planes);
}

/* Returns whether the message is then on planes. */
static bool apply(ttg_problem *problem, ttg_message *message, ttg_redundancy chosen) {
    if (chosen.copies > 0 && !message->planes[0]) {
        message->copies = chosen.copies;
        for (int c = 0; c < chosen.copies && chosen.planes[c]; c++)
            message->planes[c] = ttg_arena_string(&problem->arena, chosen.planes[c]);
    }
    return message->planes[0] != NULL;
}

void ttg_settle_planes(ttg_builder *builder, ttg_problem *problem) {
    ttg_redundancy chosen = chosen_redundancy(builder, problem);
    ttg_time skew = ttg_read_option(builder, TTG_IMPORT_MAX_SKEW, TTG_TIME);
    if (!ttg_builder_ok(builder))
        return;
    int on_planes = 0, single = 0, with_plane = 0, switches = 0;
    for (ttg_message *m = problem->messages; m < problem->messages + problem->message_count; m++) {
        on_planes += apply(problem, m, chosen);
        single += !m->planes[0] && m->copies <= 1;
        bool yields = builder->options[TTG_IMPORT_MAX_SKEW] || !m->max_skew.given;
        if (skew != TTG_ABSENT && m->copies > 1 && yields)
            m->max_skew = (ttg_optional){true, skew};
    }
    for (int m = 0; m < problem->rc_message_count && (chosen.planes[0] || !chosen.copies); m++)
        on_planes += apply(problem, &problem->rc_messages[m], chosen);
    for (int n = 0; n < problem->node_count; n++) {
        switches += problem->nodes[n].is_switch;
        with_plane += problem->nodes[n].plane != NULL;
    }
    builder->place = (ttg_place){0};
    if (on_planes > 0 && with_plane == 0)
        take_planes_from_names(builder, problem);
    else if (on_planes > 0 && with_plane < switches && !builder->result->document)
        ttg_note(builder, "%d of the switches are on no plane, and carry no message that is",
                 switches - with_plane);
    builder->place = (ttg_place){0};
    if (single > 0 && builder->network_planes > 1)
        ttg_note(builder,
                 "%d of the messages name no plane, and are sent once on any; --planes all sends "
                 "them on each",
                 single);
}
