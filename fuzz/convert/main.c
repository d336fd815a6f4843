/* The readers of `ttgap convert`. An input is the options, one to a line as name=value, and then
 * the files, each after a line that holds only %%. */
#include "import/import.h"
#include "support/judges.h"
#include "support/mutators.h"

#define SEPARATOR "\n%%\n"
enum { MOST_PARTS = 5 };

/* The options, then the files; returns how many parts there are. */
static int split(const uint8_t *data, size_t size, ttg_source parts[MOST_PARTS]) {
    static const char *const names[MOST_PARTS] = {"options", "first", "second", "third", "fourth"};
    const uint8_t *end = data + size;
    for (int count = 0;; count++) {
        const uint8_t *next = count + 1 < MOST_PARTS
                                  ? memmem(data, (size_t)(end - data), SEPARATOR, strlen(SEPARATOR))
                                  : NULL;
        parts[count] = (ttg_source){names[count], data, (size_t)((next ? next : end) - data)};
        if (!next)
            return count + 1;
        data = next + strlen(SEPARATOR);
    }
}

static const char *option(ttg_arena *arena, ttg_source lines, const char *name) {
    const char *found = memmem(lines.bytes, lines.size, name, strlen(name));
    if (!found)
        return NULL;
    found += strlen(name);
    size_t rest = lines.size - (size_t)(found - (const char *)lines.bytes);
    const char *end = memchr(found, '\n', rest);
    char *value = TTG_NEW(arena, char, (int64_t)rest + 1);
    NEED(value);
    return memcpy(value, found, end ? (size_t)(end - found) : rest);
}

static ttg_import_options read_options(ttg_arena *arena, ttg_source lines) {
    const char *size = option(arena, lines, "size="), *mark = option(arena, lines, "decimal=");
    return (ttg_import_options){
        .switch_delay = option(arena, lines, "delay="),
        .integration_cycle = option(arena, lines, "cycle="),
        .sync_window = option(arena, lines, "sync="),
        .precision = option(arena, lines, "precision="),
        .tick = option(arena, lines, "tick="),
        .max_wire_bytes = option(arena, lines, "largest="),
        .round_periods = option(arena, lines, "round="),
        .link_speed = option(arena, lines, "speed="),
        .classes = option(arena, lines, "classes="),
        .size_kind = size ? (ttg_size_kind)((uint8_t)*size % (TTG_SIZE_WIRE + 1)) : 0,
        .decimal_mark = (char)(!mark          ? 0
                               : *mark == ',' ? ','
                                              : '.'),
        .keep_routes = option(arena, lines, "routes=") != NULL};
}

/* One of ttgap's own files is written from its document, and must then be readable still. */
static void require_rewritable(const ttg_imported *imported) {
    for (ttg_format format = TTG_JSON; format <= TTG_MSGPACK; format++) {
        char *bytes;
        size_t size;
        ttg_problem *problem = NULL;
        ttg_schedule *schedule = NULL;
        ttg_error *error = NULL;
        ttg_status status = ttg_document_encode(imported->document, format, &bytes, &size, &error);
        if (!fuzz_is_read(status, error))
            continue;
        status = imported->problem ? ttg_problem_parse(bytes, size, &problem, &error)
                                   : ttg_schedule_parse(bytes, size, &schedule, &error);
        REQUIRE(status == TTG_OK, "a converted file is refused: %s", ttg_error_message(error));
        ttg_problem_free(problem);
        ttg_schedule_free(schedule);
        free(bytes);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ttg_source parts[MOST_PARTS];
    int count = size ? split(data, size, parts) : 0;
    if (count < 2)
        return 0;
    ttg_arena arena = {0};
    ttg_import_options options = read_options(&arena, parts[0]);
    for (int p = 1; p < count; p++) { /* each on its own, so that reading past its end is seen */
        void *bytes = malloc(parts[p].size);
        NEED(bytes);
        parts[p].bytes = memcpy(bytes, parts[p].bytes, parts[p].size);
    }
    ttg_imported imported;
    ttg_error *error = NULL;
    ttg_status status = ttg_import(parts + 1, count - 1, &options, &imported, &error);
    if (fuzz_is_read(status, error)) {
        fuzz_show(imported.problem, NULL, NULL);
        REQUIRE(imported.problem || imported.document, "a conversion gives nothing");
        if (imported.problem)
            fuzz_round_trip_problem(imported.problem);
        if (imported.document)
            require_rewritable(&imported);
        fuzz_show(NULL, NULL, NULL);
    }
    ttg_imported_free(&imported);
    for (int p = 1; p < count; p++)
        free((void *)parts[p].bytes);
    ttg_arena_free(&arena);
    return 0;
}

/* Changes one part, with the later ones moved out of its way meanwhile. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    ttg_random random = {seed};
    ttg_source parts[MOST_PARTS];
    int how = ttg_random_below(&random, 8), count = split(data, size, parts);
    if (how == 0 || count < 2 || size > room)
        return LLVMFuzzerMutate(data, size, room);
    ttg_source part = parts[how == 1 ? 0 : 1 + ttg_random_below(&random, count - 1)];
    uint8_t *start = (uint8_t *)part.bytes;
    size_t before = (size_t)(start - data), after = size - before - part.size;
    size_t space = room - before - after;
    memmove(data + room - after, start + part.size, after);
    size_t made = how > 3 ? fuzz_mutate_document(start, part.size, space, false, &random) : 0;
    made = made ? made : fuzz_mutate_text(start, part.size, space, &random);
    memmove(start + made, data + room - after, after);
    return before + made + after;
}
