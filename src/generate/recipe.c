#include "generate/recipe.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "format/text.h"
#include "model/limits.h"

enum {
    MAX_SWITCHES = 1000,
    MAX_PERIOD_NUMBER = 1000000000,
    /* Beyond this many in all, the file would be too large to read back. */
    MAX_DESTINATIONS = 8000000
};

typedef enum { NUMBER, FLAG, SHAPE, PERIODS } option_type;

typedef struct {
    const char *name;
    option_type type;
    bool packs; /* it applies to the shape `packing` too */
    size_t field;
    int64_t least, most;
    int64_t defaults[TTG_SHAPES];
} recipe_option;

#define FIELD(name) offsetof(ttg_recipe, name)
#define ALWAYS(value)                                                                              \
    { value, value, value, value }

/* clang-format off */
static const recipe_option options[] = {
    {"shape", SHAPE, true, FIELD(shape), 0, 0, {0, 1, 2, 3}},
    {"seed", NUMBER, true, FIELD(seed), 0, INT64_C(1) << 53, ALWAYS(1)},
    {"switches", NUMBER, false, FIELD(switches), 1, MAX_SWITCHES, {8, 6, 6}},
    {"endpoints", NUMBER, false, FIELD(endpoints), 2, TTG_MAX_NODES - MAX_SWITCHES,
     {24, 32, 12, 2}},
    {"redundant-links", NUMBER, false, FIELD(redundant_links), 0, TTG_MAX_LINKS / 2 - TTG_MAX_NODES,
     {0, 4, 0}},
    {"planes", NUMBER, false, FIELD(planes), 1, TTG_MAX_COPIES, ALWAYS(1)},
    {"unlike-planes", FLAG, false, FIELD(unlike_planes), 0, 1, ALWAYS(0)},
    {"speed-mbps", NUMBER, true, FIELD(speed_mbps), 1, 1000000, {1000, 100, 1000, 8000}},
    {"trunk-speed-mbps", NUMBER, false, FIELD(trunk_speed_mbps), 1, 1000000, ALWAYS(0)},
    {"switch-delay-ns", NUMBER, false, FIELD(switch_delay), 0, 1000000000, {2000, 2400, 2000}},
    {"cut-through-bytes", NUMBER, false, FIELD(cut_through_bytes), 1, 1538, ALWAYS(0)},
    {"send-together", FLAG, false, FIELD(send_together), 0, 1, ALWAYS(0)},
    {"in-order", FLAG, false, FIELD(in_order), 0, 1, ALWAYS(0)},
    {"cycle-ns", NUMBER, true, FIELD(integration_cycle), 1, TTG_MAX_CYCLE_NS, {0, 12500000}},
    {"messages", NUMBER, true, FIELD(messages), 1, TTG_MAX_MESSAGES, {200, 1922, 200, 96}},
    {"periods", PERIODS, true, 0, 0, 0, ALWAYS(0)},
    {"multicast", NUMBER, false, FIELD(multicast), 0, 100, {24, 79, 24}},
    {"broadcast", NUMBER, false, FIELD(broadcast), 0, 100, {6, 0, 6}},
    {"max-destinations", NUMBER, false, FIELD(max_destinations), 2, TTG_MAX_NODES, ALWAYS(5)},
    {"min-payload", NUMBER, true, FIELD(min_payload), 0, 1500, {46, 8, 46, 262}},
    {"max-payload", NUMBER, true, FIELD(max_payload), 0, 1500, {1500, 1036, 1500, 762}},
    {"windows", NUMBER, false, FIELD(windows), 0, 100, ALWAYS(0)},
    {"copies", NUMBER, false, FIELD(copies), 1, TTG_MAX_COPIES, ALWAYS(0)},
    {"critical", NUMBER, false, FIELD(critical), 0, 100, ALWAYS(100)},
    {"max-skew-ns", NUMBER, false, FIELD(max_skew), 0, TTG_MAX_CYCLE_NS, ALWAYS(-1)},
    {"rc-messages", NUMBER, false, FIELD(rc_messages), 0, TTG_MAX_MESSAGES, ALWAYS(0)},
    {"rc-priorities", NUMBER, false, FIELD(rc_priorities), 1, TTG_MAX_PRIORITY + 1, ALWAYS(1)},
    {"increments", NUMBER, false, FIELD(increments), 1, 99, ALWAYS(1)},
    {"grow", FLAG, false, FIELD(grow), 0, 1, ALWAYS(0)},
};
/* clang-format on */

