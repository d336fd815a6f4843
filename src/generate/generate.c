#include "generate/generate.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "generate/parts.h"
#include "model/limits.h"

#define MAX_PERIOD_NUMBER 1000000000
/* Beyond this many in all, the file would be too large to read back. */
#define MAX_DESTINATIONS 8000000

static const char *skip_blanks(const char *text) {
    while (isblank((unsigned char)*text))
        text++;
    return text;
}

/* Moves past a number and the blanks round it; false where there is none in range. */
static bool read_number(const char **text, int64_t *value) {
    char *end;
    *value = strtoll(*text, &end, 10);
    *text = skip_blanks(end);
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

ttg_status ttg_recipe_set_periods(ttg_recipe *recipe, const char *text, ttg_error **error) {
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

/* By default about three times what the busiest link of a tree needs. */
static ttg_time integration_cycle(const ttg_recipe *recipe) {
    if (recipe->integration_cycle > 0)
        return recipe->integration_cycle;
    return ttg_ceil_div((200 + INT64_C(4) * recipe->messages) * 1000, recipe->speed_mbps) * 1000;
}

static ttg_status check_network(const ttg_recipe *recipe, ttg_error **error) {
    int most = (recipe->switches - 1) * (recipe->switches - 2) / 2;
    if (recipe->redundant_links > most)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "--redundant-links: %d switches have room for %d; ask for fewer, or raise "
                        "--switches",
                        recipe->switches, most);
    if (recipe->increments > recipe->messages)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "--increments: each needs a new message; ask for at most %d, or raise "
                        "--messages",
                        recipe->messages);
    return TTG_OK;
}

static ttg_status check_traffic(const ttg_recipe *recipe, ttg_error **error) {
    if (recipe->multicast + recipe->broadcast > 100)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "--multicast %d and --broadcast %d add up to over 100 percent; lower one",
                        recipe->multicast, recipe->broadcast);
    if (recipe->min_payload > recipe->max_payload)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "--min-payload %d is above --max-payload %d; change one of them",
                        recipe->min_payload, recipe->max_payload);
    int64_t fan_out = (int64_t)recipe->broadcast * recipe->endpoints +
                      recipe->multicast * ttg_min(recipe->max_destinations, recipe->endpoints) / 2;
    if (recipe->messages * fan_out / 100 > MAX_DESTINATIONS)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "the messages would have over %d destinations in all, too many for one "
                        "file; lower --messages, --endpoints, --broadcast or --max-destinations",
                        MAX_DESTINATIONS);
    for (int i = 0; i < recipe->period_count; i++)
        if (ttg_mul(recipe->periods[i].cycles, integration_cycle(recipe)) > TTG_MAX_PERIOD_NS)
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "--periods: %" PRId64 " cycles are over the limit of %" PRId64
                            " ns; shorten the period or --cycle-ns",
                            recipe->periods[i].cycles, TTG_MAX_PERIOD_NS);
    return TTG_OK;
}

ttg_status ttg_generate(const ttg_recipe *recipe, int increment, ttg_problem **result,
                        ttg_error **error) {
    *result = NULL;
    ttg_status status = check_network(recipe, error);
    if (status == TTG_OK)
        status = check_traffic(recipe, error);
    if (status != TTG_OK)
        return status;
    ttg_extent extent = ttg_extent_of(recipe, increment);
    int nodes = extent.switches + extent.endpoints;
    ttg_problem *problem =
        ttg_problem_create(nodes, 2 * (nodes - 1 + recipe->redundant_links), extent.messages);
    if (!problem)
        return ttg_out_of_memory(error);
    problem->integration_cycle = integration_cycle(recipe);
    /* Apart, so that the same seed puts the same traffic on networks with more links. */
    ttg_random seeds = {recipe->seed};
    ttg_random network = {ttg_random_next(&seeds)}, traffic = {ttg_random_next(&seeds)};
    ttg_draw_network(recipe, increment, &network, problem);
    ttg_draw_traffic(recipe, increment, &traffic, problem);
    status =
        problem->arena.failed ? ttg_out_of_memory(error) : ttg_problem_validate(problem, error);
    if (status == TTG_OK)
        *result = problem;
    else
        ttg_problem_free(problem);
    return status;
}
