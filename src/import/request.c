#include "import/request.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "import/phrase.h"

#define SWITCH "true|false"

static const struct {
    const char *flag;
    const char *choices; /* NULL for any text */
} options[TTG_IMPORT_OPTIONS] = {
    [TTG_IMPORT_SWITCH_DELAY] = {"--switch-delay", NULL},
    [TTG_IMPORT_INTEGRATION_CYCLE] = {"--integration-cycle", NULL},
    [TTG_IMPORT_SYNC_WINDOW] = {"--sync-window", NULL},
    [TTG_IMPORT_PRECISION] = {"--precision", NULL},
    [TTG_IMPORT_TICK] = {"--tick", NULL},
    [TTG_IMPORT_MAX_WIRE_BYTES] = {"--max-wire-bytes", NULL},
    [TTG_IMPORT_ROUND_PERIODS] = {"--round-periods", NULL},
    [TTG_IMPORT_PLANES] = {"--planes", NULL},
    [TTG_IMPORT_COPIES] = {"--copies", NULL},
    [TTG_IMPORT_MAX_SKEW] = {"--max-skew", NULL},
    [TTG_IMPORT_CUT_THROUGH] = {"--cut-through", NULL},
    [TTG_IMPORT_STORE_AND_FORWARD] = {"--store-and-forward", SWITCH},
    [TTG_IMPORT_SEND_TOGETHER] = {"--send-together", SWITCH},
    [TTG_IMPORT_IN_ORDER] = {"--in-order", SWITCH},
    [TTG_IMPORT_TABLE_ENTRIES] = {"--table-entries", NULL},
    [TTG_IMPORT_BUFFER_BYTES] = {"--buffer-bytes", NULL},
    [TTG_IMPORT_LINK_SPEED] = {"--link-speed", NULL},
    [TTG_IMPORT_CLASS] = {"--class", NULL},
    [TTG_IMPORT_RC] = {"--rc", NULL},
    [TTG_IMPORT_SWITCHES] = {"--switches", NULL},
    [TTG_IMPORT_ENDPOINTS] = {"--endpoints", NULL},
    [TTG_IMPORT_KEEP_ROUTES] = {"--keep-routes", SWITCH},
    [TTG_IMPORT_SIZE_IS] = {"--size-is", "payload|frame|wire|udp"},
    [TTG_IMPORT_DECIMAL_MARK] = {"--decimal-mark", "point|comma"},
    [TTG_IMPORT_FILL_DOWN] = {"--fill-down", SWITCH},
    [TTG_IMPORT_COLUMN] = {"--column", NULL},
    [TTG_IMPORT_IGNORE_SHEET] = {"--ignore-sheet", NULL},
};

const char *ttg_import_flag(ttg_import_option option) {
    return options[option].flag;
}

static ttg_status add_override(ttg_import_request *request, char *text, bool is_column,
                               ttg_error **error) {
    char *equals = is_column ? strrchr(text, '=') : NULL;
    if (is_column && (!equals || !ttg_has_word(equals)))
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "--column: \"%s\" gives no role; write 'HEADER=ROLE' or 'HEADER=ignore'",
                        text);
    if (equals)
        *equals = '\0';
    ttg_override override = {ttg_trim(text), equals ? ttg_trim(equals + 1) : NULL};
    return TTG_PUSH(request->overrides, override) ? TTG_OK : ttg_out_of_memory(error);
}

ttg_status ttg_request_set(ttg_import_request *request, const char *name, const char *value,
                           ttg_error **error) {
    int o = 0;
    while (o < TTG_IMPORT_OPTIONS && strcmp(options[o].flag + 2, name) != 0)
        o++;
    if (o == TTG_IMPORT_OPTIONS)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "convert has no option \"%s\"; `ttgap convert --help` lists them", name);
    const char *choices = options[o].choices;
    bool is_switch = choices && strcmp(choices, SWITCH) == 0;
    if (!value && is_switch)
        value = "true";
    if (!value || (choices && !ttg_is_one_of(value, choices)))
        return TTG_FAIL(error, TTG_BAD_INPUT, "%s takes %s", options[o].flag,
                        choices ? choices : "a value");
    char *text = ttg_arena_string(&request->arena, value);
    if (!text)
        return ttg_out_of_memory(error);
    if (o == TTG_IMPORT_COLUMN || o == TTG_IMPORT_IGNORE_SHEET)
        return add_override(request, text, o == TTG_IMPORT_COLUMN, error);
    request->options[o] = is_switch && ttg_is_one_of(text, "false") ? NULL : text;
    return TTG_OK;
}

ttg_status ttg_request_add(ttg_import_request *request, ttg_input_file source, ttg_error **error) {
    char *bytes = TTG_NEW(&request->arena, char, (int64_t)source.size);
    ttg_input_file copy = {ttg_arena_string(&request->arena, source.name), bytes, source.size};
    if (!bytes || !copy.name || !TTG_PUSH(request->sources, copy))
        return ttg_out_of_memory(error);
    if (source.size > 0)
        memcpy(bytes, source.bytes, source.size);
    return TTG_OK;
}

void ttg_request_free(ttg_import_request *request) {
    free(request->sources.items);
    free(request->overrides.items);
    ttg_arena_free(&request->arena);
}