static const char *const shape_names[TTG_SHAPES] = {"tree", "avionics", "ring", "packing"};
static const char *const default_periods[TTG_SHAPES] = {"1,2,3", "1:4,2:10,4:20,8:25,16:20,80:21",
                                                        "1,2,3", "32"};

static int64_t *field_of(ttg_recipe *recipe, const recipe_option *option) {
    return (int64_t *)((char *)recipe + option->field);
}

static bool is_given(const ttg_recipe *recipe, int option) {
    return recipe->given >> option & 1;
}

/* Moves past a number and the blanks round it; false where there is none in range. */
static bool read_number(const char **text, int64_t *value) {
    char *end;
    *value = strtoll(*text, &end, 10);
    while (isblank((unsigned char)*end))
        end++;
    *text = end;
    return *value >= 1 && *value <= MAX_PERIOD_NUMBER;
}

static bool read_period(const char **text, ttg_period_choice *choice) {
    choice->weight = 1;
    if (!read_number(text, &choice->cycles))
        return false;
    if (**text != ':')
        return true;
    ++*text;
    return read_number(text, &choice->weight);
}

static ttg_status read_periods(ttg_recipe *recipe, const char *text, ttg_error **error) {
    const char *next = text;
    recipe->period_count = 0;
    while (recipe->period_count < TTG_MAX_GENERATED_PERIODS &&
           read_period(&next, &recipe->periods[recipe->period_count++])) {
        if (*next == '\0')
            return TTG_OK;
        if (*next++ != ',')
            break;
    }
    return TTG_FAIL(error, TTG_BAD_INPUT,
                    "--periods: cannot read \"%s\"; list up to %d whole numbers of cycles, each "
                    "with an optional weight, as in 1,2,3 or 1:5,8:20",
                    text, TTG_MAX_GENERATED_PERIODS);
}

/* Stores the text's position among the words. */
static bool read_word(const char *text, const char *const *words, int count, int64_t *value) {
    for (*value = 0; *value < count; ++*value)
        if (strcmp(text, words[*value]) == 0)
            return true;
    return false;
}

static ttg_status read_value(ttg_recipe *recipe, const recipe_option *option, const char *text,
                             ttg_error **error) {
    static const char *const truths[] = {"false", "true"};
    int64_t *value = field_of(recipe, option);
    if (option->type == PERIODS)
        return read_periods(recipe, text, error);
    if (option->type == FLAG && !read_word(text, truths, TTG_COUNT(truths), value))
        return TTG_FAIL(error, TTG_BAD_INPUT, "--%s is true or false, not \"%s\"", option->name,
                        text);
    if (option->type == SHAPE && !read_word(text, shape_names, TTG_SHAPES, value))
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "--shape takes one of tree|avionics|ring|packing, not \"%s\"", text);
    if (option->type == NUMBER &&
        !(ttg_parse_decimal(text, 0, value) && *value >= option->least && *value <= option->most))
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "--%s takes a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
                        option->name, option->least, option->most, text);
    return TTG_OK;
}

/* Gives the shape's default to every option that the caller has not set. */
static void apply_defaults(ttg_recipe *recipe) {
    for (int o = 0; o < TTG_COUNT(options); o++) {
        if (is_given(recipe, o))
            continue;
        if (options[o].type == PERIODS)
            read_periods(recipe, default_periods[recipe->shape], NULL);
        else
            *field_of(recipe, &options[o]) = options[o].defaults[recipe->shape];
    }
}

ttg_recipe *ttg_recipe_create(void) {
    ttg_recipe *recipe = calloc(1, sizeof *recipe);
    if (recipe)
        apply_defaults(recipe);
    return recipe;
}

void ttg_recipe_free(ttg_recipe *recipe) {
    free(recipe);
}

ttg_status ttg_recipe_set(ttg_recipe *recipe, const char *option, const char *value,
                          ttg_error **error) {
    int nearest = 0;
    for (int o = 1; o < TTG_COUNT(options); o++)
        if (ttg_text_distance(option, options[o].name) <
            ttg_text_distance(option, options[nearest].name))
            nearest = o;
    if (strcmp(option, options[nearest].name) != 0)
        return TTG_FAIL(error, TTG_BAD_INPUT, "generate has no option \"%s\"; did you mean \"%s\"?",
                        option, options[nearest].name);
    ttg_recipe changed = *recipe;
    ttg_status status = read_value(&changed, &options[nearest], value, error);
    if (status != TTG_OK)
        return status;
    changed.given |= UINT64_C(1) << nearest;
    apply_defaults(&changed);
    *recipe = changed;
    return TTG_OK;
}

int ttg_recipe_increments(const ttg_recipe *recipe) {
    return (int)recipe->increments;
}

int ttg_recipe_copies(const ttg_recipe *recipe) {
    if (recipe->copies)
        return (int)recipe->copies;
    return recipe->planes == 1 && recipe->shape == TTG_SHAPE_RING ? 2 : (int)recipe->planes;
}

#define REFUSE(...) TTG_FAIL(error, TTG_BAD_INPUT, __VA_ARGS__)

static ttg_status check_network(const ttg_recipe *recipe, ttg_error **error) {
    bool ring = recipe->shape == TTG_SHAPE_RING;
    int64_t least = ring ? ttg_max(3, ttg_recipe_homes(recipe)) : 1;
    int64_t room = (recipe->switches - 1) * (recipe->switches - 2) / 2 - ring;
    if (recipe->switches < least)
        return REFUSE("--switches: this ring needs at least %" PRId64 "; raise it", least);
    if (recipe->redundant_links > room)
        return REFUSE("--redundant-links: %" PRId64 " switches have room for %" PRId64
                      "; ask for fewer, or raise --switches",
                      recipe->switches, room);
    if (recipe->grow && recipe->increments == 1)
        return REFUSE("--grow needs a series; add --increments N");
    if (recipe->grow && ring)
        return REFUSE("--grow: a ring cannot grow and keep its links; choose another --shape");
    if (recipe->increments > recipe->messages)
        return REFUSE("--increments: each needs a new message; ask for at most %" PRId64
                      ", or raise --messages",
                      recipe->messages);
    return TTG_OK;
}

static ttg_status check_copies(const ttg_recipe *recipe, ttg_error **error) {
    int copies = ttg_recipe_copies(recipe);
    if (recipe->unlike_planes && recipe->planes == 1)
        return REFUSE("--unlike-planes needs planes; add --planes N");
    if (copies > recipe->planes && (recipe->planes > 1 || recipe->shape != TTG_SHAPE_RING))
        return REFUSE("--copies %d needs as many separate routes; give --planes %d, or --shape "
                      "ring without planes",
                      copies, copies);
    if (copies == 1 && recipe->max_skew >= 0)
        return REFUSE("--max-skew-ns needs copies; add --planes N, or --shape ring");
    return TTG_OK;
}

static ttg_status check_traffic(const ttg_recipe *recipe, ttg_error **error) {
    if (recipe->multicast + recipe->broadcast > 100)
        return REFUSE("--multicast %" PRId64 " and --broadcast %" PRId64
                      " add up to over 100 percent; lower one",
                      recipe->multicast, recipe->broadcast);
    int64_t fan_out = recipe->broadcast * recipe->endpoints +
                      recipe->multicast * ttg_min(recipe->max_destinations, recipe->endpoints) / 2;
    if ((recipe->messages + recipe->rc_messages) * fan_out / 100 > MAX_DESTINATIONS)
        return REFUSE("the messages would have over %d destinations in all, too many for one "
                      "file; lower --messages, --endpoints, --broadcast or --max-destinations",
                      MAX_DESTINATIONS);
    return TTG_OK;
}

static ttg_status check_packing(const ttg_recipe *recipe, ttg_error **error) {
    for (int o = 0; o < TTG_COUNT(options); o++)
        if (is_given(recipe, o) && !options[o].packs)
            return REFUSE("--%s does not apply to --shape packing; leave it out", options[o].name);
    if (recipe->period_count > 1 || recipe->periods[0].cycles > recipe->messages)
        return REFUSE("--periods: --shape packing takes one period, of at most as many cycles as "
                      "there are --messages");
    if (8000 % recipe->speed_mbps)
        return REFUSE("--speed-mbps: for --shape packing it must divide 8000, so that no duration "
                      "is rounded; try 1000");
    return TTG_OK;
}

ttg_status ttg_recipe_check(const ttg_recipe *recipe, ttg_error **error) {
    if (recipe->min_payload > recipe->max_payload)
        return REFUSE("--min-payload %" PRId64 " is above --max-payload %" PRId64
                      "; change one of them",
                      recipe->min_payload, recipe->max_payload);
    if (recipe->shape == TTG_SHAPE_PACKING)
        return check_packing(recipe, error);
    ttg_status status = check_network(recipe, error);
    if (status == TTG_OK)
        status = check_copies(recipe, error);
    return status == TTG_OK ? check_traffic(recipe, error) : status;
}
